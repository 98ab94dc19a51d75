// M~ grad E~ = 0, as the step itself shows it: the part of E~(y) - E~(x) that is linear in the
// friction scale vanishes through h^(r+1).
//
// A declared M~ must also be a friction matrix, annihilate grad E~, and be the one that the step
// uses. With L set to zero only the irreversible part is left, and to first order in the friction
// it must move the state by h M~ grad S.
#include "clausius/properties/detail/identities/directions.hpp"
#include "clausius/properties/detail/modified_energy/energy_balance.hpp"
#include "clausius/properties/detail/modified_energy/friction_use.hpp"
#include "clausius/properties/detail/residuals/definiteness.hpp"

namespace clausius::detail {
namespace {

Outcome judge_declared_matrix(const Trial& trial, const Case& at, const Quad& h) {
  const Scheme& scheme = trial.scheme();
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> x = model.initial_state();
  const Sparse friction = trial.declared_friction(model, x, h);
  Residuals residuals = asymmetry(friction, 1, "for the declared friction, $M~ - M~^T$");
  if (scheme.declared_energy) {
    const auto energy = [&](const Vector<Jet>& y) { return scheme.declared_energy(model, y, h); };
    std::ranges::move(gradient_residuals(trial, Vector<Jet>(x.size()), friction, energy, x, h,
                                         "as declared, $M~ grad E~$"),
                      std::back_inserter(residuals));
  }
  Outcome outcome = trial.judge(residuals);
  return outcome += judge_semidefinite(trial.system(), friction, "the declared friction",
                                       trial.options().tolerance);
}

Outcome judge_declared_use(const Trial& trial, const Case& at, int through) {
  bool moves = false;
  const Identity identity = [&](const Case& where, const Jet& h) {
    const Model<Jet> slight = trial.model(where, Jet::first_order()).frozen();
    const Model<Jet> model = trial.model(where).frozen();
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> y = trial.step(slight, x, h);
    Residuals residuals;
    add_components(residuals, trial.system(), without_slopes(y) - x, "");
    moves = trial.judge(residuals, through).violated();
    residuals.clear();
    if (moves) return residuals;
    const Vector<Jet> due =
        product(trial.declared_friction(model, x, h), model.entropy_gradient(x));
    add_components(
        residuals, trial.system(), slopes_along(y, 0) - h * due,
        "the step does not use the declared friction: its irreversible part less $h M~ grad S$");
    return residuals;
  };
  Outcome outcome = trial.expand(identity, at, at.h, through);
  if (!moves) return outcome;
  return Outcome::undecided(
      std::string("the use of the declared friction cannot be checked, because ") +
      own_reversible_part);
}

Finding check_degeneracy(Trial& trial) {
  if (!trial.scheme().declared_friction) return check_balance(trial, Balance::linear);
  return check_balance(trial, Balance::linear, [&](const Case& at, int through) {
    Outcome outcome = judge_declared_matrix(trial, at, at.h);
    // At a small step, a fault of high order in h would pass for a floor.
    if (outcome.satisfied() && at.h < trial.full_step() / 64) {
      outcome += judge_declared_matrix(trial, at, trial.full_step());
    }
    return outcome.violated() ? outcome : outcome += judge_declared_use(trial, at, through);
  });
}

}  // namespace

const Property degeneracy_property{
    .name = "degeneracy",
    .statement = "the friction that the step uses conserves its modified energy",
    .check = check_degeneracy,
    .requirement = "(iii)",
    .trivial_given = {&no_dissipation, &idle_energy},
    .needs = {Part::friction},
    .why_not = needs_no_noise};

}  // namespace clausius::detail
