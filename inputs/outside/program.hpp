// A scheme that lives in another program, in any language. docs/programs.md has the protocol.
#pragma once

#include <chrono>

#include "clausius/stepping/scheme.hpp"

namespace clausius {

/// `command` is started through the shell, once for each system, and is ended when the last copy
/// of the scheme goes. A program that misbehaves makes a step throw InputError.
Scheme outside_program(const std::string& command,
                       std::chrono::duration<double> timeout = std::chrono::seconds(10));

}  // namespace clausius
