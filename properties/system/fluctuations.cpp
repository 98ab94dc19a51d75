// Noise keeps the energy on every path, and the equilibrium that comes with it is stationary.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

const Absence no_energy{"no energy is given", [](const Model<Jet>& model, const Vector<Jet>& x) {
                          return model.energy_gradient(x);
                        }};

Finding check_noise(Trial& trial) {
  if (const char* why = needs_isolation(trial.system())) return not_applicable(why);
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    const Vector<Jet> slope = model.energy_gradient(x);
    Residuals residuals;
    for (const Vector<Jet>& g : model.noise(x))
      residuals.push_back({slope.dot(g), "the change of $E$ along a noise vector"});
    residuals.push_back({slope.dot(model.stratonovich_field(x)), "the drift of $E$"});
    return residuals;
  });
}

Finding check_stationary(Trial& trial) {
  if (!trial.system().derivation().is_thermal())
    return not_applicable("the system states no equilibrium");
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    return Residuals{{model.evaluate(Quantity::equilibrium_outflow, x)[0],
                      "the rate of change of the equilibrium's density"}};
  });
}

}  // namespace

const Property noise_property{.name = "noise",
                              .statement = "the noise keeps $E$ on every path",
                              .check = check_noise,
                              .trivial_given = {&no_energy},
                              .breach = "gives an energy that its noise does not keep",
                              .why_not = needs_noise};

const Property stationary_property{
    .name = "stationary",
    .statement = "the density $exp(-E / T)$, or $exp(S / k)$, does not change",
    .check = check_stationary,
    .breach = "states an equilibrium that is not stationary",
    .why_not = needs_noise};

}  // namespace clausius::detail
