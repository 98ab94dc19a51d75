// The search for rare violations, which random cases miss.
//
// A margin is a cheap number, in double, that is negative where a property fails. It is surveyed
// over the ranges, corners and edges included, and then minimised from the most promising points.
// Only the property's own test, in quad, turns a point into a verdict.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// NaN, and a throw, count as the worst margin.
using Margin = std::function<double(const Case&)>;

/// NaN, if it throws for any reason but bad input.
double or_nan(const auto& measure) {
  try {
    return measure();
  } catch (const InputError&) {
    throw;
  } catch (...) {
    return NAN;
  }
}

/// Checks the cases and, if they hold, searches. A failure gets its smallest failing step.
Finding check_and_search(const Trial& trial, const Test& test, const std::vector<Margin>& margins,
                         bool with_step);

// These go on from a finding that holds, and look for a breach in a small region: the work of a
// branch, a cap or a cut-off. A step that is not finite there is left to the property `finite`.

/// An infinite margin shows nothing to descend on. It takes so many `steps`.
void search_for_breach(Finding& finding, const Trial& trial, const Test& test, const Margin& margin,
                       int steps);
/// For a test that has no cheap margin: about a third as many cases again, on corners and faces.
void check_edges(Finding& finding, const Trial& trial, const Test& test);

}  // namespace clausius::detail
