// A program's line of numbers, in the spellings of any language.
#pragma once

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

struct Reply {
  Vector<Quad> state;
  int digits = 0;  // the most significant digits in any of its numbers
};

/// Throws InputError, with the cause alone.
Reply parse_reply(const std::string& line, int dimension);

}  // namespace clausius::detail
