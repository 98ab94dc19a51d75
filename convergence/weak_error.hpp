// The error in the means and the covariances of a run with noise. Where the system and the step are
// linear, it takes no sampling.
#pragma once

#include "clausius/convergence/study.hpp"

namespace clausius::detail {

/// Fills in a row that has its h and its steps. Throws NotLinear, with the words for a study.
void measure_weak_error(const Scheme& scheme, const System& system, Row& row);

}  // namespace clausius::detail
