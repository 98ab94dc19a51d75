// The slope of the global error over a short run: a witness to the order that does not rest on
// expansions.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Adds it to the finding of `order`, and says what qualifies it. The verdict stays.
void observe_order(Finding& finding, const Trial& trial, int claimed);

/// Slopes of a short run are off by a few tenths. More than half is nearer to the order below.
inline bool falls_short(std::optional<double> slope, int order) {
  return slope && *slope < order - 0.6;
}

}  // namespace clausius::detail
