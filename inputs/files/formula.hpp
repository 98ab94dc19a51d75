// A formula's syntax tree. Text is parsed once, and all else is a walk over the tree.
//
//   sum     = product { (+ | -) product }        signed = (+ | -) signed | power
//   product = signed { (* | /) signed }          power  = atom [ (^ | **) signed ]
//   atom    = number | name { [ sum ] } | name ( sum { , sum } ) | ( sum )
//
// The notation of our messages has a row in place of the sum: operands side by side or between
// signs, such as "M~ grad E~ = 0". These may have an accent, or stand in bars.
#pragma once

#include <vector>

#include "clausius/errors.hpp"
#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

struct Formula {
  /// From the loosest binding to the tightest.
  enum class Kind : std::uint8_t {
    row,
    sum,
    product,
    negation,
    power,
    accent,
    group,
    call,
    name,
    number
  };

  Kind kind = Kind::number;
  /// The digits as typed, the function, the accent or the opening bracket. A name has "[]" for each
  /// of its indices, which are its parts.
  std::string text = "0";
  std::vector<Formula> parts{};
  std::string_view sign{};     ///< between it and the part before
  std::uint32_t position = 0;  ///< in the text

  [[nodiscard]] bool is_sum_over_index() const { return kind == Kind::call && text == "sum"; }
};

enum class Syntax : std::uint8_t { file, notation };
/// Throws InputError.
Formula parse_formula(std::string_view text, Syntax syntax = Syntax::file);

// These add the brackets that the text would need.
/// `sign` is one of + - * / ^.
Formula joined(Formula left, char sign, Formula right);
Formula negated(Formula formula);

/// In the syntax of a file.
std::string spelt(const Formula& formula);

/// Could a formula refer to this?
bool is_name(std::string_view text);

/// A decimal in C's spelling or in Fortran's: 1.0D-2, 1.0Q-2, and 1.0-100 for a long exponent.
std::optional<Quad> parse_number(std::string text);

}  // namespace clausius::detail
