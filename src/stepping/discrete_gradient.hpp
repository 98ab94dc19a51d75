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

/// The degree in s of the gradient at x + s segment, if it is a polynomial of a modest one.
template <class T, class Gradient>
std::optional<int> degree_of(const Model<T>& system, Gradient gradient) {
  if constexpr (std::same_as<Gradient, decltype(&Model<T>::energy_gradient)>) {
    if (gradient == &Model<T>::energy_gradient)
      return system.system().program(Quantity::energy_gradient).degree;
    if (gradient == &Model<T>::entropy_gradient)
      return system.system().program(Quantity::entropy_gradient).degree;
  }
  return std::nullopt;
}

/// Along a segment that vanishes with h, the term in h^k has the degree k at most.
template <class Function>
std::optional<Vector<Jet>> mean_of_series(const Function& f, const Vector<Jet>& segment) {
  int length = 0;
  for (const Jet& component : segment)
    length = std::max(length, vanishing_length(component).value_or(Series::exact));
  if (length == 0 || length > most_nodes) return std::nullopt;
  const Vector<Jet> mean = mean_of_polynomial<Jet>(f, length - 1);
  return mean.array() + big_o(length, directions_of(mean));
}

}  // namespace detail

/// `gradient` is a member of the model, such as &Model<T>::energy_gradient.
template <class T, class Gradient>
Vector<T> mean_gradient(const Model<T>& system, Gradient gradient, const Vector<T>& x,
                        const Vector<T>& y) {
  const Vector<T> segment = y - x;
  const Vector<double>& scales = system.system().scales();
  const auto at = [&](const T& s) { return (system.*gradient)(x + s * segment); };
  if (const auto degree = detail::degree_of(system, gradient))
    return detail::mean_of_polynomial<T>(at, *degree);
  const auto ends = detail::piece_ends(system, x, segment);
  if (ends.size() == 1) {
    if constexpr (std::same_as<T, Jet>) {
      if (auto mean = detail::mean_of_series(at, segment)) return *std::move(mean);
    }
    return mean_over_unit_interval<T>(at, scales, detail::coarseness(x, scales));
  }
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
