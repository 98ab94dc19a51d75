// Derivatives from noisy values, by central differences of order 8, each with a bound on its error.
//
// The seventh and eighth differences of the same nine values are rounding where the function is
// smooth. No kink or jump among them leaves both small, so they bound what it does to the slope,
// and a narrower stencil is tried that may miss it.
#pragma once

#include <functional>
#include <vector>

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// A slope is taken from so many spacings to each side.
inline constexpr int stencil_reach = 4;

using Line = std::function<std::vector<Term>(double)>;

/// At 0. `spacing` suits a smooth function whose components have the sizes `scales`.
std::vector<Term> slope_along(const Line& line, double spacing, const Vector<double>& scales);

}  // namespace clausius::detail
