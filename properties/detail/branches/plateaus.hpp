// Far from a bump, a pulse or a smooth wall, its formula is as flat as that of a cut-off.
#pragma once

#include <span>

#include "clausius/properties/detail/branches/path.hpp"
#include "clausius/ranges/case.hpp"

namespace clausius::detail {

/// Where along the paths a function or a quotient in the field is 1e12 times what it is in any of
/// the cases: the number of the path, and the time. There is one for each such part, up to a few.
std::vector<std::pair<std::size_t, double>> off_plateaus(const std::vector<Path>& paths,
                                                         std::span<const Case> cases);

}  // namespace clausius::detail
