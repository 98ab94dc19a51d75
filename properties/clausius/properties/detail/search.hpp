// The search for rare violations, which random cases miss.
//
// A margin is a cheap number, in double, that is negative where a property fails. It is surveyed
// over the ranges, corners and edges included, and then minimised from the most promising points.
// Only the property's own test, in quad, turns a point into a verdict.
#pragma once

#include "clausius/properties/detail/trial.hpp"

namespace clausius::detail {

/// NaN, and a throw, count as the worst margin.
using Margin = std::function<double(const Case&)>;

/// Checks the cases and, if they hold, searches. A failure gets its smallest failing step.
Finding check_and_search(const Trial& trial, const Test& test, const std::vector<Margin>& margins,
                         bool with_step);

}  // namespace clausius::detail
