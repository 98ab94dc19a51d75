// A scheme that lives in another program, in any language. docs/programs.md has the protocol.
#pragma once

#include <chrono>

#include "clausius/stepping/scheme.hpp"

namespace clausius {

struct ProgramOptions {
  std::chrono::duration<double> timeout = std::chrono::seconds(10);
  bool runs = false;  ///< a request starts with a number of steps, to be taken from a fresh start
  std::string function{};  ///< the Python function that the command serves, which then is its name
  int draws = 0;           ///< a request ends with so many standard normal draws
};

/// `command` is started through the shell, once for each system, and is ended when the last copy
/// of the scheme goes. A step throws Declined where the program owes no answer and gives none, and
/// InputError where it misbehaves otherwise.
Scheme outside_program(const std::string& command, const ProgramOptions& options);
Scheme outside_program(const std::string& command,
                       std::chrono::duration<double> timeout = ProgramOptions{}.timeout);

}  // namespace clausius
