// The exact flows of K(p, .) and of U(q, .), for canonical pairs: A and B.
#pragma once

#include "clausius/system/model.hpp"

namespace clausius {

/// q += t K_p.
template <class System, class State>
inline void drift(const System& system, State& x, const ScalarOf<State>& t) {
  const auto velocity = system.velocity(x);
  for (int i = 0; i < velocity.size(); ++i) x[system.pairs()[i].q] += t * velocity[i];
}

/// p += t force, with a force that is already known.
template <class System, class State>
inline void kick(const System& system, State& x, const ScalarOf<State>& t,
                 const typename System::PairVector& force) {
  for (int i = 0; i < force.size(); ++i) x[system.pairs()[i].p] += t * force[i];
}

/// p -= t U_q.
template <class System, class State>
inline void kick(const System& system, State& x, const ScalarOf<State>& t) {
  kick(system, x, t, system.force(x));
}

/// B(h/2) A(h) B(h/2).
template <class System, class State>
inline void verlet(const System& system, State& x, const ScalarOf<State>& h) {
  kick(system, x, h / 2);
  drift(system, x, h);
  kick(system, x, h / 2);
}

}  // namespace clausius
