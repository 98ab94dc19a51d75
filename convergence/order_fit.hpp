// The observed order: the slope of log error against log h, where that slope has settled.
//
// Rows that broke down and rows at the rounding floor are left out. Of the rest, the range is the
// run of at least three successive step sizes, as small as possible, whose slopes agree and no
// longer drift.
#pragma once

#include "clausius/convergence/study.hpp"

namespace clausius::detail {

/// Sets each row's order and regime, and the study's observed order or its reason.
/// `noise` is the relative error that rounding leaves in one step, and `floor` one that is
/// there at any step size.
void fit_order(Study& study, double noise, double floor = 0);

/// An observed order is a measurement: it may fall short of `order` by 0.1, or by 3%.
bool is_observed(const Study& study, int order);

}  // namespace clausius::detail
