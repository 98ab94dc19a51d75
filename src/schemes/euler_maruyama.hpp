// x + h f + sqrt(h) sum g xi, of weak order 1. Without noise it is explicit Euler.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius {

struct EulerMaruyama {
  static constexpr auto name = "euler-maruyama";
  static constexpr int order = 1;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h, auto& draws) const {
    using std::sqrt;
    State change = h * system.field(x);
    if (!detail::is_zero(system.friction_scale())) {
      for (const auto& g : system.noise(x)) change += (sqrt(h) * draws()) * g;
    }
    x += change;
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    return {"$x + h f$, and $sqrt(h) g xi$ for each noise vector $g$, with a draw $xi$ of its own"};
  }
};

}  // namespace clausius
