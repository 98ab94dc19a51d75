// S(y) >= S(x).
//
// The change itself is a poor margin: it is smallest where nothing happens. The margin divides it
// by what the system would produce along the step, by Simpson's rule on grad S . M grad S. That is
// near 1 wherever the step is accurate, and falls towards 0 as the step's error eats the
// production.
#include "clausius/convergence/trajectory.hpp"
#include "clausius/properties/detail/identities/doubts.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

template <class T>
double production(const Model<T>& model, const Vector<T>& x) {
  return std::max(
      0.0,
      converted<double>(model.entropy_gradient(x)).dot(converted<double>(model.irreversible(x))));
}

Outcome judge_change(const Trial& trial, const Model<Jet>& model, const Vector<Jet>& x,
                     const Vector<Jet>& y) {
  const Term change = (model.entropy(y) - model.entropy(x)).series()[0];
  if (!change.finite()) return Outcome::not_finite("the step leaves the domain of the entropy");
  // A real bath's entropy may be 1e23 times what a step adds, so only 2^10 roundings are allowed.
  const double noise =
      trial.precision() ? change.noise : change.noise * 0x1p10 / rounding_allowance;
  const double due = magnitude(trial.full_step()) * production(model, x);
  Outcome outcome{.resolution = due > 0 ? noise / due : 0};
  if (change.value >= -noise) return outcome;
  // The tolerance is of the changes that cancel, not of S, which has an arbitrary zero.
  const double loss = magnitude(change.value);
  outcome.floor = loss / work_of(model.entropy_gradient(x), y - x);
  return outcome.floor <= trial.options().tolerance ? outcome
                                                    : Outcome::violation("the entropy falls", loss);
}

// In each step, if the method is seen in runs.
Outcome judge_entropy(const Trial& trial, const Case& at) {
  const Model<Jet> model = trial.model(at);
  const Jet h = trial.step_size(at.h);
  Vector<Jet> x = model.initial_state();
  Outcome outcome;
  for (int n = 1; n <= trial.span() && outcome.satisfied(); ++n) {
    Vector<Jet> y = n == trial.span() ? trial.step_of(at, h) : trial.state_after(n, model, h);
    outcome += judge_change(trial, model, x, y);
    x = std::move(y);
  }
  return outcome;
}

template <class T>
double rounding_of_entropy(const Model<T>& model, const Vector<T>& x) {
  return 64 * epsilon<T> * (magnitude(model.entropy(x)) + work_of(model.entropy_gradient(x), x));
}

template <class T>
double production_ratio(const Trial& trial, const Case& at) {
  const Model<T> model(trial.system(), at.values);
  const Vector<T> x = trial.state_after(trial.span() - 1, model, coefficient<T>(at.h));
  const Vector<T> y = trial.state_after(trial.span(), model, coefficient<T>(at.h));
  const double due =
      magnitude(at.h) *
      (production(model, x) + 4 * production<T>(model, (x + y) / T(2)) + production(model, y)) / 6;
  const double coarser = trial.precision() ? 1 + trial.precision()->noise / epsilon<T> : 1;
  const double rounding =
      coarser * (rounding_of_entropy(model, x) + rounding_of_entropy(model, y)) +
      std::numeric_limits<double>::min();
  return (to_double(T(model.entropy(y) - model.entropy(x))) + rounding) / (due + rounding);
}

// Double is ten times as fast, but blind where S is large beside what a step adds.
bool double_can_see(const Trial& trial) {
  int blind = 0;
  const int count = trial.first_cases(32);
  for (int i = 0; i < count; ++i) {
    const Model<double> model(trial.system(), trial.cases()[i].values);
    const Vector<double> x = model.initial_state();
    const double due = magnitude(trial.cases()[i].h) * production(model, x);
    blind += due > 0 && rounding_of_entropy(model, x) > 1e-8 * due ? 1 : 0;
  }
  return 2 * blind <= count || trial.precision();
}

Picture entropy_picture(const Trial& trial, const Case& at) {
  const System system = trial.system().with_values(at.values);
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
  const auto ratio = double_can_see(trial) ? production_ratio<double> : production_ratio<Quad>;
  const Test test = [&](const Case& at, bool /*thorough*/) { return judge_entropy(trial, at); };
  Finding finding =
      check_and_search(trial, test, {[&](const Case& at) { return ratio(trial, at); }}, true);
  heed_fixed_state(finding, trial, test);
  constexpr double visible_loss = 1e-4;  // as narrow as the margins of right schemes get
  demand_resolution(finding, visible_loss, "the entropy that a step produces");
  if (finding.verdict != Verdict::holds) finding.margin.reset();
  if (trial.options().pictures && (!finding.counterexample || finding.counterexample->defect > 0)) {
    const auto& example = finding.counterexample;
    finding.picture = entropy_picture(trial, example ? example->at : nominal_case(trial.system()));
  }
  return finding;
}

}  // namespace

const Property entropy_property{
    .name = "entropy",
    .statement = "$S(y) >= S(x)$",
    .check = check_entropy,
    .requirement = "(ii)",
    .trivial_given = {&constant_entropy, &no_production},
    .needs = {Part::entropy},
    .is_of_runs = true,
    .why_not = [](const System& system) {
      return system.has_noise() ? "with noise, a single path may lower the entropy" : nullptr;
    }};

}  // namespace clausius::detail
