// The reversible part produces no entropy, and the irreversible part conserves energy.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_annihilation(Trial& trial, Quantity matrix, Quantity gradient, const char* what) {
  return check_law(trial, [=](const Model<Jet>& model, const Vector<Jet>& x) {
    Residuals residuals;
    add_components(residuals, model.system(),
                   product(model.matrix(matrix, x), model.evaluate(gradient, x)), what);
    return residuals;
  });
}

Finding check_entropy_degeneracy(Trial& trial) {
  return check_annihilation(trial, Quantity::poisson, Quantity::entropy_gradient, "$L grad S$");
}

Finding check_energy_degeneracy(Trial& trial) {
  return check_annihilation(trial, Quantity::friction, Quantity::energy_gradient, "$M grad E$");
}

}  // namespace

const Property entropy_degeneracy_property{"entropy-degeneracy",
                                           "$L grad S = 0$",
                                           check_entropy_degeneracy,
                                           "",
                                           {&no_poisson_matrix, &constant_entropy},
                                           {Part::poisson, Part::entropy}};

const Property energy_degeneracy_property{"energy-degeneracy",     "$M grad E = 0$",
                                          check_energy_degeneracy, "",
                                          {&no_friction_matrix},   {Part::friction}};

}  // namespace clausius::detail
