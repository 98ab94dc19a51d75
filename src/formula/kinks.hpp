// A Taylor step stays on the branch that it starts on, so it must end at the first kink.
#pragma once

#include "clausius/formula/expansion.hpp"

namespace clausius::detail {

/// Where the series of a gate's argument g first has the other sign, or is no longer to be trusted,
/// or else `end`. From each point g keeps its sign for |g| over the largest slope that it can have.
template <class T>
double branch_reach(const Expansion<T>& expansion, double end) {
  constexpr double trusted_tail = 1e-10;
  constexpr double least_stride = 0x1p-20;  // a briefer visit to the other side is missed
  const int count = expansion.order();
  for (const int gate : expansion.program().gates) {
    const T* series = expansion.series_of(expansion.program().code[gate].a);
    const double side = to_double(expansion.series_of(gate)[0]) == 1 ? 1 : -1;
    std::vector<double> g(count);
    for (int k = 0; k < count; ++k) g[k] = side * to_double(series[k]);
    const double size = std::abs(g[0]) + std::abs(g[1]) * end + std::abs(g[2]) * end * end;
    for (const int k : {count - 2, count - 1}) {
      if (g[k] != 0 && size > 0)
        end = std::min(end, std::pow(trusted_tail * size / std::abs(g[k]), 1.0 / k));
    }
    double slope = 0;
    for (int k = count - 1; k > 0; --k) slope = slope * end + k * std::abs(g[k]);
    for (double s = 0, value = g[0]; s < end && slope > 0;) {
      s = std::min(end, s + std::max(value / slope, least_stride * end));
      value = 0;
      for (int k = count - 1; k >= 0; --k) value = value * s + g[k];
      if (value < 0) end = s;
    }
  }
  return end;
}

/// The first of `gates` that is not in `slots` what it is in `before`, or -1.
template <class T>
int changed_gate(const Nodes& gates, const std::vector<T>& before, const std::vector<T>& slots) {
  const auto changed =
      std::ranges::find_if(gates, [&](int gate) { return slots[gate] != before[gate]; });
  return changed == gates.end() ? -1 : *changed;
}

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
