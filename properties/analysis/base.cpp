// The order and the symmetry of a composition's base. Neither is taken from a declaration.
#include "clausius/catalogue.hpp"
#include "clausius/properties/analysis/prover.hpp"
#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail::proof {
namespace {

Base proved_base(const Scheme& scheme, AnalysisOptions options) {
  options.find_suspects = false;
  const Analysis analysis = analyse(scheme, options);
  const ProvedOrder* timed = analysis.find("order_with_time");
  const ProvedOrder& order = timed != nullptr ? *timed : analysis.orders.front();
  Base base{order.value, analysis.symmetric.value_or(false) ? highest_order + 1 : 0};
  if (order.is_bound || !analysis.symmetric) base.doubt = "the base's error is not known in full";
  if (analysis.symplectic.value_or(false)) base.symplectic = true;
  base.notes = analysis.notes;
  return base;
}

Base measured_base(const Scheme& scheme, const System& system, double tolerance) {
  const Options options{.cases = 1, .tolerance = tolerance};
  const Workers workers(1);
  Trial trial(&scheme, system, options, workers);
  const bool frictionless = system.has(Part::friction) && trial.ignores_friction(trial.full_step());
  const LocalOrder order = trial.inapplicable().empty()
                               ? trial.local_order(frictionless ? Friction::off : Friction::on)
                               : LocalOrder{0, true, trial.inapplicable()};
  if (!order.trouble.empty())
    return {.doubt = "the base cannot be measured on " + system.name() + ": " + order.trouble};

  // A step there and back leaves twice the lowest even term of the error.
  const Identity there_and_back = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at);
    const Vector<Jet> x = model.initial_state();
    Residuals residuals;
    add_components(residuals, system, trial.step(model, trial.step(model, x, h), -h) - x, "");
    return residuals;
  };
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return trial.leading_term(there_and_back, at, at.h, usual_power);
  };
  Base base{order.value, highest_order + 1};
  if (order.is_bound) base.doubt = "no error of the base was seen";
  for (int k = 0; k < Trial::thorough_cases; ++k) {
    const Outcome outcome = trial.attempt(test, {trial.full_step(), system.sample(k)}, true);
    if (outcome.satisfied()) continue;
    base.asymmetry = std::min(base.asymmetry, outcome.power.value_or(0));
    if (!outcome.power) base.doubt = "the base's symmetry is not known: " + outcome.reason;
  }
  base.notes = {"The base has no coefficients, so it was measured on " + system.name() +
                ", where it has order " + std::to_string(base.order) + " and is " +
                (base.is_symmetric() ? "symmetric" : "not symmetric") +
                ". The order stands wherever that is so"};
  if (frictionless)
    base.notes.emplace_back("The base ignores friction, so the order is for systems without it");
  return base;
}

}  // namespace

Base base_of(const Scheme& base, const AnalysisOptions& options) {
  const System& system =
      options.system != nullptr ? *options.system : built_in().system("pendulum");
  Base found = base.coefficients ? proved_base(base, options)
                                 : measured_base(base, system, options.tolerance);
  if (found.order == 0 && found.doubt.empty()) found.doubt = "the base has order 0";
  return found;
}

}  // namespace clausius::detail::proof
