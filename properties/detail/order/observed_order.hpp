// The slope of the global error over a short run: a witness to the order that does not rest on
// expansions.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Adds it to the finding of `order`, which becomes inconclusive if the slope is short of the
/// claim.
void observe_order(Finding& finding, const Trial& trial, int claimed);

}  // namespace clausius::detail
