// Kutta's method of order 3: the paper's example of a scheme that keeps no structure.
#pragma once

#include "clausius/scalar/vector.hpp"

namespace clausius {

struct Rk3 {
  static constexpr auto name = "rk3";
  static constexpr int order = 3;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    const State k1 = system.field(x);
    const State k2 = system.field(x + (h / 2) * k1);
    const State k3 = system.field(x + h * (k2 + k2 - k1));
    x += (h / 6) * (k1 + ScalarOf<State>(4) * k2 + k3);
  }
};

}  // namespace clausius
