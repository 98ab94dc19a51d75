// Derivatives from noisy values, by central differences of order 8, each with a bound on its error.
//
// The seventh and eighth differences of the same nine values are rounding where the function is
// smooth. No kink or jump among them leaves both small. Such a stencil gives a mean slope, which
// may be far from that at its centre, so it gives way to a narrower one.
#pragma once

#include <functional>
#include <vector>

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// A slope is taken from so many spacings to each side: the roots of 1, 4.5, 10 and 15, to 14 bits.
/// Evenly spaced nodes could fall in step with the entries of a table, and see no kink at all.
inline constexpr std::array stencil_nodes{1.0, 34757 * 0x1p-14, 51811 * 0x1p-14, 63455 * 0x1p-14};

using Line = std::function<std::vector<Term>(double)>;

/// At 0. `spacing` suits a smooth function whose components have the sizes `scales`.
std::vector<Term> slope_along(const Line& line, double spacing, const Vector<double>& scales);

}  // namespace clausius::detail
