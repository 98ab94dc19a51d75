// The search for small changes that restore an order. Each is checked as it will be printed.
#pragma once

#include "clausius/properties/analysis/prover.hpp"

namespace clausius::detail::proof {

// A search stops after this many products, some seconds' worth. A count keeps it repeatable.
inline constexpr std::size_t search_budget = 150'000'000;
// A method's own error is rarely so small a part of what cancels in it.
inline constexpr double rounded_defect = 1e-6;
// A fitted entry is off by the floors of the others, which its conditions may amplify this much.
inline constexpr double floor_amplification = 1e3;

struct Repair {
  Suspect suspect;
  int doubt = 0;  // the less, the likelier
  Coefficients data;
  int order = 0;  // that it gives
};

/// `goal` is the claim that is not met, and `claims` all that a repair must meet. It stops when
/// the prover's work passes the budget.
std::vector<Repair> search_repairs(const Coefficients& data, Prover& prover,
                                   const ProvedOrder& goal, const std::vector<ProvedOrder>& claims);

}  // namespace clausius::detail::proof
