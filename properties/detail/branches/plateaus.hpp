// Far from a bump, a pulse or a smooth wall, its formula is as flat as that of a cut-off.
#pragma once

#include <span>

#include "clausius/properties/detail/branches/path.hpp"
#include "clausius/ranges/case.hpp"

namespace clausius::detail {

/// Where along the paths a function, a quotient or a product of cut-offs in the field is 1e12 times
/// what it is in the cases, of which the first are `drawn`: the number of the path, and the time.
/// There is one for each such part, up to a few.
std::vector<std::pair<std::size_t, double>> off_plateaus(const std::vector<Path>& paths,
                                                         std::span<const Case> cases,
                                                         std::size_t drawn);

}  // namespace clausius::detail
