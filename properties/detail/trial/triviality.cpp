#include "clausius/properties/detail/trial/triviality.hpp"

#include "clausius/model/samples.hpp"
#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {
namespace {

template <Quantity quantity>
Vector<Jet> value_of(const Model<Jet>& model, const Vector<Jet>& x) {
  return model.evaluate(quantity, x);
}

// Slopes would miss a formula that is constant on each branch.
template <Quantity quantity>
Vector<Jet> change_of(const Model<Jet>& model, const Vector<Jet>& x) {
  const Vector<Jet> elsewhere = probe_of(model.system(), 0).initial_state();
  return model.evaluate(quantity, x) -
         Model<Jet>(model.system(), model.values()).evaluate(quantity, elsewhere);
}

Vector<Jet> unless_pairs(const Model<Jet>& model, const Vector<Jet>& /*x*/) {
  return Vector<Jet>::Ones(model.pairs().empty() ? 1 : 0);
}

Vector<Jet> unless_factors(const Model<Jet>& model, const Vector<Jet>& /*x*/) {
  return Vector<Jet>::Ones(model.system().derivation().has_factors() ? 0 : 1);
}

// With no friction, a step can still lower an entropy that is curved along the motion.
Vector<Jet> production_and_curvature(const Model<Jet>& model, const Vector<Jet>& x) {
  const Vector<Jet> rate = model.field(x);
  Vector<Jet> moving = x;
  for (int i = 0; i < x.size(); ++i) moving[i] = x[i].seeded(0, rate[i]);
  Vector<Jet> both(2 * x.size());
  both << model.irreversible(x), slopes_along(model.entropy_gradient(moving), 0);
  return both;
}

Vector<Jet> changes_of_energy(const Model<Jet>& model, const Vector<Jet>& x) {
  return model.energy_gradient(x).cwiseProduct(motion_of(model, x));
}

}  // namespace

Vector<Jet> motion_of(const Model<Jet>& model, const Vector<Jet>& x) {
  Vector<Jet> sizes = model.evaluate(Quantity::field, x);
  for (const Vector<Jet>& g : model.noise(x)) sizes = sizes.cwiseAbs() + g.cwiseAbs();
  return sizes;
}

const Absence no_motion{"nothing moves", motion_of};
const Absence no_poisson_matrix{"$L$ is zero", value_of<Quantity::poisson>};
const Absence constant_poisson{"$L$ is constant", change_of<Quantity::poisson>};
const Absence given_as_pairs{"$L$ is given by canonical pairs", unless_pairs, true};
const Absence no_reversible_motion{"with friction off, nothing moves",
                                   value_of<Quantity::reversible>};
const Absence no_friction_matrix{"$M$ is zero", value_of<Quantity::friction>};
const Absence given_as_factors{"$M$ is given as a sum of squares", unless_factors, true};
const Absence no_production{"the system produces no entropy", production_and_curvature};
const Absence no_dissipation{"the friction moves nothing", value_of<Quantity::irreversible>};
const Absence constant_entropy{"$S$ is constant", change_of<Quantity::entropy>};
const Absence idle_energy{"$E$ depends on nothing that moves", changes_of_energy};

const char* absence_in(const Trial& trial, const Absence& absence) {
  const auto vanishes = [](const Absence& which, const Model<Jet>& model) {
    return std::ranges::all_of(which.witness(model, model.initial_state()), is_rounding);
  };
  const auto in_every_case = [&](const Absence& which) {
    return std::ranges::all_of(trial.cases(), [&](const Case& at) {
      return vanishes(which, {trial.system(), at.values});
    });
  };
  if (!in_every_case(absence)) return nullptr;
  if (in_every_case(no_motion)) return "nothing moves in these cases";
  const auto on_probe = [&](const Model<Jet>& model, const Vector<Jet>& /*x*/) {
    return vanishes(absence, model);
  };
  return holds_throughout(trial.system(), on_probe) ? absence.words : nullptr;
}

}  // namespace clausius::detail
