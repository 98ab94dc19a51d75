// Where a formula changes its branch.
#pragma once

#include <limits>
#include <span>
#include <type_traits>

#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

/// How far from 0, up to `end`, the polynomial with these coefficients is not negative. No dip is
/// missed, however brief.
double stays_positive_until(std::span<const double> coefficients, double end);

/// The first number in (low, high] at which `has_crossed`, to rounding, or `high` if it has not.
template <class Real, class Test>
Real bisect(Real low, Real high, const Test& has_crossed) {
  if (!has_crossed(high)) return high;
  for (int bit = 0; bit < std::numeric_limits<Real>::digits; ++bit) {
    const Real middle = (low + high) / 2;
    (has_crossed(middle) ? high : low) = middle;
  }
  return high;
}

/// The plain number in which a place is found for the scalar T.
template <class T>
using RealFor = std::conditional_t<std::same_as<T, double>, double, Quad>;

}  // namespace clausius::detail
