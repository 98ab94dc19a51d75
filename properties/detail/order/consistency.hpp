// What is certified must be what ships. The properties examine single steps on jets; a production
// run takes many steps in double, perhaps through a stepper that reuses its work.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Do all of these give the same step?
Outcome judge_consistency(const Trial& trial, const Case& at, bool thorough);

}  // namespace clausius::detail
