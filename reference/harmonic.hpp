// The damped harmonic oscillator in closed form. With d = k/m - gamma^2/4,
//   q(t) = exp(-gamma t/2) (q0 c + (p0/m + gamma q0/2) s),
// where c, s are cos(w t), sin(w t)/w for d = w^2 > 0, their hyperbolic twins for d < 0, and 1, t
// for d = 0. The bath takes the energy that the oscillator loses.
#pragma once

#include "clausius/model/system.hpp"

namespace clausius {

/// (q, p, S) at time t, from the nominal values of `harmonic`: the built-in system, with any
/// changes.
Vector<Quad> harmonic_solution(const System& harmonic, const Quad& t);

}  // namespace clausius
