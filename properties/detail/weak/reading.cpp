#include "clausius/properties/detail/weak/reading.hpp"

#include <span>

#include "clausius/properties/detail/identities/directions.hpp"
#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {
namespace {

// A term counts as seen if the noise is below the first share of it, or below the second of the
// largest term of its moment.
constexpr double visible_of_term = 1e-3;
constexpr double visible_of_moment = 1e-6;
// Up to so many variables are also taken one by one, lest the noise of one hide another.
constexpr int few_variables = 6;

// The noise of the term t^power, over what it must be below.
double obscurity(const Jet& error, int power) {
  double largest = 0;
  for (const Term& term : error.series().terms()) {
    if (!term.is_noise() || term.size > 16 * term.noise) largest = std::max(largest, term.size);
  }
  const Term term = error.series()[power];
  const double size =
      std::max(term.size, (largest > 0 ? largest : 1) * visible_of_moment / visible_of_term);
  return term.noise / size;
}

}  // namespace

Vector<Jet> covector(const System& system, int i) {
  Vector<Jet> u(system.dimension());
  for (int j = 0; j < u.size(); ++j)
    u[j] = (i < 0 ? dense_component(-i, j) : i == j ? 1 : 0) / system.scales()[j];
  return u;
}

WeakReading read_moments(const Trial& trial, const Case& at, int order, bool thorough) {
  const System& system = trial.system();
  StepMoments moments(trial, at, std::max(order, 2));
  Residuals errors;
  std::vector<Jet> means_and_variances;
  for (int i = -2; i < (system.dimension() <= few_variables ? system.dimension() : 0); ++i) {
    const Vector<Jet> u = covector(system, i);
    const Cumulants exact = moments.exact(u);
    for (int r = 0; const Jet& found : moments.of_step(u)) {
      errors.push_back({found - exact[r], "the error of a moment"});
      if (r++ < 2) means_and_variances.push_back(errors.back().value);
    }
  }
  const int wanted = 2 * order + 1;
  if (const Outcome first = trial.judge(errors, 1); first.status == Outcome::Status::undecided)
    return {first};

  const int draws = system.description().draws;
  const Draw own =
      collected(std::span(at.values).last(draws), [](const Quad& x) -> Quad { return x / 3; });
  const int regular =
      moments.increments().polynomial_through(thorough ? generic_draws(draws) : own);
  WeakReading reading{trial.judge(errors, std::min(wanted, regular)), order};
  Outcome& outcome = reading.outcome;
  if (!outcome.satisfied() && trial.is_at_kink(at.values))
    return {Outcome::excused("it starts on a kink"), order};
  if (outcome.violated()) {
    const int power = outcome.power.value_or(0);
    outcome.defect *= std::pow(magnitude(at.h / moments.increments().step()), power / 2.0);
    return {outcome, weak_order_before(power)};
  }
  if (!outcome.satisfied()) return {outcome};
  if (regular < wanted) {
    reading = {
        Outcome::undecided("the terms of the step are not the usual polynomials in its draws, so "
                           "no rule is exact; does it clip them, make other random numbers of "
                           "them, or reject steps?"),
        weak_order_before(regular + 1)};
  }
  double resolution = 0;
  for (int k = 1; trial.precision() && k <= reading.order; ++k) {
    for (const Jet& error : means_and_variances)
      resolution = std::max(resolution, obscurity(error, 2 * k));
    if (resolution > visible_of_term) {
      return {Outcome::undecided("the program's rounding hides the term " +
                                 formula("h^" + std::to_string(k)) +
                                 " of a moment; try a system with longer steps"),
              k - 1};
    }
  }
  outcome.resolution = resolution;
  return reading;
}

// Eighth differences of a smooth curve fall 256-fold as the roughest stretch is halved. At a kink
// they only halve.
Outcome judge_smoothness(const Trial& trial, const Case& at) {
  constexpr int points = 17;
  constexpr int order = 8;
  constexpr int halvings = 9;
  constexpr double least_roughness = 1e-8;  // a series that takes over for small h leaves less
  const Probe probe(trial, at, Friction::on);
  double from = 0.0625;
  double width = 1 - from;
  const double noise = trial.precision() ? trial.precision()->noise_at(probe.h * from * from) : 0;
  const double visible = std::max(least_roughness, 4096 * noise) * probe.size_of(probe.sizes());
  for (int round = 0; round < halvings; ++round, width /= 2) {
    std::vector<Vector<double>> curve;
    for (int k = 0; k < points; ++k)
      curve.push_back(probe.step(probe.x, std::pow(from + width * k / (points - 1), 2)));
    if (!std::ranges::all_of(curve, all_finite<Vector<double>>))
      return Outcome::undecided("a step is not finite");
    for (int pass = 0; pass < order; ++pass, curve.pop_back()) {
      for (std::size_t k = 0; k + 1 < curve.size(); ++k) curve[k] -= curve[k + 1];
    }
    const auto roughest =
        std::ranges::max_element(curve, {}, [&](const auto& x) { return probe.size_of(x); });
    if (probe.size_of(*roughest) <= visible) return {};
    from += width * static_cast<double>(roughest - curve.begin()) / (points - 1);
  }
  if (trial.system().derivation().has_kinks()) return {};
  return Outcome::suspect(
      marked("the step is not smooth in $h$, so its expansion may not speak for it; does "
             "it branch on $h$, cap something, or reject steps?"));
}

}  // namespace clausius::detail
