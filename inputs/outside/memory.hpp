// Does a program keep something from one step of a run to the next?
#pragma once

#include "clausius/outside/envelope.hpp"

namespace clausius::detail {

/// A run of n steps is held against one step from the end of a run of n - 1, so that no rounding is
/// amplified on the way.
bool shows_memory(Envelope& envelope, const Precision& precision);

}  // namespace clausius::detail
