// How finely a program computes, found from its replies.
//
// Along a short line of states a step is a polynomial, to far below rounding. Its tenth differences
// are therefore noise alone, as in the method of Moré and Wild.
#pragma once

#include "clausius/outside/envelope.hpp"

namespace clausius::detail {

/// Within the ranges of its system. The noise is relative to each component, or to its scale if
/// that is larger.
Precision measure_precision(Envelope& envelope);

}  // namespace clausius::detail
