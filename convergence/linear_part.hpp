// Variables of a system that obey a linear equation of their own, with additive noise, and what a
// step does to them. They are measured from a model's initial state, in units of their scales.
#pragma once

#include "clausius/convergence/transition.hpp"
#include "clausius/stepping/scheme.hpp"

namespace clausius::detail {

/// The step is not linear in the state and the draws.
struct NotLinear : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// All but those, such as a bath's entropy, on which no rate of the rest depends.
std::vector<int> acting_variables(const System& system);
bool is_linear_in(const System& system, const std::vector<int>& variables);

LinearLaw<Quad> equation_of(const Model<Quad>& model, const std::vector<int>& variables);

struct LinearStep {
  LinearLaw<Quad> law;
  double noise;  // in each entry
};
/// The system must have the scheme's draws. Throws NotLinear, and whatever the scheme throws.
LinearStep linear_step(const Scheme& scheme, const Model<Quad>& model,
                       const std::vector<int>& variables, const Quad& h);

}  // namespace clausius::detail
