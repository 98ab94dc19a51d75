// Steps of one scheme, of sizes w_1 h, w_2 h, and so on.
#pragma once

#include "clausius/scalar/vector.hpp"

namespace clausius {

template <class Base, class System, class State, class Weights>
void compose(const Base& base, const System& system, State& x, const ScalarOf<State>& h,
             const Weights& weights) {
  using T = ScalarOf<State>;
  for (const auto& weight : weights) base.step(system, x, T(h * coefficient<T>(weight)));
}

template <class Base>
struct Composition {
  std::string name;
  std::optional<int> order;
  Base base;
  std::vector<Quad> weights;

  void step(const auto& system, auto& x, const auto& h) const {
    compose(base, system, x, h, weights);
  }
};

}  // namespace clausius
