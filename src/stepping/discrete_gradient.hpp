// The mean of a gradient over the segment from x to y. Its product with y - x is the change of the
// function, exactly.
#pragma once

#include "clausius/formula/kinks.hpp"
#include "clausius/model/model.hpp"
#include "clausius/stepping/quadrature.hpp"

namespace clausius {
namespace detail {

/// The fractions of the segment at which it meets a kink, and then 1.
template <class T>
std::vector<RealFor<T>> piece_ends(const Model<T>& system, const Vector<T>& x,
                                   const Vector<T>& segment) {
  using Real = RealFor<T>;
  constexpr int probes = 8;
  std::vector<Real> ends;
  if (system.system().derivation().has_kinks()) {
    const auto branch_at = [&](const Real& s) { return system.branch_at(x + T(s) * segment); };
    std::vector<bool> branch = branch_at(0);
    const auto has_crossed = [&](const Real& s) { return branch_at(s) != branch; };
    Real from = 0;
    for (int k = 1; k <= probes; ++k) {
      const Real to = Real(k) / probes;
      for (std::size_t n = 0; n < branch.size() && has_crossed(to); ++n) {
        from = ends.emplace_back(bisect(from, to, has_crossed));
        branch = branch_at(from);
      }
      from = to;
    }
  }
  ends.emplace_back(1);
  return ends;
}

}  // namespace detail

/// `gradient` is a member of the model, such as &Model<T>::energy_gradient.
template <class T, class Gradient>
Vector<T> mean_gradient(const Model<T>& system, Gradient gradient, const Vector<T>& x,
                        const Vector<T>& y) {
  const Vector<T> segment = y - x;
  const Vector<double>& scales = system.system().scales();
  const auto at = [&](const T& s) { return (system.*gradient)(x + s * segment); };
  const auto ends = detail::piece_ends(system, x, segment);
  if (ends.size() == 1)
    return mean_over_unit_interval<T>(at, scales, detail::coarseness(x, scales));
  Vector<T> mean = Vector<T>::Zero(x.size());
  for (T from(0); const auto& end : ends) {
    const T width = T(end) - from;
    const auto in_piece = [&](const T& s) { return at(from + s * width); };
    if (width > 64 * detail::epsilon<T>) {
      mean += width * mean_over_unit_interval<T>(in_piece, scales, detail::coarseness(x, scales));
    }
    from = T(end);
  }
  return mean;
}

}  // namespace clausius
