// The formulas that are derived from a system's laws. Those from modified_friction on depend on how
// its friction is bent.
#pragma once

#include <cstdint>

namespace clausius::detail {

// clang-format off
enum class Quantity : std::uint8_t {
  energy, entropy, energy_gradient, entropy_gradient, gradients, hessian_times,
  poisson, friction, poisson_times, friction_times, reversible, irreversible, field, scaled_field,
  velocity, force, coupling, damping, curvature, heating, modified_heating, commutator_excess,
  jacobian, constraints, constraint_gradients, periods,
  noise, stratonovich_field, diffusion, equilibrium_outflow,
  cumulants_to_h2, cumulants_to_h3, cumulants_to_h4,
  invariants, invariant_gradients, switches, branch_switches, modified_energy, modified_gradient,
  bracket_energy, modified_friction, modified_irreversible, bracket_friction, bracket_irreversible,
  count
};
// clang-format on

constexpr bool is_matrix(Quantity quantity) {
  using enum Quantity;
  return quantity == poisson || quantity == friction || quantity == jacobian || quantity == noise ||
         quantity == modified_friction || quantity == bracket_friction;
}

}  // namespace clausius::detail
