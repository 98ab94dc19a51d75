// Any sequence of partial flows, each over a multiple of h.
#pragma once

#include "clausius/stepping/coefficients.hpp"
#include "clausius/stepping/dissipation.hpp"
#include "clausius/stepping/drift_kick.hpp"

namespace clausius {

/// Drift, kick, the flow of M grad S, and the exact flow of L grad E.
enum class Flow : std::uint8_t { A, B, Y, R };

struct Stage {
  Flow flow;
  Quad weight;
};

struct Splitting {
  std::string name;
  std::optional<int> order;
  std::vector<Stage> stages;  ///< applied in this order
  Solver irreversible = Solver::exact;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    for (const auto& [flow, weight] : stages) {
      const ScalarOf<State> t = h * coefficient<ScalarOf<State>>(weight);
      switch (flow) {
        case Flow::A: drift(system, x, t); break;
        case Flow::B: kick(system, x, t); break;
        case Flow::Y: dissipate(system, x, t, irreversible); break;
        case Flow::R: x = system.reversible_flow(x, t); break;
      }
    }
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    Coefficients data{Coefficients::Kind::splitting, {{"stages", {}}}};
    for (const auto& [flow, weight] : stages) {
      data.flows += "ABYR"[static_cast<int>(flow)];
      data.lists["stages"].push_back(weight);
    }
    if (irreversible == Solver::euler) data.solver = {"euler", 1, true};
    if (irreversible == Solver::midpoint) data.solver = {"midpoint", 2, true};
    if (irreversible == Solver::rk4) data.solver = {"rk4", 4, true};
    if (irreversible != Solver::exact && !data.solver) return std::nullopt;
    return data;
  }
};

}  // namespace clausius
