// A derived formula as expressions in another language, in the state x[i] and the parameters a[i].
#pragma once

#include "clausius/model/system.hpp"

namespace clausius::detail {

enum class Dialect : std::uint8_t { c, numpy };

struct StraightCode {
  /// Names for what is used twice or is long, each before its first use.
  std::vector<std::pair<std::string, std::string>> definitions;
  std::vector<std::string> results;
};

StraightCode straight_code(const System& system, Quantity quantity, Dialect dialect);

/// The nearest double, with a point or an exponent.
std::string literal_of(const Quad& value);

}  // namespace clausius::detail
