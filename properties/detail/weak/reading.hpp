// What one case shows of the weak order.
#pragma once

#include "clausius/properties/detail/weak/cumulants.hpp"

namespace clausius::detail {

struct WeakReading {
  Outcome outcome;  // its power is one of t, where h = H t^2
  int order = 0;    // through which the moments were seen to be right
};

/// A program's noise must be below this share of the terms that are due.
inline constexpr double least_visible_share = 1e-2;

/// An error in t^j leaves this order: a local error of h^(3/2) is no better than one of h.
constexpr int weak_order_before(int power) { return std::max(power / 2 - 1, 0); }

/// Reads no further than the weak order `order` needs, which is at most 4. If `thorough`, the step
/// is tried far out in every draw, and otherwise along the case's own.
WeakReading read_moments(const Trial& trial, const Case& at, int order, bool thorough);

/// An expansion speaks of short steps. Is the step at the case's own h on the same branch?
Outcome judge_smoothness(const Trial& trial, const Case& at);

/// The moment that is wrong in the failing case, and the likely cause. `drawn` fails too, and has
/// no special values.
Message describe_wrong_moment(const Trial& trial, const Case& failing, const Case& drawn,
                              int order);

}  // namespace clausius::detail
