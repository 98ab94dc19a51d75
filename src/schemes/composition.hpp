// Steps of one scheme, of sizes w_1 h, w_2 h, and so on.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius {

template <class Base, class System, class State, class Weights>
void compose(const Base& base, const System& system, State& x, const ScalarOf<State>& h,
             const Weights& weights) {
  using T = ScalarOf<State>;
  for (const auto& weight : weights)
    detail::take_step(base, system, x, T(h * coefficient<T>(weight)));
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

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    if constexpr (std::same_as<Base, Scheme> || SchemeDefinition<Base>) {
      return Coefficients{.kind = Coefficients::Kind::composition,
                          .lists = {{"weights", weights}},
                          .base = std::make_shared<const Scheme>(base)};
    }
    return std::nullopt;
  }
};

}  // namespace clausius
