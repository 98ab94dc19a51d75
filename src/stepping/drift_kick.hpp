// The exact flows of K(p, .) and of U(q, .), for canonical pairs: A and B.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius {
namespace detail {

template <class System, class State>
void add_to(int Pair::*side, const System& system, State& x,
            const typename System::PairVector& change) {
  for (int i = 0; i < change.size(); ++i) x[system.pairs()[i].*side] += change[i];
}

}  // namespace detail

/// q += t K_p.
template <class System, class State>
void drift(const System& system, State& x, const ScalarOf<State>& t) {
  detail::add_to(&Pair::q, system, x, system.displacement(x, t));
}

/// p -= t U_q.
template <class System, class State>
void kick(const System& system, State& x, const ScalarOf<State>& t) {
  detail::add_to(&Pair::p, system, x, system.impulse(x, t));
}

/// The same with a force that is already known.
template <class System, class State>
void kick(const System& system, State& x, const ScalarOf<State>& t,
          const typename System::PairVector& force) {
  detail::add_to(&Pair::p, system, x, t * force);
}

/// B(h/2) A(h) B(h/2).
template <class System, class State>
void verlet(const System& system, State& x, const ScalarOf<State>& h) {
  kick(system, x, h / 2);
  drift(system, x, h);
  kick(system, x, h / 2);
}

}  // namespace clausius
