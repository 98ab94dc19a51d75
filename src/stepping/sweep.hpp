// A part of the motion, solved whole or piece by piece: each for half the time in order, and then
// in reverse. A piece costs in proportion to the variables that it touches.
#pragma once

#include "clausius/model/model.hpp"
#include "clausius/stepping/dissipation.hpp"

namespace clausius::detail {

struct SweepMethod {
  bool split = false;
  Solver solver = Solver::exact;
  bool implicit = false;  // one step of implicit Euler in its place
};

/// Y over the time t, with the friction that conserves the modified energy of `weights`.
template <class T>
void sweep_friction(const Model<T>& model, Vector<T>& x, const T& t, const SweepMethod& method,
                    const Weights<T>& weights);

/// R over the time t, by the exact flows of the energy's terms.
template <class T>
void sweep_energy(const Model<T>& model, Vector<T>& x, const T& t);

/// Y as sweep_friction has it, by `dissipate` and its closed forms where they serve.
template <class System, class State>
void dissipate_by(const SweepMethod& method, const System& system, State& x,
                  const ScalarOf<State>& t, const Weights<ScalarOf<State>>& weights) {
  if (method.split || method.implicit || weights.size() > 2) {
    Vector<ScalarOf<State>> y = x;
    sweep_friction<ScalarOf<State>>(system, y, t, method, weights);
    x = y;
  } else if (weights.empty()) {
    dissipate(system, x, t, method.solver);
  } else {
    dissipate(system, x, t, Correction{weights[0], weights[1]}, method.solver);
  }
}

}  // namespace clausius::detail
