// A formula of a file, as it would be printed: with fractions, and with only the brackets it needs.
#pragma once

#include <map>

#include "clausius/cli/typeset/math.hpp"
#include "clausius/files/formula.hpp"

namespace clausius::detail {

/// Names that are not to be printed as math::symbol would.
using Symbols = std::map<std::string, Math, std::less<>>;

/// It may have indices, sums and unknown functions. A very long sum is cut short, and says so.
Math formula_math(const Formula& formula, const Symbols& symbols = {});

// What is no formula is printed letter for letter.
Math formula_math(std::string_view text, const Symbols& symbols = {});
/// A formula of a message, sign for sign, with no bracket added or dropped.
Math notation_math(std::string_view text);

}  // namespace clausius::detail
