// M = M'.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_friction_symmetry(Trial& trial) {
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    return asymmetry(model.matrix(Quantity::friction, x), 1, "$M - M^T$");
  });
}

}  // namespace

const Property friction_symmetry_property{"friction-symmetry",
                                          "$M$ is symmetric",
                                          check_friction_symmetry,
                                          "",
                                          {&no_friction_matrix, &given_as_factors},
                                          {Part::friction}};

}  // namespace clausius::detail
