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

using Line = std::function<std::vector<Term>(double)>;

/// At 0. `spacing` suits a smooth function whose components have the sizes `scales`.
std::vector<Term> slope_along(const Line& line, double spacing, const Vector<double>& scales);
/// The same from values between 0 and `reach` alone, by a fit.
std::vector<Term> slope_to_one_side(const Line& line, double reach);

/// Of evenly spaced states.
std::vector<Vector<Quad>> differences_of(std::vector<Vector<Quad>> states, int order);

}  // namespace clausius::detail
