#include "clausius/properties/detail/identities/doubts.hpp"

#include <span>

#include "clausius/ranges/domain.hpp"

namespace clausius::detail {

// A scheme that does not keep a structure breaks it by about as much as it errs. So the structure
// is only vouched for if a defect of this share of the error would have shown. A larger error than
// `gross_error` of the scales makes that no easier.
constexpr double visible_share = 1e-3;
constexpr double gross_error = 1e-2;
// No defect is seen under so many noises: each of its two sides is allowed eight.
constexpr double least_noises = 16;

void heed_noise(Finding& finding, const Trial& trial, Friction friction) {
  if (!trial.precision() || finding.verdict != Verdict::holds) return;
  const double resolution =
      std::max(finding.resolution.value_or(0), least_noises * trial.precision()->noise);
  finding.resolution = resolution;
  if (trial.system().has_noise()) friction = Friction::off;  // noise is no error
  if (absence_in(trial, no_reversible_motion) != nullptr) friction = Friction::on;
  double error = 0;
  const Test measure = [&](const Case& at, bool /*thorough*/) {
    for (const Residual& residual : trial.local_error(at, trial.step_size(at.h), friction)) {
      const Term term = residual.value.series()[0];
      if (!term.vanishes(0)) error = std::max(error, magnitude(term.value) / residual.unit);
    }
    return Outcome{};
  };
  for (int i = 0; i < trial.first_cases(32); ++i) {
    std::ignore = trial.attempt(
        measure, {trial.system().description().steps.high, trial.cases()[i].values}, false);
  }
  demand_resolution(finding, visible_share * std::min(error, gross_error), "the error of its step");
}

void heed_fixed_state(Finding& finding, const Trial& trial, const Test& test) {
  const System& system = trial.system();
  const auto state = std::span(system.coordinates()).first(system.dimension());
  if (std::ranges::none_of(state, &Interval::is_point, &Coordinate::range)) return;
  for (int k = 0; k < Trial::thorough_cases && finding.verdict == Verdict::holds; ++k) {
    const Case at{system.description().steps.high, system.sample(k)};
    if (!is_finite_at(system, at)) continue;
    const Outcome outcome = trial.attempt(test, at, false);
    if (!outcome.shows_breach()) continue;
    finding = inconclusive("the cases satisfy it only because a state variable is fixed: " +
                           outcome.reason + " at " + describe(system, at));
  }
}

void note_fewer_cases(Finding& finding, const Trial& trial, const std::string& property) {
  if (finding.verdict != Verdict::holds || finding.cases >= trial.options().cases) return;
  finding.details.push_back({.key = "fewer_cases",
                             .value = true,
                             .note = property + " takes only the first " +
                                     std::to_string(finding.cases) +
                                     " of the cases, since each is dear"});
}

void demand_resolution(Finding& finding, double needed, const char* of_what) {
  if (finding.verdict != Verdict::holds || finding.resolution.value_or(0) <= needed) return;
  finding.verdict = Verdict::inconclusive;
  finding.reason = std::string("no violation was seen, but the noise is too large beside ") +
                   of_what + " to rule one out";
}

}  // namespace clausius::detail
