// A quad number that remembers how it was made, so that "is this zero?" has an answer that does
// not depend on units.
//
//   size    the largest term that went into it: what a wrong coefficient is measured against
//   noise   what rounding may have left in it
//
// Both follow first-order propagation, with a maximum in place of the sum. A sum would grow
// geometrically with the number of stages, and hide the defect of a method of high order.
#pragma once

#include <algorithm>

#include "clausius/scalar/tuned/quad_kernels.hpp"

namespace clausius::detail {

/// `noise` allows for 2^20 roundings of the worst size, all of one sign.
inline constexpr double rounding_allowance = 0x1p20;
inline constexpr double unit_noise = rounding_allowance * epsilon<Quad>;
/// The bounds are doubles, which underflow long before quad does. Below this they say nothing.
inline constexpr double least_noise = 1e-290;

struct Term {
  Quad value = 0;
  double size = 0;
  double noise = 0;

  Term() = default;
  explicit Term(const Quad& exact) : Term(exact, 0, 0) {}
  [[gnu::always_inline]] Term(const Quad& result, double inherited_size, double inherited_noise)
      : value(result) {
    const double own = magnitude(value);
    size = std::max(own, inherited_size);
    noise = std::max(unit_noise * own, inherited_noise);
    if (noise < least_noise && (noise > 0 || value != 0)) noise = least_noise;
  }

  [[nodiscard]] bool finite() const {
    return std::isfinite(magnitude(value)) && std::isfinite(size) && std::isfinite(noise);
  }
  [[nodiscard]] bool is_noise() const { return finite() && magnitude(value) <= noise; }
  /// Zero as far as rounding and the relative `tolerance` can tell. False for NaN.
  [[nodiscard]] bool vanishes(double tolerance) const {
    return finite() && magnitude(value) <= std::max(noise, tolerance * size);
  }
  /// f(this), given f and |f'| here.
  [[nodiscard]] Term mapped(const Quad& result, double slope) const {
    return {result, slope * size, slope * noise};
  }
};

inline Term operator-(Term a) {
  a.value = -a.value;
  return a;
}
[[gnu::always_inline]] inline Term operator+(const Term& a, const Term& b) {
  return {quick_sum(a.value, b.value), std::max(a.size, b.size), std::max(a.noise, b.noise)};
}
inline Term operator-(const Term& a, const Term& b) { return a + -b; }
[[gnu::always_inline]] inline Term operator*(const Term& a, const Term& b) {
  const double left = magnitude(a.value);
  const double right = magnitude(b.value);
  return {quick_product(a.value, b.value), std::max(left * b.size, right * a.size),
          std::max(std::max(left, a.noise) * b.noise, right * a.noise)};
}
inline Term operator/(const Term& a, const Term& b) {
  const double inverse = 1 / magnitude(b.value);
  const double ratio = magnitude(a.value) * inverse;
  return {a.value / b.value, inverse * std::max(a.size, ratio * b.size),
          inverse * std::max(a.noise, ratio * b.noise)};
}

/// The sum of a[j] b[k - j] over j in [from, to].
inline Term convolve(const Term* a, const Term* b, int k, int from, int to) {
  if (from >= to) return from > to ? Term() : a[from] * b[k - from];
  double bound = 0;
  double size = 0;
  double noise = 0;
  for (int j = from; j <= to; ++j) {
    const Term& x = a[j];
    const Term& y = b[k - j];
    const double left = magnitude(x.value);
    const double right = magnitude(y.value);
    bound += left * right;
    size = std::max({size, left * y.size, right * x.size});
    noise = std::max({noise, std::max(left, x.noise) * y.noise, right * x.noise});
  }
  ProductSum sum(bound);
  for (int j = from; j <= to; ++j) sum.add(a[j].value, b[k - j].value);
  return {sum.total(), size, noise};
}

}  // namespace clausius::detail
