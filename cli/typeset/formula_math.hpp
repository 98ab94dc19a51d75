// A formula of a file, as it would be printed: with fractions, and with only the brackets it needs.
#pragma once

#include <map>

#include "clausius/cli/typeset/math.hpp"

namespace clausius::detail {

/// Names that are not to be printed as math::symbol would.
using Symbols = std::map<std::string, Math, std::less<>>;

/// It may have indices, sums and unknown functions. A very long sum is cut short, and says so.
/// What is no formula is printed letter for letter.
Math formula_math(std::string_view text, const Symbols& symbols = {});

}  // namespace clausius::detail
