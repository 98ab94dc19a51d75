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
using Image = std::function<Vector<T>(const Vector<T>&)>;
using PlainImage = std::function<Vector<double>(double h, const Vector<double>&)>;

/// The root of y = g(y), from that of the same equations in double. Where h is a series there is
/// none in double, and the iteration starts from `guess`.
template <class T>
Vector<T> solve_equations(const Image<T>& g, const StageEquations& plain, const T& h,
                          const std::function<Vector<T>()>& guess);

/// The same for a step of the whole system.
template <class T>
Vector<T> solve_step(const Model<T>& model, const Vector<T>& x, const T& h, int stages,
                     const Image<T>& g, const PlainImage& plain);

}  // namespace detail

/// The y for which `map(system, x, h, y, image)` sets image = y, and which tends to x as h goes to
/// 0. It holds `stages` states, end to end. `map` is called in more than one arithmetic, so it must
/// be generic and take all that it computes with from its arguments. Throws NoConvergence.
template <class System, class State, class Map>
Vector<ScalarOf<State>> solve_implicit(const System& system, const State& x,
                                       const ScalarOf<State>& h, const Map& map, int stages = 1) {
  using T = ScalarOf<State>;
  const Model<T>& model = system;
  const Vector<T>& start = x;
  const Vector<double> from = detail::converted<double>(x);
  const auto image_in = [&](const auto& in, const auto& at, const auto& step, const auto& y) {
    std::remove_cvref_t<decltype(y)> image(y.size());
    map(in, at, step, y, image);
    return image;
  };
  return detail::solve_step<T>(
      model, start, h, stages, [&](const Vector<T>& y) { return image_in(model, start, h, y); },
      [&](double step, const Vector<double>& y) {
        return image_in(model.in_double(), from, step, y);
      });
}

}  // namespace clausius
