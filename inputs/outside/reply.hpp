// A program's line of numbers, in the spellings of any language.
#pragma once

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

struct Reply {
  Vector<Quad> state;
  int digits = 0;         // the most significant digits in any of its numbers
  std::string refusal{};  // how the program refused, if it did. The state is then NaN
};

inline constexpr const char* not_finite = "its reply was not finite";

Reply refused(int dimension, std::string how);

/// Throws InputError, with the cause alone.
Reply parse_reply(const std::string& line, int dimension);

}  // namespace clausius::detail
