// Turns TOML as people type it into TOML as the standard has it, line for line.
//
// Comments go, so their encoding does not matter. Bare numbers become strings, so that no digit is
// lost to a double, and so that a pasted minus sign or a Fortran exponent is accepted. Bare keys in
// other scripts are quoted. The lines of a Markdown fence go too.
#pragma once

#include <string>
#include <string_view>

#include "clausius/errors.hpp"

namespace clausius::detail {

struct LineError : InputError {
  LineError(std::size_t at, const std::string& why) : InputError(why), line(at) {}
  std::size_t line;
};

/// Throws LineError.
std::string tidy_toml(std::string_view text);

}  // namespace clausius::detail
