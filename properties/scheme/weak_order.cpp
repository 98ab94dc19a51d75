// The weak order is the largest p for which each moment of one step's increment is right through
// h^p. The first cases show what to expect, and the others can only lower that.
#include "clausius/properties/detail/identities/doubts.hpp"
#include "clausius/properties/detail/order/witnesses.hpp"
#include "clausius/properties/detail/search/search.hpp"
#include "clausius/properties/detail/weak/reading.hpp"

namespace clausius::detail {
namespace {

// A high order takes every cluster of draws, so it is read for more than a few only if it is
// claimed.
int deepest_order(int draws, int claimed) {
  if (draws <= few_draws) return std::clamp(claimed, 3, 4);
  return claimed > 2 && draws <= 2 * few_draws ? 3 : 2;
}

// A case takes about three expansions for each draw, and each is as long as the state.
int affordable_cases(const Trial& trial, int order) {
  const int draws = trial.system().description().draws;
  const int points = order > 2 ? static_cast<int>(std::pow(draws + 1, order)) : 3 * draws;
  const int work = trial.system().dimension() * (points + 9);
  return std::clamp((trial.precision() ? 12'000 : 100'000) / work, 2, 2'000);
}

// The lowest of the first cases. It is undecided where it is limited by what could be read.
WeakReading first_reading(const Trial& trial, int deepest) {
  WeakReading lowest{{}, deepest};
  for (int i = 0;
       i < trial.first_cases(affordable_cases(trial, 2) < 20 ? 1 : Trial::thorough_cases); ++i) {
    WeakReading reading;
    const Test test = [&](const Case& at, bool thorough) {
      return (reading = read_moments(trial, at, deepest, thorough)).outcome;
    };
    const Outcome outcome = trial.attempt(test, trial.cases()[i], true);
    if (outcome.resolution > least_visible_share && i == 0)
      lowest = {Outcome::undecided(""), deepest - 1};
    if (!outcome.satisfied() &&
        (reading.order < lowest.order || (reading.order == lowest.order && outcome.violated())))
      lowest = {outcome, reading.order};
  }
  return lowest;
}

Finding check_moments(const Trial& trial, int order) {
  const Test test = [&](const Case& at, bool thorough) {
    std::ignore = trial.step_of(at, trial.step_size(at.h));  // throws unless it is finite
    Outcome outcome = read_moments(trial, at, order, thorough).outcome;
    if (outcome.satisfied()) outcome += judge_consistency(trial, at, thorough);
    return outcome.satisfied() ? outcome += judge_smoothness(trial, at) : outcome;
  };
  const int count = affordable_cases(trial, order);
  Finding finding = trial.check(test, count, count < 20 ? 1 : Trial::thorough_cases, count / 3);
  if (count >= 20) check_edges(finding, trial, test);
  heed_fixed_state(finding, trial, test);
  note_fewer_cases(finding, trial, "weak-order");
  if (finding.verdict != Verdict::holds || finding.resolution < least_visible_share) return finding;
  return inconclusive(
      "rounding hides the term " + formula("h^" + std::to_string(order)) +
      " of a moment; try longer steps, or forces, friction and noise that are more alike in size");
}

void explain_failure(Finding& finding, const Trial& trial, int order, int claimed) {
  if (!finding.defect_order) return;  // no moment is at fault
  const int power = *finding.defect_order;
  finding.value = weak_order_before(power);
  finding.defect_order = power % 2 == 0 ? std::optional(power / 2) : std::nullopt;
  if (trial.is_replay()) return;
  const Case& drawn =
      trial.cases()[std::clamp<std::size_t>(finding.cases, 1, trial.cases().size()) - 1];
  finding.reason = "the weak order is " + std::to_string(*finding.value) + ", not " +
                   std::to_string(claimed) + ": " +
                   describe_wrong_moment(trial, finding.counterexample->at, drawn, order);
}

Finding check_weak_order(Trial& trial) {
  if (trial.has_memory()) return inconclusive("it is not decided for a method with a memory");
  const int claimed = trial.options().order.value_or(trial.scheme().order.value_or(1));
  const int deepest = deepest_order(trial.system().description().draws, claimed);
  const WeakReading first = first_reading(trial, deepest);
  bool is_bound = !first.outcome.violated();
  // A failure is shrunk on its lowest term, which a round case might lack.
  int order = is_bound || first.order >= claimed ? std::max(first.order, std::min(claimed, deepest))
                                                 : first.order + 1;
  Finding finding = check_moments(trial, order);
  if (finding.verdict == Verdict::holds && order > first.order && !is_bound)
    return inconclusive("a violation did not repeat: " + first.outcome.reason);
  while (finding.verdict != Verdict::holds && order > claimed) {
    is_bound = !finding.counterexample;
    finding = check_moments(trial, --order);
  }
  if (finding.counterexample) explain_failure(finding, trial, order, claimed);
  if (finding.verdict != Verdict::holds) return finding;
  if (order < claimed) {
    finding = inconclusive("the moments are right through " +
                           formula("h^" + std::to_string(order)) + ", and are read no further");
  } else if (trial.system().derivation().has_kinks()) {
    finding.reason = "between the kinks";
    finding.details.push_back({.key = "between_kinks",
                               .value = true,
                               .note = "the weak order is that between the kinks"});
  }
  finding.value = order;
  finding.value_is_bound = is_bound || order < claimed;
  return finding;
}

}  // namespace

const Property weak_order_property{
    .name = "weak-order",
    .statement =
        "each moment of a step's increment is right through $h^p$, with $p$ at least the claimed "
        "order",
    .check = check_weak_order,
    .trivial_given = {&no_motion},
    .is_declared = [](const Scheme&, const System& system) { return system.has_noise(); },
    .is_of_runs = true,  // so that such a method does not pass without it
    .why_not = needs_noise};

}  // namespace clausius::detail
