// On (q, p), the Jacobian W scales the two-form: W' J W = c J, as matrices.
//
// Strong: c = exp(-gamma h). Weak: c is the same at every state, and is 1 with friction off.
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/identities/two_form.hpp"

namespace clausius::detail {
namespace {

// c, as the first pair shows it, or under constraints all of them. Advances x.
Jet factor_at(const Trial& trial, const Model<Jet>& model, Vector<Jet>& x, const Jet& h) {
  const System& system = trial.system();
  Sparse plane = unit_vectors({system.pairs().front().q, system.pairs().front().p});
  if (!system.constraints().empty()) {
    for (const auto& [q, p] : system.pairs()) plane[{q, 0}] = plane[{p, 1}] = dense_component(0, q);
    std::vector<Quad> values = model.values();
    for (int i = 0; i < x.size(); ++i) values[i] = x[i].constant();
    plane = along_manifold({system, values}, plane);
  }
  const Vector<Jet> y = trial.step(model, seeded(x, plane), h);
  x = without_slopes(y);
  return two_form(system, jacobian_of(y))[{0, 1}] / two_form(system, plane)[{0, 1}];
}

Residuals scaling_by(const Jet& factor, const Trial& trial, const Model<Jet>& model, const Jet& h,
                     const char* what) {
  const auto law = [&](const Directions& along) {
    const Vector<Jet> y = trial.step(model, seeded(model.initial_state(), along.columns), h);
    return two_form_residuals(trial.system(), along, jacobian_of(y), factor, what);
  };
  return within_pairs(trial, model, h, law);
}

Residuals strong_sense(const Trial& trial, const Case& at, const Jet& h) {
  const Model<Jet> model = trial.model(at);
  return scaling_by(exp(-model.damping() * h), trial, model, h, "$W^T J W - exp(-gamma h) J$");
}

Residuals weak_sense(const Trial& trial, const Case& at, const Jet& h) {
  const Model<Jet> model = trial.model(at);
  Case other = at;
  std::copy_n(trial.system().sample(0).begin(), trial.system().dimension(), other.values.begin());
  Vector<Jet> elsewhere = trial.model(other).initial_state();
  Residuals residuals = scaling_by(factor_at(trial, model, elsewhere, h), trial, model, h,
                                   "$W^T J W - c J$, with $c$ from another state,");
  std::ranges::move(scaling_by(1, trial, trial.model(at, 0), h, "with friction off, $W^T J W - J$"),
                    std::back_inserter(residuals));
  return residuals;
}

double strong_gauge(const Probe& at) {
  return two_form_defect(at, std::exp(-at.model.damping() * at.h));
}

double weak_gauge(const Probe& at) {
  const Case here{at.h, at.model.values()};
  Case other = here;
  std::copy_n(at.trial.system().sample(0).begin(), at.x.size(), other.values.begin());
  const TwoFormReading there = read_two_form({at.trial, other, Friction::on});
  return two_form_defect(at, there.after / there.before) +
         two_form_defect({at.trial, here, Friction::off}, 1);
}

// -log(c) / t over the first `steps` steps of the nominal case.
std::vector<std::array<double, 2>> mean_decay(const Trial& trial, int steps) {
  std::vector<std::array<double, 2>> curve;
  const Test run = [&](const Case& at, bool /*thorough*/) {
    const Model<Jet> model = trial.model(at);
    Vector<Jet> x = model.initial_state();
    Quad logarithm = 0;
    for (int n = 1; n <= steps; ++n) {
      logarithm -= log(factor_at(trial, model, x, trial.step_size(at.h)).constant());
      if (!isfinite(logarithm)) break;
      curve.push_back({to_double(n * at.h), to_double(logarithm / (n * at.h))});
    }
    return Outcome{};
  };
  std::ignore = trial.attempt(run, nominal_case(trial.system()), false);
  return curve;
}

Finding check_conformal(Trial& trial) {
  if (!trial.system().damped()) return not_applicable("the system declares no damping rate");
  const Identity strong = std::bind_front(strong_sense, std::cref(trial));
  const Identity weak = std::bind_front(weak_sense, std::cref(trial));
  Finding finding;
  // Most schemes that are not strong show it at once, and no counterexample is wanted for that.
  const Test glance = [&](const Case& at, bool /*thorough*/) {
    return trial.judge(strong(at, trial.step_size(at.h)));
  };
  const bool may_be_strong = trial.attempt(glance, trial.cases().front(), false).relative < 1e-6;
  if (may_be_strong) finding = check_identity(trial, strong, Friction::on, {strong_gauge, 2});
  finding.sense = "strong";
  if (!may_be_strong || finding.verdict == Verdict::fails) {
    finding = check_identity(trial, weak, Friction::on, {weak_gauge, 7});
    finding.sense = "weak";
  }
  if (finding.verdict != Verdict::holds) finding.sense.clear();

  auto decay = mean_decay(trial, trial.options().pictures ? 80 : 1);
  if (decay.empty()) return finding;
  finding.decay_rate = decay.front()[1];
  const double gamma = Model<double>(trial.system()).damping();
  if (trial.options().pictures && gamma != 0) {
    for (auto& [time, rate] : decay) rate /= gamma;
    finding.picture = {
        "The mean decay rate of the two-form along a run from the nominal values. "
        "It is constant if the property holds, and 1 in the strong sense.",
        "time", "decay rate / gamma", false, std::move(decay)};
  }
  return finding;
}

}  // namespace

const Property conformal_property{"conformal",
                                  "the two-form decays by a constant factor: $W^T J W = c J$",
                                  check_conformal,
                                  "",
                                  {&no_motion}};

}  // namespace clausius::detail
