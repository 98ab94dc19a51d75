// Which friction does a step use? With L set to zero only its irreversible stages are left, and to
// first order in the friction scale, a stage with the matrix N moves the state along N grad S.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Satisfied if the step moves as M, as its declared friction, as a modified friction that it asked
/// the system for, or as stages of these whose weights do not depend on the state. Else undecided.
/// `matrices`, if not null, gets those that it asked for.
Outcome judge_friction_use(const Trial& trial, const Case& at, std::vector<Sparse>* matrices);

/// Friction that is made from the force vanishes with L. But in a step that is built from the two
/// parts, each force comes with one factor h, so reversing L only changes the sign of some terms.
Outcome judge_friction_from_force(const Trial& trial, const Case& at);

inline constexpr const char* own_reversible_part =
    "the step does not take its reversible part from force, velocity, reversible or poisson";

}  // namespace clausius::detail
