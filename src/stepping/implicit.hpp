// Solves y = g(y) to rounding, in any arithmetic.
//
// The root is found in double, where that is cheap. The Jacobian there is right to about ten
// digits, so each further iteration in quad, or on jets, gains about that many.
#pragma once

#include "clausius/model/model.hpp"
#include "clausius/stepping/root.hpp"

namespace clausius {
namespace detail {

template <class T>
bool is_expansion(const T& h) {
  if constexpr (std::same_as<T, Jet>) return h.series().valuation() > 0;
  return false;
}

// Where g is x + h times something, each pass gains one power of h, so the series can start short
// and grow. Their O() shows whether it does. Nothing, if not.
std::optional<Vector<Jet>> solve_order_by_order(
    const std::function<Vector<Jet>(const Vector<Jet>&)>& g, const Vector<Jet>& start, int length,
    std::size_t directions);

// With no inverse this is plain iteration, which gains one power of h each time.
template <class T, class Map>
Vector<T> refine(const Map& g, Vector<T> y, const Matrix<double>& inverse,
                 const Vector<double>& scales, double coarseness) {
  double previous = std::numeric_limits<double>::infinity();
  for (int iteration = 0; iteration < 100; ++iteration) {
    const Vector<T> image = g(y);
    Vector<T> change = image - y;
    if (inverse.size() == 0) {
      y = image;
    } else {
      change = inverse.cast<T>().lazyProduct(change).eval();
      y += change;
    }
    const double count = most_roundings(change, y, scales);
    // Newton's iteration contracts at a steady rate, which tells what a further pass would change.
    const bool next_is_rounding =
        inverse.size() > 0 && iteration > 0 && count * count <= 16 * previous;
    const bool stalls = count <= 0x1p14 * coarseness && count > previous / 2;
    if (std::isnan(count) || count <= 64 || next_is_rounding || stalls) return y;
    previous = count;
  }
  throw NoConvergence("the implicit solve does not converge");
}

}  // namespace detail

/// The y for which `map(system, x, h, y, image)` sets image = y, and which tends to x as h goes to
/// 0. It holds `stages` states, end to end. `map` is called in more than one arithmetic, so it must
/// be generic and take all that it computes with from its arguments. Throws NoConvergence.
template <class System, class State, class Map>
Vector<ScalarOf<State>> solve_implicit(const System& system, const State& x,
                                       const ScalarOf<State>& h, const Map& map, int stages = 1) {
  using T = ScalarOf<State>;
  const Model<T>& model = system;
  const Vector<double>& scales = model.system().scales();
  const auto g = [&, start = Vector<T>(x)](const Vector<T>& y) {
    Vector<T> image(y.size());
    map(model, start, h, y, image);
    return image;
  };
  if constexpr (std::same_as<T, Jet>) {
    if (detail::is_expansion(h)) {
      const std::size_t directions =
          std::max(detail::directions_of(x), (h * model.friction_scale()).slopes().size());
      if (auto y = detail::solve_order_by_order(g, x.replicate(stages, 1), h.series().known(),
                                                directions))
        return *std::move(y);
      const Vector<T> euler = x + h * model.field(x);
      return detail::refine<T>(g, euler.replicate(stages, 1), {}, scales, 1);
    }
  }

  const Model<double>& plain = model.in_double();
  const Vector<double> from = detail::converted<double>(x);
  const auto image = [&](double step, const Vector<double>& y) {
    Vector<double> result(y.size());
    map(plain, from, step, y, result);
    return result;
  };
  const auto field_slots = [&](const Vector<double>& at) -> const auto& {
    return plain.slots_at(detail::Quantity::field, at);
  };
  const detail::Root root = detail::joined_root(
      {image, from, stages, scales, model.system().program(detail::Quantity::field), field_slots},
      detail::to_double(h), !std::same_as<T, double>);
  if constexpr (std::same_as<T, double>) {
    return root.y;
  } else {
    return detail::refine<T>(g, detail::converted<T>(root.y), root.inverse, scales,
                             root.coarseness);
  }
}

}  // namespace clausius
