// A term of the field may be lost in the rounding of its sum all over the ranges, as that of a far
// wall 1 / (R - x)^12 is. No sample there can tell it from zero. So it is climbed until it shows.
#pragma once

#include "clausius/model/system.hpp"

namespace clausius::detail {

/// Points, with the parameters of the first sample, at which such terms show.
std::vector<std::vector<Quad>> reveal_hidden_terms(const System& system);

}  // namespace clausius::detail
