// Systems with invariants.
#pragma once

#include "clausius/integrators.hpp"

namespace clausius::faults {

/// An oscillator damped by a bath of energy u, in which `ratio` of A turn into one B and back.
struct ReactingBath {
  static constexpr auto name = "reacting-bath";
  static constexpr std::array state{Variable{"q", 1.5, {-1.5, 1.5}}, Variable{"p", 0, {-1.5, 1.5}},
                                    Variable{"u", 2, {1.5, 3}}, Variable{"a", 1.5, {0.5, 1.5}},
                                    Variable{"b", 0.5, {0.5, 1.5}}};
  static constexpr std::array parameters{Variable{"gamma", 0.3, {0.05, 0.5}},
                                         Variable{"k", 0.2, {0.05, 0.2}}, Variable{"ratio", 1}};
  static constexpr Range steps{0.01, 0.2};
  static constexpr double t_end = 60;

  static constexpr Laws laws(Formulas<5> x, Formulas<3> parameter) {
    const auto [q, p, u, a, b] = x;
    const auto [gamma, k, ratio] = parameter;
    const Expr coupling = sqrt(gamma * u / 2);
    return {
        .energy = p * p / 2 + q * q / 2 + pow(q, 4) / 4 + u,
        .entropy = 2 * log(u) - a * log(a) - b * log(b),
        .pairs = {{q, p}},
        .factors = {{{p, coupling}, {u, -p * coupling}}, {{a, ratio * sqrt(k)}, {b, -sqrt(k)}}}};
  }
};

/// The same, with whatever `change` does to its laws and its description.
inline System reacting_bath_with(
    const std::function<void(Laws&, Formulas<5>)>& change,
    const SystemDescription& description = System(ReactingBath{}).description()) {
  return {description, [&](detail::Graph& graph) {
            Formulas<5> x;
            for (int i = 0; i < 5; ++i) x.at(i) = {graph, graph.input(i)};
            Laws laws = detail::trace<ReactingBath>(graph);
            change(laws, x);
            return laws;
          }};
}

/// mYBABY with P made from grad S whatever the invariants are. It destroys matter.
struct UnprojectedMybaby {
  static constexpr auto name = "unprojected";
  static constexpr int order = 2;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const auto rate = [&](const Vector<T>& at) -> Vector<T> {
      const Vector<T> s = system.entropy_gradient(at);
      const Vector<T> e =
          system.evaluate(detail::Quantity::modified_gradient, at, nullptr, verlet_correction(h));
      const T norm = s.dot(system.energy_gradient(at));
      const Vector<T> v = system.friction_times(at, (s.dot(e) * s - s.dot(s) * e) / norm);
      return (s.dot(e) * v - e.dot(v) * s) / norm;
    };
    x += h / 2 * rate(x + h / 4 * rate(x));
    verlet(system, x, h);
    x += h / 2 * rate(x + h / 4 * rate(x));
  }
};

}  // namespace clausius::faults
