// E(y) = E(x). No scheme that keeps the Poisson structure has this on a general system.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_energy(Trial& trial) {
  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at);
    const Vector<Jet> x = model.initial_state();
    const Vector<double> motion = magnitude(trial.full_step()) * converted<double>(model.field(x));
    return Residuals{{.value = model.energy(trial.step_of(at, h)) - model.energy(x),
                      .what = "$E(y) - E(x)$",
                      .span = work_of(model.energy_gradient(x), motion)}};
  };
  const auto gauge = [](const Probe& at) {
    return at.relative_change(at.model.energy(at.x), at.model.energy(at.y),
                              at.model.energy_gradient(at.x));
  };
  return check_identity(trial, identity, Friction::on, {gauge});
}

}  // namespace

const Property energy_property{.name = "energy",
                               .statement = "$E(y) = E(x)$",
                               .check = check_energy,
                               .trivial_given = {&idle_energy},
                               .needs = {Part::energy},
                               .is_of_runs = true,
                               .why_not = needs_isolation};

}  // namespace clausius::detail
