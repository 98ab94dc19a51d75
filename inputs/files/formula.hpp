// Formulas as text.
//
//   sum     = product { (+ | -) product }        signed = (+ | -) signed | power
//   product = signed { (* | /) signed }          power  = atom [ (^ | **) signed ]
//   atom    = number | name | function ( sum [, sum] ) | ( sum )
#pragma once

#include <functional>

#include "clausius/errors.hpp"
#include "clausius/formula/graph.hpp"
#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

class Formula {
 public:
  /// Throws InputError.
  explicit Formula(std::string_view text);

  /// The names that it refers to, with repeats.
  [[nodiscard]] std::vector<std::string> names() const;

  /// `look_up` gives the node of a name, or -1. `known` is for suggestions. Throws InputError.
  int build(Graph& graph, const std::function<int(const std::string&)>& look_up,
            const std::vector<std::string>& known) const;

  static constexpr Op call = Op::step;  // of the function `name`
  struct Instruction {
    Op op;  // a name is an input
    Quad number{};
    std::string name{};
  };

 private:
  std::vector<Instruction> postfix_;
};

/// The value of a formula without variables, which must be finite. Throws InputError.
Quad evaluate_constant(std::string_view text);

/// With ASCII for typographic signs, and spaces for line ends. Throws InputError.
std::string with_plain_signs(std::string_view text);

/// Could a formula refer to this?
bool is_name(std::string_view text);

/// A decimal in C's spelling or in Fortran's: 1.0D-2, 1.0Q-2, and 1.0-100 for a long exponent.
std::optional<Quad> parse_number(std::string text);

}  // namespace clausius::detail
