// L = -L' and M = M'.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_transpose(Trial& trial, Quantity matrix, int sign, const char* what) {
  return check_law(trial, [=](const Model<Jet>& model, const Vector<Jet>& x) {
    return asymmetry(model.matrix(matrix, x), sign, what);
  });
}

}  // namespace

const Property antisymmetry_property{
    .name = "antisymmetry",
    .statement = "$L$ is antisymmetric",
    .check =
        [](Trial& trial) { return check_transpose(trial, Quantity::poisson, -1, "$L + L^T$"); },
    .trivial_given = {&no_poisson_matrix, &given_as_pairs},
    .needs = {Part::poisson}};

const Property friction_symmetry_property{
    .name = "friction-symmetry",
    .statement = "$M$ is symmetric",
    .check =
        [](Trial& trial) { return check_transpose(trial, Quantity::friction, 1, "$M - M^T$"); },
    .trivial_given = {&no_friction_matrix, &given_as_factors},
    .needs = {Part::friction}};

}  // namespace clausius::detail
