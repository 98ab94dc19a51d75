// How a number was probably meant to be written.
#pragma once

#include "clausius/stepping/coefficients.hpp"

namespace clausius::detail::proof {

/// As a fraction if it is a simple one, and otherwise as a decimal that reads back the same.
std::string written(const Quad& value);

struct Reading {
  std::string text;
  Quad value = 0;
  std::string slip{};  // what turns it into the typed text, if that is one plain slip
  bool is_simple = true;
};

/// Ways to write a number within `error` of `value`, the likeliest first: one slip away from what
/// was typed, then a simple fraction, then decimals.
std::vector<Reading> readings_of(const Quad& value, const Quad& error, const std::string& typed,
                                 const Coefficients::Source* source);

}  // namespace clausius::detail::proof
