// What is certified must be what ships. The properties examine single steps on jets; a production
// run takes many steps in double, perhaps through a stepper that reuses its work.
#include "clausius/properties/detail/order/witnesses.hpp"

namespace clausius::detail {
namespace {

// `allowed` is each component's rounding in quad; the tolerance and coarser arithmetic add to it.
template <class T, class U>
Outcome compare_states(const Trial& trial, const Vector<T>& found, const Vector<U>& due,
                       const Vector<double>& rounding, const std::string& what) {
  const double coarseness = epsilon<T> / epsilon<Quad>;
  for (int i = 0; i < due.size(); ++i) {
    const double size = std::max(magnitude(due[i]), trial.system().scales()[i]);
    const double allowed =
        coarseness * std::max(rounding[i], unit_noise * size) + trial.options().tolerance * size;
    const double difference = magnitude(Quad(found[i]) - Quad(due[i]));
    if (!(difference <= allowed)) return Outcome::violation(what, difference);
  }
  return {};
}

// Each step of the stepper is compared from the same state, so chaos does not come into it.
template <class T>
Outcome judge_run(const Trial& trial, const Case& at, int steps, const Vector<Quad>& first,
                  const Vector<double>& rounding) {
  const Model<T> model(trial.system(), at.values);
  const T h = coefficient<T>(at.h);
  Vector<T> x = model.initial_state();
  const Scheme::Stepper<T> advance = trial.scheme().stepper(model, x, h);
  advance(x);
  const std::string arithmetic = std::same_as<T, double> ? "double" : "quad";
  Outcome outcome =
      compare_states(trial, model.nearest_image(x, converted<double>(first)), first, rounding,
                     "a run in " + arithmetic + " does not take the step that was examined");
  const Vector<double>& scales = trial.system().scales();
  for (int n = 2; n <= steps && outcome.satisfied(); ++n) {
    Vector<T> plain = x;
    try {
      trial.scheme().step(model, plain, h);
    } catch (const std::exception&) {
      break;  // the run has left the ranges
    }
    if (!(converted<double>(plain - x).cwiseQuotient(scales).norm() < 100)) break;
    advance(x);
    plain = model.nearest_image(plain, converted<double>(x));
    outcome = compare_states(trial, x, plain, rounding,
                             "step " + std::to_string(n) + " of a run differs from a single step");
  }
  return outcome;
}

// A program has shown no memory at a few states, but may have one on the branch of this case.
Outcome judge_program_run(const Trial& trial, const Case& at) {
  const Model<Jet> model = trial.model(at);
  const Jet h = trial.step_size(at.h);
  const Vector<Jet> whole = trial.state_after(Trial::run_length, model, h);
  const Vector<Jet> before = trial.state_after(Trial::run_length - 1, model, h);
  if (!all_finite(whole)) return {};
  Residuals residuals;
  add_components(
      residuals, trial.system(),
      model.nearest_image(trial.step(model, before, h), converted<double>(whole)) - whole, "");
  if (!trial.judge(residuals).violated()) return {};
  return Outcome::undecided(
      "a step of a run differs from a single step, though in most runs none does");
}

}  // namespace

Outcome judge_consistency(const Trial& trial, const Case& at, bool thorough) {
  if (trial.scheme().outside)
    return trial.scheme().run_of ? judge_program_run(trial, at) : Outcome{};
  const Vector<Jet> y = trial.step_of(at, at.h);
  Vector<Quad> first(y.size());
  Vector<double> rounding(y.size());
  for (int i = 0; i < y.size(); ++i) {
    first[i] = y[i].constant();
    rounding[i] = y[i].series()[0].noise;
  }
  Outcome outcome = judge_run<double>(trial, at, thorough ? 256 : 4, first, rounding);
  if (outcome.satisfied())
    outcome += judge_run<Quad>(trial, at, thorough ? 16 : 1, first, rounding);
  return outcome;
}

}  // namespace clausius::detail
