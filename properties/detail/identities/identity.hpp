// Checks an identity that must hold at every step size.
//
// Every case is checked at its own h, in quad. That alone would miss a defect of high order at a
// small h, so the first cases are also expanded in h. So is any case that shows something between
// rounding and the tolerance: only its expansion can tell a floor from a defect.
#pragma once

#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {

/// With no `gauge`, only the edges of the ranges are searched.
Finding check_identity(Trial& trial, const Identity& identity, Friction friction,
                       const Gauge& gauge = {});

/// For a law of the system, which has no step size.
Finding check_law(Trial& trial,
                  const std::function<Residuals(const Model<Jet>&, const Vector<Jet>&)>& law);

/// The lowest power of h in the defect. A shrunk case is often too special to show it.
std::optional<int> defect_order(const Trial& trial, const Identity& identity, const Case& failing,
                                int through);

/// The largest residual against h, at the values of a case.
Picture defect_picture(const Trial& trial, const Identity& identity, const Case& at);

}  // namespace clausius::detail
