// The scalar on which a scheme is examined: a power series in the step size, with first
// derivatives along any number of directions.
//
// Lengths are set at run time, so one type serves for Jacobians, for expansions in h and for both
// at once, and a scheme is compiled for it once. There is no conversion to double: it would drop
// the derivatives silently.
#pragma once

#include <compare>
#include <type_traits>
#include <vector>

#include "clausius/errors.hpp"
#include "clausius/scalar/series.hpp"

namespace clausius {
class Jet;
}

template <>
class std::numeric_limits<clausius::Jet> : public std::numeric_limits<clausius::Quad> {};

namespace clausius {

class Jet {
 public:
  using Slopes = std::vector<detail::Series>;

  Jet() {}  // NOLINT(modernize-use-equals-default): or every byte would be cleared
  Jet(const Quad& constant) : value_(detail::Term(constant)) {}
  template <class Number>
    requires std::is_arithmetic_v<Number>
  Jet(Number constant) : Jet(Quad(constant)) {}
  explicit Jet(detail::Series value, Slopes slopes = {})
      : value_(std::move(value)), slopes_(std::move(slopes)) {}

  /// step t + O(t^terms).
  static Jet expansion(const Quad& step, int terms);
  /// 0 with derivative 1 along direction 0, standing in for 1: where it makes a value vanish,
  /// comparisons go by that derivative. So `damping > 0` branches as it does with friction on.
  static Jet first_order();
  /// The same series, for which comparisons are made at t = `reach` and not at 1.
  [[nodiscard]] Jet branching_at(float reach) const;
  /// The same number, with derivative `slope` along `direction`.
  [[nodiscard]] Jet seeded(int direction, const Jet& slope = 1) const;

  [[nodiscard]] const detail::Series& series() const { return value_; }
  [[nodiscard]] const Slopes& slopes() const { return slopes_; }
  [[nodiscard]] Quad constant() const { return value_[0].value; }
  [[nodiscard]] Jet without_slopes() const { return Jet(value_); }
  [[nodiscard]] Jet slope(int direction) const {
    return direction < std::ssize(slopes_) ? Jet(slopes_[direction]) : Jet();
  }
  /// The coefficient of t^power, with its derivatives.
  [[nodiscard]] Jet coefficient(int power) const;
  void forget_cancellation() { value_.forget_cancellation(); }

  friend Jet operator+(const Jet& a) { return a; }
  friend Jet operator-(const Jet& a) { return sum({}, a, true); }
  friend Jet operator+(const Jet& a, const Jet& b) { return sum(a, b, false); }
  friend Jet operator-(const Jet& a, const Jet& b) { return sum(a, b, true); }
  friend Jet operator*(const Jet& a, const Jet& b) { return product(a, b); }
  friend Jet operator/(const Jet& a, const Jet& b) { return quotient(a, b); }
  Jet& operator+=(const Jet& b) { return *this = *this + b; }
  Jet& operator-=(const Jet& b) { return *this = *this - b; }
  Jet& operator*=(const Jet& b) { return *this = *this * b; }
  Jet& operator/=(const Jet& b) { return *this = *this / b; }

  /// A series compares as its leading term at t = 1. So `h > 0.1` and `abs(change) < 1e-14`
  /// branch as they do at the step size about which the case is drawn.
  friend std::partial_ordering operator<=>(const Jet& a, const Jet& b) { return compare(a, b); }
  friend bool operator==(const Jet& a, const Jet& b) { return std::is_eq(compare(a, b)); }

  // Found by argument-dependent lookup, after `using std::exp;` and the like.
  friend Jet abs(const Jet& u) { return u < 0 ? -u : u; }
  friend Jet fabs(const Jet& u) { return abs(u); }
  friend Jet sqrt(const Jet& u) { return u.root(2); }
  friend Jet cbrt(const Jet& u) { return u.root(3); }
  friend Jet pow(const Jet& u, const Jet& exponent) { return u.raised(exponent); }
  friend Jet exp(const Jet& u) { return u.exponential(); }
  friend Jet expm1(const Jet& u) {
    return u.integral(detail::exp_minus_one, exp(u.without_slopes()));
  }
  friend Jet log(const Jet& u) { return u.logarithm(); }
  friend Jet log1p(const Jet& u) {
    return u.integral(detail::log_one_plus, 1 / (1 + u.without_slopes()));
  }
  friend Jet sin(const Jet& u) { return u.sine_pair(false).first; }
  friend Jet cos(const Jet& u) { return u.sine_pair(false).second; }
  friend Jet tan(const Jet& u) { return u.tangent(false); }
  friend Jet atan(const Jet& u) {
    const Jet w = u.without_slopes();
    return u.integral([](const Quad& x) -> Quad { return atan(x); }, 1 / (1 + w * w));
  }
  friend Jet sinh(const Jet& u) { return u.sine_pair(true).first; }
  friend Jet cosh(const Jet& u) { return u.sine_pair(true).second; }
  friend Jet tanh(const Jet& u) { return u.tangent(true); }
  friend Jet asinh(const Jet& u) {
    return u.integral(detail::area_sine, 1 / sqrt(1 + pow(u.without_slopes(), 2)));
  }
  friend Jet erf(const Jet& u) {
    return u.integral(detail::error_function,
                      exp(-pow(u.without_slopes(), 2)) / sqrt(atan(Jet(1))));
  }
  friend bool isfinite(const Jet& u) { return u.value_.finite(); }
  friend bool isnan(const Jet& u) { return !isfinite(u); }

  [[nodiscard]] std::pair<Jet, Jet> sine_pair(bool hyperbolic) const;

 private:
  static Jet sum(const Jet& a, const Jet& b, bool subtract);
  static Jet product(const Jet& a, const Jet& b);
  static Jet quotient(const Jet& a, const Jet& b);
  static std::partial_ordering compare(const Jet& a, const Jet& b);
  [[nodiscard]] Quad compared_value() const;
  // The result of an operation: `value()`, with the slopes `rule(value, da, db)`.
  Jet(const Jet& a, const Jet& b, const auto& value, const auto& rule);
  [[nodiscard]] Jet chained(detail::Series value, const detail::Series& slope) const;
  [[nodiscard]] Jet power(const Quad& exponent, Quad (*lead)(const Quad&, const Quad&)) const;
  [[nodiscard]] Jet root(int degree) const;
  [[nodiscard]] Jet raised(const Jet& exponent) const;
  [[nodiscard]] Jet exponential() const;
  [[nodiscard]] Jet logarithm() const;
  [[nodiscard]] Jet tangent(bool hyperbolic) const;
  // f(this), from f and the series of f'(this).
  [[nodiscard]] Jet integral(Quad (*f)(const Quad&), const Jet& slope) const;

  detail::Series value_;
  Slopes slopes_;
  float reach_ = 1;
  bool first_order_ = false;
};

namespace detail {

template <>
inline constexpr double epsilon<Jet> = epsilon<Quad>;

inline bool is_zero(const Jet& x) {
  return x.series().is_exact_zero() && std::ranges::all_of(x.slopes(), &Series::is_exact_zero);
}
/// Is its value zero, as far as rounding can tell?
inline bool is_rounding(const Jet& x) { return x.series()[0].is_noise(); }
/// Zero, but for a series in h with that series' O(): adding it cuts off what lies beyond.
template <class T>
T big_o_of(const T& step) {
  if constexpr (std::same_as<T, Jet>) {
    const auto bound = [](const Series& series) { return Series(0, {}, series.known()); };
    return Jet(bound(step.series()), collected(step.slopes(), bound));
  } else {
    return 0;
  }
}
/// Of a series that vanishes with t, as do its slopes: the most terms that any of them has.
std::optional<int> vanishing_length(const Jet& x);
/// O(t^power), in the value and along so many directions.
Jet big_o(int power, std::size_t directions);
/// Zero, with each term as uncertain as that of `error` is large.
Jet as_noise(const Jet& error);

inline Jet raised(const Jet& x, const Jet& exponent) { return pow(x, exponent); }
inline Jet cube_root(const Jet& x) { return cbrt(x); }
inline void sine_and_cosine(const Jet& x, Jet& sine, Jet& cosine) {
  std::tie(sine, cosine) = x.sine_pair(false);
}

inline double to_double(double x) { return x; }
inline double to_double(const Quad& x) { return static_cast<double>(x); }
inline double to_double(const Jet& x) { return to_double(x.constant()); }

/// How many roundings of `reference` fit into `change`; NaN if either is not finite. A plain
/// number is taken to be at least `scale` in size. A jet knows its own rounding, in every term.
template <class T>
double roundings(const T& change, const T& reference, double scale) {
  if (is_zero(change)) return 0;
  return magnitude(change) / (epsilon<T> * std::max(magnitude(reference), scale));
}
double roundings(const Jet& change, const Jet& reference, double scale);

}  // namespace detail
}  // namespace clausius
