// A power series in one small variable t, with its own O():  sum of c_k t^k  +  O(t^known).
//
// `known` follows the rules of big O through every operation, so a quotient such as
// (1 - exp(-t)) / t is right, and knows that it has lost a term. A plain number is exact.
#pragma once

#include <boost/container/small_vector.hpp>
#include <utility>

#include "clausius/scalar/term.hpp"

namespace clausius::detail {

class Series {
 public:
  using Terms = boost::container::small_vector<Term, 1>;  // most series are one number
  static constexpr int exact = 1 << 28;

  Series() {}  // NOLINT(modernize-use-equals-default): or every byte would be cleared
  explicit Series(const Term& constant) {
    if (!is_zero(constant.value) || constant.noise != 0) terms_.push_back(constant);
  }
  Series(int first, Terms terms, int known);
  static Series not_a_number();

  /// The lowest power that may be there.
  [[nodiscard]] int valuation() const { return terms_.empty() ? known_ : first_; }
  /// One past the highest power that is stored.
  [[nodiscard]] int end() const { return first_ + length(); }
  [[nodiscard]] int known() const { return known_; }
  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] Term operator[](int power) const {
    return power >= first_ && power < end() ? terms_[power - first_] : Term{};
  }
  [[nodiscard]] bool is_exact_zero() const { return terms_.empty() && known_ == exact; }
  [[nodiscard]] bool finite() const { return std::ranges::all_of(terms_, &Term::finite); }
  /// Without the leading terms that are only rounding.
  [[nodiscard]] Series significant() const;
  /// The sum at a finite t.
  [[nodiscard]] Term at(const Quad& t) const;
  /// Takes the constant term as given: what cancelled in making it is no longer counted.
  void forget_cancellation() {
    if (first_ == 0 && !terms_.empty()) terms_[0].size = magnitude(terms_[0].value);
  }

  friend Series operator-(Series a);
  friend Series operator+(const Series& a, const Series& b) { return sum(a, b, false); }
  friend Series operator-(const Series& a, const Series& b) { return sum(a, b, true); }
  friend Series operator*(const Series& a, const Series& b);
  friend Series operator/(const Series& a, const Series& b);

 private:
  [[nodiscard]] int length() const { return static_cast<int>(terms_.size()); }
  static Series sum(const Series& a, const Series& b, bool subtract);
  [[nodiscard]] bool is_number() const {
    return known_ == exact && first_ == 0 && terms_.size() == 1;
  }
  void drop_leading_zeros();

  Terms terms_;
  int first_ = 0;
  int known_ = exact;
};

Series exponential(const Series& u);
/// (sin u, cos u), or (sinh u, cosh u).
std::pair<Series, Series> sine_pair(const Series& u, bool hyperbolic);
/// u^exponent; `root` gives it for the leading coefficient.
Series power(const Series& u, const Quad& exponent, Quad (*root)(const Quad&, const Quad&));
/// f(u), from f at the constant term and the series f'(u).
Series primitive(const Series& u, const Quad& start, const Series& slope);

}  // namespace clausius::detail
