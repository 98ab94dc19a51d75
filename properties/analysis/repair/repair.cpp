#include "clausius/properties/analysis/repair/repair.hpp"

#include "clausius/properties/analysis/repair/search.hpp"

namespace clausius::detail::proof {
namespace {

constexpr std::size_t most_suspects = 5;
// With no claim, a change that gains one order may just give another method. Two are no accident.
constexpr int telling_gain = 2;
// A slip leaves a low order, and to look for one above this would slow every right method.
constexpr int highest_doubted_order = 5;

// What a method that meets its claims, if it has any, may have been meant to reach.
std::vector<ProvedOrder> hopes_of(const Analysis& analysis, const Coefficients& data,
                                  const Prover& prover) {
  const bool odd_nodes =
      analysis.find("order_with_time") != nullptr && prover.needs_time(data, "order_with_time");
  const int main = analysis.orders.front().value;
  std::vector<ProvedOrder> hopes;
  for (ProvedOrder order : analysis.orders) {
    if (order.claimed || order.is_bound || (order.value > highest_doubted_order && !odd_nodes))
      continue;
    order.claimed = order.key == "order_with_time" ? main
                    : order.value == 0             ? 1
                                                   : order.value + telling_gain;
    if (!order.is_met()) hopes.push_back(order);
  }
  return hopes;
}

void note_few_digits(Analysis& analysis, const Coefficients& data, Prover prover) {
  for (const ProvedOrder& order : analysis.orders) {
    if (order.is_bound || !(order.relative > 0 && order.relative < rounded_defect)) continue;
    if (order.claimed && order.is_met()) continue;
    prover.tolerance = std::min(floor_amplification * order.relative, 10 * rounded_defect);
    const int lenient = prover.prove(data, order, order.claimed.value_or(highest_order)).value;
    if (lenient <= order.value) continue;
    analysis.notes.push_back("A defect of relative size " + to_string(order.relative, 2) +
                             " is above the tolerance, and without it " + order.key + " would be " +
                             std::to_string(lenient) +
                             ": give more digits, or raise the tolerance");
    return;
  }
}

}  // namespace

void find_suspects(Analysis& analysis, const Coefficients& data, Prover prover) {
  const ProvedOrder* unmet = analysis.unmet();
  if (unmet != nullptr && unmet->is_bound) return;
  prover.work = 0;
  for (const ProvedOrder& goal :
       unmet != nullptr ? std::vector{*unmet} : hopes_of(analysis, data, prover)) {
    std::vector<ProvedOrder> claims = analysis.orders;  // a repair must not lower the main order
    claims.front().claimed = claims.front().claimed.value_or(claims.front().value);
    std::vector<Repair> repairs = search_repairs(data, prover, goal, claims);
    if (repairs.empty() && prover.work > search_budget && unmet != nullptr)
      analysis.notes.emplace_back("The search for a wrong entry was cut short");
    if (repairs.empty()) continue;
    for (Repair& repair : repairs)
      repair.order = unmet != nullptr ? *goal.claimed : prover.prove(repair.data, goal).value;
    std::ranges::stable_sort(repairs, {},
                             [](const Repair& r) { return std::pair(-r.order, r.doubt); });
    for (Repair& repair : repairs) {
      if (repair.order < repairs.front().order || analysis.suspects.size() == most_suspects) break;
      const std::string what = goal.key == "embedded_order" ? "embedded order "
                               : goal.key == "dense_order"  ? "dense order "
                                                            : "order ";
      repair.suspect.message += " gives " + what + std::to_string(repair.order);
      analysis.suspects.push_back(std::move(repair.suspect));
    }
    break;
  }
  if (analysis.suspects.empty() || analysis.suspects.front().slip.empty())
    note_few_digits(analysis, data, prover);
}

}  // namespace clausius::detail::proof
