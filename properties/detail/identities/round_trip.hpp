// A step, and a second one that is to undo it.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// The components of `error`. The second step started at `turn`. Throws Declined if it has an
/// error, `turn` is beyond the ranges, and the program takes no step from there.
Residuals round_trip_residuals(const Trial& trial, const Model<Jet>& model, const Vector<Jet>& turn,
                               const Vector<Jet>& error, const char* what);

}  // namespace clausius::detail
