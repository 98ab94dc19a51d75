// Any sequence of partial flows, each over a multiple of h.
#pragma once

#include "clausius/stepping/coefficients.hpp"
#include "clausius/stepping/drift_kick.hpp"
#include "clausius/stepping/sweep.hpp"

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
  bool split_friction = false;  ///< Y sweeps over the factors of M
  bool split_energy = false;    ///< R sweeps over the terms of E

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    for (std::size_t k = 0; k < stages.size(); ++k) take_stage(k, system, x, h);
  }

  /// A stage Y uses the friction that conserves the modified energy of `weights`.
  template <class State, class T = ScalarOf<State>>
  void take_stage(std::size_t k, const auto& system, State& x, const ScalarOf<State>& h,
                  const detail::Weights<T>& weights = {}) const {
    const T t = h * coefficient<T>(stages[k].weight);
    const auto y = [&](const T& time, Solver solver, bool implicit) {
      detail::dissipate_by({split_friction, solver, implicit}, system, x, time, weights);
    };
    if (stages[k].flow == Flow::A) return drift(system, x, t);
    if (stages[k].flow == Flow::B) return kick(system, x, t);
    if (stages[k].flow == Flow::R) {
      Vector<T> moved = split_energy ? Vector<T>(x) : system.reversible_flow(x, t);
      if (split_energy) detail::sweep_energy<T>(system, moved, t);
      x = moved;
    } else if (irreversible != Solver::euler_adjoint) {
      y(t, irreversible, false);
    } else if (2 * k + 1 != stages.size()) {
      y(t, Solver::euler, 2 * k >= stages.size());
    } else {
      y(t / 2, Solver::euler, false);
      y(t / 2, Solver::euler, true);
    }
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    if (split_friction || split_energy) return std::nullopt;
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

  [[nodiscard]] std::vector<std::string> outline() const {
    std::vector<std::string> lines;
    if (std::ranges::count(stages, Flow::Y, &Stage::flow) > 0)
      lines.push_back(detail::solver_words(irreversible));
    const std::string sweep = " one by one, for half its time in order and then in reverse";
    if (split_friction) lines.push_back("$Y$ takes the factors of $M$" + sweep);
    if (split_energy) lines.push_back("$R$ takes the terms of $E$" + sweep);
    return lines;
  }
};

}  // namespace clausius
