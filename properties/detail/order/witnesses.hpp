// What the rule in scheme/order.cpp is made of. Each group is a file of this folder.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Its `value` is the highest power through which step and flow agree in every case. It fails if
/// that is below the claim, and says what may be at fault.
Finding expanded_order(Trial& trial, int claimed);
/// Checks the cases, and the edges of the ranges, by a test that a step of this order passes.
Finding check_for_order(const Trial& trial, int order, const Test& test);

/// Do jets, double, quad and a run all take the same step?
Outcome judge_consistency(const Trial& trial, const Case& at, bool thorough);

/// Is the local error at the case's own h within what the expansion of order `order` accounts for?
Outcome judge_drawn_step(const Trial& trial, const Case& at, int order);
/// `fitted`, a term in a program's local error, unless the program errs far less than that at the
/// steps that it is meant for.
Outcome unless_refuted(const Trial& trial, const Case& at, const Outcome& fitted);

/// Adds the slope of the global error to the finding, and says what qualifies it.
void observe_order(Finding& finding, const Trial& trial, int claimed);
/// Slopes of a short run are off by a few tenths. More than half is nearer to the order below.
inline bool falls_short(std::optional<double> slope, int order) {
  return slope && *slope < order - 0.6;
}

/// The whole verdict, for a method with a memory.
Finding order_of_runs(const Trial& trial, int claimed);

// Each of these gives a clause that says what is at fault, if that is plain.
/// A step that jumps, however short it is.
std::string describe_jump(const Trial& trial, const Case& failing);
/// An order that is lost only through time.
std::string describe_wrong_time(const Trial& trial, const Case& at, int order);
/// For order 0: the variables and the part at fault.
std::string describe_wrong_rate(const Trial& trial, const Case& at);

}  // namespace clausius::detail
