// The functions that are made of others, in forms that lose no digits.
#pragma once

#include "clausius/formula/expr.hpp"

namespace clausius {
namespace detail {

// Both are evaluated, so each must be finite on the other's side too.
constexpr Expr choose(Expr gate, Expr if_on, Expr if_off) {
  return gate * if_on + (1 - gate) * if_off;
}

}  // namespace detail

constexpr Expr abs(Expr x) { return (2 * heaviside(x) - 1) * x; }
/// With a constant zero on either side it is heaviside(x) x, whose roots the graph keeps smooth.
constexpr Expr max(Expr a, Expr b) {
  return a.is_zero() ? heaviside(b) * b : detail::choose(heaviside(a - b), a, b);
}
constexpr Expr min(Expr a, Expr b) { return -max(-a, -b); }

constexpr Expr asin(Expr x) { return 2 * atan(x / (1 + sqrt((1 - x) * (1 + x)))); }
constexpr Expr acos(Expr x) { return 2 * atan(sqrt((1 - x) / (1 + x))); }
constexpr Expr acosh(Expr x) { return log1p(x - 1 + sqrt(x - 1) * sqrt(x + 1)); }
constexpr Expr atanh(Expr x) { return log1p(2 * x / (1 - x)) / 2; }

/// By the half angle, measured from the nearer half of the x axis.
constexpr Expr atan2(Expr y, Expr x) {
  const Expr radius = sqrt(x * x + y * y);
  const Expr angle = 2 * atan(y / (radius + abs(x)));
  const Expr pi = 4 * atan(0 * radius + 1);
  return detail::choose(heaviside(x), angle, (2 * heaviside(y) - 1) * pi - angle);
}

/// sinh(x) / x. Within |x| <= 1 it is its series, whose first term left out is 1 / 39!, or 5e-47.
constexpr Expr sinhc(Expr x) {
  const Expr near = heaviside(1 - x * x);
  const Expr square = near * x * x;
  Expr series = 1;
  for (int k = 18; k > 0; --k) series = 1 + square * series / (2 * k * (2 * k + 1));
  const Expr far = detail::choose(near, 1, x);
  return detail::choose(near, series, sinh(far) / far);
}

/// (a - b) / (log a - log b), which is a where they are equal.
constexpr Expr logmean(Expr a, Expr b) { return b * sqrt(a / b) * sinhc(log(a / b) / 2); }

}  // namespace clausius
