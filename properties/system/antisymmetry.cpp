// L = -L'.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_antisymmetry(Trial& trial) {
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    return asymmetry(model.matrix(Quantity::poisson, x), -1, "$L + L^T$");
  });
}

}  // namespace

const Property antisymmetry_property{"antisymmetry",
                                     "$L$ is antisymmetric",
                                     check_antisymmetry,
                                     "",
                                     {&no_poisson_matrix, &given_as_pairs},
                                     {Part::poisson}};

}  // namespace clausius::detail
