// The order is the largest p for which the step and the exact flow agree through h^p. The
// expansions of the cases give p. If that meets the claim, each further witness is heard:
//
//   the steps themselves   at their own h, and in a run, they are what was expanded
//   other states           at which the expansion has no lower term
//   a program's noise      which would have let a lower term show
//   the global error       which falls as h^p
//
// It fails if a witness has a counterexample, and holds only if none has a doubt. A method with a
// memory has no step to expand, and is judged on runs.
#include "clausius/properties/detail/order/witnesses.hpp"

namespace clausius::detail {
namespace {

Finding doubt_if(bool is_doubtful, const std::string& why) {
  Finding finding = inconclusive(why);
  if (!is_doubtful) finding.verdict = Verdict::holds;
  return finding;
}

Finding hear_steps(const Trial& trial, int order) {
  return check_for_order(trial, order, [&](const Case& at, bool thorough) {
    Outcome outcome = judge_consistency(trial, at, thorough);
    return outcome.violated() ? outcome : outcome += judge_drawn_step(trial, at, order);
  });
}

Finding hear_other_states(const LocalOrder& generic, int claimed) {
  return doubt_if(generic.trouble.empty() && !generic.is_bound && generic.value < claimed,
                  "these cases are too special to show it, but elsewhere the order is " +
                      std::to_string(generic.value));
}

Finding hear_noise(const Trial& trial, const Finding& expanded) {
  constexpr double least_visible_term = 1e-2;  // beside its neighbours
  const bool is_hidden =
      expanded.value_is_bound || !(expanded.resolution.value_or(0) < least_visible_term);
  return doubt_if(
      trial.precision() && is_hidden,
      "the program's noise hides the leading term of its error; try a system with longer steps");
}

// Across kinks a run has a lower order, whatever the scheme.
Finding hear_global_error(const Trial& trial, const Finding& expanded, int claimed) {
  return doubt_if(
      falls_short(expanded.observed, claimed) && !trial.system().derivation().has_kinks(),
      "the expansion has the claimed order, but the global error does not");
}

Finding order_of_steps(Trial& trial, int claimed) {
  Finding expanded = expanded_order(trial, claimed);
  if (!trial.is_replay()) observe_order(expanded, trial, claimed);
  if (expanded.verdict != Verdict::holds) return expanded;

  Finding verdict = expanded;
  for (const Finding& witness :
       {hear_other_states(trial.local_order(Friction::on), claimed), hear_noise(trial, expanded),
        hear_steps(trial, *expanded.value), hear_global_error(trial, expanded, claimed)}) {
    verdict = graver(verdict, witness);
  }
  verdict.observed = expanded.observed;
  verdict.picture = expanded.picture;
  return verdict;
}

Finding check_order(Trial& trial) {
  const int claimed = trial.options().order.value_or(trial.scheme().order.value_or(1));
  Finding finding =
      trial.has_memory() ? order_of_runs(trial, claimed) : order_of_steps(trial, claimed);
  if (finding.verdict == Verdict::holds || trial.is_replay()) return finding;
  if (trial.system().description().draws > 0) {
    finding.reason += "; the step takes draws, and the system has no noise";
    return finding;
  }
  const auto& example = finding.counterexample;
  const std::string jump = describe_jump(trial, example ? example->at : trial.cases().front());
  if (!jump.empty() && finding.value == 0) finding.reason = "the step does not follow the system";
  finding.reason += jump;
  return finding;
}

}  // namespace

const Property order_property{
    .name = "order",
    .statement = "the local error is $O(h^(p+1))$, with $p$ at least the claimed order",
    .check = check_order,
    .trivial_given = {&no_motion},
    .is_of_runs = true,
    .why_not = [](const System& system) {
      return system.has_noise() ? "with noise, weak-order takes its place" : nullptr;
    }};

}  // namespace clausius::detail
