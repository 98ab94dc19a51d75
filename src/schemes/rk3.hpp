// Kutta's method of order 3: the paper's example of a scheme that keeps no structure.
#pragma once

#include "clausius/scalar/vector.hpp"
#include "clausius/stepping/coefficients.hpp"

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

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    const Quad sixth = Quad(1) / 6;
    return Coefficients{.lists = {{"b", {sixth, 4 * sixth, sixth}}},
                        .matrices = {{"a", {{}, {0.5}, {-1, 2}}}}};
  }
};

}  // namespace clausius
