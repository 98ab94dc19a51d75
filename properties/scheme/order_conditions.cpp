// The coefficients meet each claimed order on every system, and not only on this one.
#include "clausius/properties/certificate.hpp"
#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {
namespace {

Finding check_order_conditions(Trial& trial) {
  if (!trial.scheme().coefficients) return not_applicable("the scheme has no coefficients");
  Analysis analysis = analyse(trial.scheme(), {trial.options().order, trial.options().tolerance,
                                               !trial.is_replay(), &trial.system()});
  Finding finding;
  int order = analysis.orders.front().value;
  for (ProvedOrder& proved : analysis.orders) {
    if (proved.floor > finding.floor.value_or(0)) finding.floor = proved.floor;
    if (!proved.key.starts_with("order")) continue;
    proved.claimed = proved.claimed.value_or(1);
    order = std::min(order, proved.value);
  }
  const ProvedOrder* unmet = analysis.unmet();
  if (unmet != nullptr && unmet->is_bound) return inconclusive(unmet->shortfall());

  finding.verdict = unmet != nullptr ? Verdict::fails : Verdict::holds;
  finding.details.push_back({"value", order, "", unmet != nullptr ? "" : std::to_string(order)});
  if (unmet != nullptr) {
    finding.reason = unmet->shortfall();
    // The fault is in every case, so any one replays it.
    finding.counterexample = {nominal_case(trial.system()), unmet->defect, {}};
  }
  for (const std::string& note : analysis.notes)
    finding.reason += (finding.reason.empty() ? "" : ". ") + note;
  if (!analysis.suspects.empty()) {
    const std::string& message = analysis.suspects.front().message;
    // Under the table, unless it is printed with the failure.
    const auto required = required_properties(trial.scheme(), trial.options(), {trial.system()});
    const bool is_shown = unmet != nullptr && std::ranges::count(required, "order-conditions") > 0;
    finding.details.push_back({"suspect", message, message, "", is_shown ? "" : message});
  }
  return finding;
}

bool is_tableau(const Scheme& scheme, const System& /*system*/) {
  return scheme.coefficients && scheme.coefficients->is_tableau();
}

}  // namespace

const Property order_conditions_property{
    .name = "order-conditions",
    .statement = "the coefficients meet each claimed order, on every system",
    .check = check_order_conditions,
    .is_declared = is_tableau,
    .why_not = needs_no_noise};

}  // namespace clausius::detail
