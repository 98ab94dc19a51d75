// The order that the expansions of the cases show. There is no slope to fit.
#include "clausius/properties/detail/order/witnesses.hpp"

#include "clausius/properties/detail/search/gauge.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// The local error over h^(p+1) tends to a limit as h shrinks. Its first change is smaller than that
// limit, unless the whole step is on another branch. Each further one is smaller than the last,
// unless there is a lower term.
double order_gauge(const Probe& at, int order) {
  const auto scaled_error = [&](double share) -> Vector<double> {
    const Vector<double> end = share == 1 ? at.y : at.step(at.x, share);
    const Vector<double> error = end - at.model.exact_flow(at.x, share * at.h);
    return error.cwiseQuotient(at.sizes()) / std::pow(share, order + 1);
  };
  Vector<double> longer = scaled_error(1);
  std::optional<double> allowed;
  double excess = 0;
  for (const double share : {0x1p-3, 0x1p-6, 0x1p-9}) {
    const Vector<double> shorter = scaled_error(share);
    const double change = (shorter - longer).norm();
    if (std::isnan(change)) return change;
    excess =
        std::max(excess, (change - allowed.value_or(shorter.norm())) * std::pow(share, order + 1));
    allowed = change / 2;
    longer = shorter;
  }
  return excess;
}

// With one term more than is asked for. Later checks read that one, and so share the step.
Identity local_error_of(const Trial& trial) {
  return [&](const Case& at, const Jet& h) {
    const Jet longer = Jet::expansion(h.series()[1].value, h.series().known() + 1);
    return trial.local_error(at, longer, Friction::on);
  };
}

Test agreement_through(const Trial& trial, int power) {
  return [&trial, power](const Case& at, bool /*thorough*/) {
    return unless_refuted(trial, at,
                          trial.expand(local_error_of(trial), at, at.h, std::max(power, 1)));
  };
}

// A slip in a late digit of a coefficient, or too few digits, shows as a tiny leading term. It
// comes back larger at the next powers, but still far below a method's own error.
Message without_small_term(const Trial& trial, const Case& failing, int order) {
  const Case at{trial.full_step(), trial.cases().front().values};
  const Test next = agreement_through(trial, order + 1);
  // A term that is only just above the tolerance is so in few cases.
  const double relative =
      std::max(trial.attempt(next, at, true).relative, trial.attempt(next, failing, true).relative);
  if (!(relative > 0 && relative < suspiciously_small_term)) return {};
  const Test tolerant = [&](const Case& where, bool /*thorough*/) {
    return trial.leading_term(local_error_of(trial), where, where.h, trial.deepest_power(),
                              std::min(1000 * relative, 10 * suspiciously_small_term));
  };
  const std::optional<int> power = trial.attempt(tolerant, at, true).power;
  if (!power || *power - 1 <= order) return {};
  return "a term of relative size " + formula(to_string(relative, 2)) +
         " is above the tolerance, and without it the order would be " +
         std::to_string(*power - 1) +
         "; check the digits of the coefficients and constants, or raise the tolerance";
}

}  // namespace

Finding check_for_order(const Trial& trial, int order, const Test& test) {
  const Gauge gauge{[order](const Probe& at) { return order_gauge(at, order); }};
  Finding finding = check_screened(trial, test, gauge, Friction::on);
  check_edges(finding, trial, screened(trial, test, gauge, Friction::on));
  return finding;
}

// The order can only fall from its value at unremarkable states, as cases show lower terms.
Finding expanded_order(Trial& trial, int claimed) {
  const LocalOrder& generic = trial.local_order(Friction::on);
  int order = generic.trouble.empty() ? std::max(generic.value, claimed) : claimed;
  Finding finding;
  std::optional<Finding> refutation;  // that with the lowest term
  while (order > 0 && !(refutation && trial.is_replay())) {
    finding = check_for_order(trial, order, agreement_through(trial, order));
    if (!finding.defect_order) break;
    order = *finding.defect_order - 1;
    if (order < claimed) refutation = finding;
  }
  if (!refutation) {
    if (finding.verdict != Verdict::holds) return finding;
    finding.value = order;
    finding.value_is_bound = generic.trouble.empty() && generic.is_bound && order == generic.value;
    return finding;
  }
  finding = *refutation;
  if (trial.is_replay()) return finding;
  const Case& failing = finding.counterexample->at;
  finding.value = std::max(order, 0);
  const std::string shortfall =
      "the order is " + std::to_string(*finding.value) + ", not " + std::to_string(claimed);
  const Message small_term = without_small_term(trial, failing, order);
  if (small_term.empty()) {
    finding.reason = shortfall;
  } else {  // "the order is 0" would hide that the method is right
    finding.reason = order > 0 ? shortfall + ": " + small_term : small_term;
    finding.details.push_back({.key = "small_term", .value = true, .label = "narrowly"});
  }
  finding.reason +=
      order > 0 ? describe_wrong_time(trial, failing, order) : describe_wrong_rate(trial, failing);
  return finding;
}

}  // namespace clausius::detail
