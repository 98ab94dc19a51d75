// An expansion speaks of short steps, and of one branch. These hold it against the step itself.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Is the local error at the case's own h within what the expansion of order `order` accounts for?
Outcome judge_drawn_step(const Trial& trial, const Case& at, int order);

/// `fitted`, a term in a program's local error, unless the program errs far less than that at the
/// steps that it is meant for.
Outcome unless_refuted(const Trial& trial, const Case& at, const Outcome& fitted);

}  // namespace clausius::detail
