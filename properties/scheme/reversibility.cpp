// With friction off, and R the reversal of the momenta: R step R step x = x. Unlike symmetry, this
// takes no step back. The two agree for a step that commutes with R as the flow does.
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/identities/round_trip.hpp"

namespace clausius::detail {
namespace {

template <class T>
Vector<T> reversed(const System& system, Vector<T> x) {
  for (const Pair& pair : system.pairs()) x[pair.p] = -x[pair.p];
  return x;
}

bool is_even(const Model<Jet>& model, const Vector<Jet>& x) {
  return is_rounding(model.energy(reversed(model.system(), x)) - model.energy(x));
}

bool has_even_energy(const Trial& trial) {
  const auto in_case = [&](const Case& at) {
    const Model<Jet> model(trial.system(), at.values);
    return is_even(model, model.initial_state());
  };
  const auto in_sample = [&](int k) { return in_case({0, trial.system().sample(k)}); };
  return in_sample(0) && in_sample(1) && std::ranges::all_of(trial.cases(), in_case);
}

Finding check_reversibility(Trial& trial) {
  const System& system = trial.system();
  if (system.pairs().empty()) return not_applicable("the system has no canonical pairs");
  if (!has_even_energy(trial)) return not_applicable(marked("$E$ is not even in the momenta"));
  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at, 0);
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> turned = reversed(system, trial.step(model, x, h));
    return round_trip_residuals(
        trial, model, turned, reversed(system, trial.step(model, turned, h)) - x,
        "with friction off, the error of a step and one with the momenta reversed");
  };
  const auto gauge = [&](const Probe& at) {
    const Vector<double> back = reversed(system, at.step(reversed(system, at.y)));
    return (back - at.x).cwiseQuotient(at.sizes()).norm();
  };
  return check_identity(trial, identity, Friction::off, {gauge});
}

}  // namespace

const Property reversibility_property{
    .name = "reversibility",
    .statement = "with friction off, a step with the momenta reversed retraces a step",
    .check = check_reversibility,
    .trivial_given = {&no_reversible_motion},
    .needs = {Part::poisson},
    .is_declared = [](const Scheme&, const System&) { return false; }};

}  // namespace clausius::detail
