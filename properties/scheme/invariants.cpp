// C(y) = C(x), for each invariant that the system declares and each linear one that it has.
#include "clausius/model/invariants.hpp"

#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/identities/invariant_list.hpp"

namespace clausius::detail {
namespace {

// What the variables contribute to an invariant, over their scales.
double span_of(const System& system, const TermRow& gradient) {
  double span = 0;
  for (int i = 0; i < system.dimension(); ++i) {
    span += magnitude(gradient[i].value) * system.scales()[i];
  }
  return span;
}

Finding check_invariants(Trial& trial) {
  const InvariantList invariants(trial);
  if (invariants.entries.empty())
    return not_applicable("none is declared, and no linear one found");
  const Model<Jet> usual(trial.system(), trial.system().sample(0));
  const std::vector<double> spans = collected(
      invariant_gradients(usual, usual.initial_state()),
      [&](const TermRow& x) { return std::max(span_of(trial.system(), x), least_noise); });

  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at);
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> y = trial.step_of(at, h);
    const std::vector<Jet> changes = invariant_changes(model, x, y);
    Residuals residuals;
    for (const auto& [name, k, declared] : invariants.entries) {
      residuals.push_back({.value = changes[k],
                           .what = "the change",
                           .unit = spans[k],
                           .span = spans[k],
                           .of = name});
    }
    return residuals;
  };
  const auto gauge = [&](const Probe& at) {
    const std::vector<double> changes = invariant_changes(at.model, at.x, at.y);
    double largest = 0;
    for (const auto& entry : invariants.entries) {
      largest = std::max(largest, std::abs(changes[entry.number]) / spans[entry.number]);
    }
    return largest / coarseness(at.x, trial.system().scales());
  };
  Finding finding = check_identity(trial, identity, Friction::on, {gauge});
  invariants.report(finding, "the step keeps");
  return finding;
}

}  // namespace

const Property invariants_property{
    .name = "invariants",
    .statement = "$C(y) = C(x)$ for each declared invariant, and each linear one",
    .check = check_invariants,
    .trivial_given = {&idle_invariants},
    .is_declared = [](const Scheme&, const System& system) { return !system.invariants().empty(); },
    .is_of_runs = true};

}  // namespace clausius::detail
