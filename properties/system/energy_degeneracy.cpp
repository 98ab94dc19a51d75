// M grad E = 0: the irreversible part conserves energy.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_energy_degeneracy(Trial& trial) {
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    Residuals residuals;
    add_components(residuals, model.system(),
                   product(model.matrix(Quantity::friction, x), model.energy_gradient(x)),
                   "$M grad E$");
    return residuals;
  });
}

}  // namespace

const Property energy_degeneracy_property{"energy-degeneracy",     "$M grad E = 0$",
                                          check_energy_degeneracy, "",
                                          {&no_friction_matrix},   {Part::friction}};

}  // namespace clausius::detail
