// Does a program keep something from one step of a run to the next?
#pragma once

#include "clausius/outside/envelope.hpp"

namespace clausius::detail {

/// Runs are held against the same steps with a fresh start on the way.
bool shows_memory(Envelope& envelope);

}  // namespace clausius::detail
