// S(y) >= S(x).
//
// The change itself is a poor margin: it is smallest where nothing happens. The margin divides it
// by what the system would produce along the step, by Simpson's rule on grad S . M grad S. That is
// near 1 wherever the step is accurate, and falls towards 0 as the step's error eats the
// production.
#include "clausius/convergence/trajectory.hpp"
#include "clausius/properties/detail/search.hpp"

namespace clausius::detail {
namespace {

Outcome judge_entropy(const Trial& trial, const Case& at) {
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> x = model.initial_state();
  const Vector<Jet> y = trial.step(model, x, trial.step_size(at.h));
  const Term change = (model.entropy(y) - model.entropy(x)).series()[0];
  if (!change.finite()) return Outcome::not_finite("the step leaves the domain of the entropy");
  if (change.value >= -change.noise) return {};
  // The tolerance is of the changes that cancel, not of S, which has an arbitrary zero.
  const double cancelling = converted<double>(model.entropy_gradient(x))
                                .cwiseAbs()
                                .dot(converted<double>(y - x).cwiseAbs());
  const double loss = magnitude(change.value);
  if (loss <= trial.options().tolerance * cancelling) return {.floor = loss / cancelling};
  return Outcome::violation("the entropy falls", loss);
}

double production_ratio(const Trial& trial, const Case& at) {
  const Model<double> model(trial.system(), at.values);
  const double h = to_double(at.h);
  const Vector<double> x = model.initial_state();
  Vector<double> y = x;
  trial.scheme().step(model, y, h);
  const auto production = [&](const Vector<double>& z) {
    return std::max(0.0, model.entropy_gradient(z).dot(model.irreversible(z)));
  };
  const double due = h * (production(x) + 4 * production((x + y) / 2) + production(y)) / 6;
  const double before = model.entropy(x);
  const double noise =
      64 * (trial.precision() ? trial.precision()->noise : 0) + 64 * epsilon<double>;
  const double size =
      std::abs(before) + model.entropy_gradient(x).cwiseAbs().dot(x.cwiseAbs() + y.cwiseAbs());
  const double rounding = std::max(noise * size, std::numeric_limits<double>::min());
  return (model.entropy(y) - before + rounding) / (due + rounding);
}

Picture entropy_picture(const Trial& trial, const Case& at) {
  System system = trial.system();
  for (std::size_t i = 0; i < at.values.size(); ++i) {
    system = system.with(system.coordinates()[i].name, at.values[i]);
  }
  Picture picture{"Entropy along a run, from the counterexample or else from the nominal values.",
                  "time", "S(t) - S(0)"};
  try {
    Trajectory run(trial.scheme(), system, at.h, Arithmetic::quad_precision);
    const Quad start = run.observation().entropy;
    for (int n = 0; n <= 40; ++n, run.advance()) {
      picture.points.push_back({to_double(n * at.h), to_double(run.observation().entropy - start)});
    }
  } catch (const Breakdown&) {
    picture.caption += " A curve ends where its run breaks down.";
  }
  return picture;
}

Finding check_entropy(Trial& trial) {
  Finding finding = check_and_search(
      trial, [&](const Case& at, bool /*thorough*/) { return judge_entropy(trial, at); },
      {[&](const Case& at) { return production_ratio(trial, at); }}, true);
  trial.heed_noise(finding, Friction::on);
  if (finding.verdict != Verdict::holds) finding.margin.reset();
  if (trial.options().pictures && (!finding.counterexample || finding.counterexample->defect > 0)) {
    const auto& example = finding.counterexample;
    finding.picture = entropy_picture(trial, example ? example->at : nominal_case(trial.system()));
  }
  return finding;
}

}  // namespace

const Property entropy_property{"entropy", "S(y) >= S(x)", check_entropy, "(ii)"};

}  // namespace clausius::detail
