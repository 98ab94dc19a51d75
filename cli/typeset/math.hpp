// Mathematics in two spellings that are built side by side: MathML Core, and LaTeX with no package.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace clausius::detail {

struct Math {
  std::string mathml;  // a row of elements; a line may break at each \n
  std::string latex;
  bool tall = false;  // brackets round it must stretch

  Math& operator+=(const Math& next);
  friend Math operator+(Math first, const Math& next) { return first += next; }
};

namespace math {

/// Greek for "gamma", and with subscripts for "q1" and "x_2_k". `indices` join those.
Math symbol(std::string_view name, const std::vector<Math>& indices = {});
/// Letter for letter, upright.
Math literal(std::string_view text);
Math bold(char letter);
/// An unsigned decimal, with its exponent as a power of ten.
Math number(std::string_view digits);
/// An operator or a relation by its ASCII, such as ">=", or by a word, such as "grad".
Math sign(std::string_view name);
Math minus();
Math thin_space();

Math fenced(const Math& inside, char open = '(');
Math fraction(const Math& top, const Math& bottom);
Math power(const Math& base, const Math& exponent);
Math subscripted(const Math& base, const Math& index);
Math root(const Math& inside, int degree);
/// "tilde" or "hat".
Math accented(const Math& base, std::string_view accent);
Math primed(const Math& base);
Math sum_over(const Math& index);
/// Boxed.
Math marked(const Math& inside);
/// With commas between them.
Math joined(const std::vector<Math>& items);

using Rows = std::vector<std::vector<Math>>;
Math matrix(const Rows& rows);
/// With a rule after the first column, and one below the first `stages` rows.
Math butcher_array(const Rows& rows, std::size_t stages);

}  // namespace math
}  // namespace clausius::detail
