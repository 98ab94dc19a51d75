// Naming the wrong coefficient: the small changes that restore an order. Each is checked.
#pragma once

#include "clausius/properties/analysis/prover.hpp"

namespace clausius::detail::proof {

/// Adds suspects, and notes on the search, to an analysis whose orders are proved.
void find_suspects(Analysis& analysis, const Coefficients& data, Prover prover);

}  // namespace clausius::detail::proof
