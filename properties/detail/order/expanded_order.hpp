// The order that the expansions of the cases show. There is no slope to fit.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Its `value` is the highest power through which step and flow agree in every case. It fails if
/// that is below the claim, and says what may be at fault.
Finding expanded_order(Trial& trial, int claimed);

/// Checks the cases, and the edges of the ranges, by a test that a step of this order passes.
Finding check_for_order(const Trial& trial, int order, const Test& test);

}  // namespace clausius::detail
