// The mean of a gradient over the segment from x to y. Its product with y - x is the change of the
// function, exactly.
#pragma once

#include "clausius/formula/discs.hpp"
#include "clausius/formula/kinks.hpp"
#include "clausius/model/model.hpp"
#include "clausius/stepping/quadrature.hpp"

namespace clausius {
namespace detail {

/// Appends the ends of pieces of (from, to], as fractions of the segment, on each of which the
/// system's formulas are smooth and hide nothing between the nodes of a rule.
template <class T>
void add_piece_ends(const Model<T>& system, const Vector<T>& x, const Vector<T>& segment,
                    const RealFor<T>& from, const RealFor<T>& to, std::vector<RealFor<T>>& ends) {
  constexpr double narrowest = 0x1p-20;
  constexpr std::size_t most_pieces = 256;
  constexpr double inside = 1 - 0x1p-10;  // a piece may end on a kink
  const RealFor<T> middle = (from + to) / 2;
  const double width = to_double(to - from);
  const Vector<double> along = converted<double>(segment);
  const Region piece{.line = inside * width / 2 * along};
  const Program& program = system.system().program(Quantity::gradients);
  const std::vector<double>& values = system.in_double().slots_at(
      Quantity::gradients, converted<double>(x) + to_double(middle) * along);
  const auto branch_at = [&](const RealFor<T>& s) { return system.branch_at(x + T(s) * segment); };
  const auto branch = program.gates.empty() ? std::vector<bool>() : branch_at(from);
  const auto has_crossed = [&](const RealFor<T>& s) {
    return !branch.empty() && branch_at(s) != branch;
  };
  const bool is_whole = width <= narrowest || ends.size() >= most_pieces || !all_finite(values) ||
                        is_tame(program, values, radii_of(program, values, piece));
  const RealFor<T> kink = bisect(from, to, has_crossed);
  if (is_whole && (kink == to || ends.size() >= 4 * most_pieces)) return ends.push_back(to);
  const RealFor<T> cut = kink < to ? kink : middle;
  add_piece_ends(system, x, segment, from, cut, ends);
  add_piece_ends(system, x, segment, cut, to, ends);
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
  std::vector<detail::RealFor<T>> ends;
  detail::add_piece_ends(system, x, segment, 0, 1, ends);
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
      const double coarseness = detail::coarseness(x, scales) / detail::to_double(width);
      mean += width * mean_over_unit_interval<T>(in_piece, scales, coarseness);
    }
    from = T(end);
  }
  return mean;
}

}  // namespace clausius
