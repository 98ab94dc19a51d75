// Do a program's answers beyond what it owes continue those within? They are held against the
// program's own, and not against the system, so a wrong scheme continues itself too.
#pragma once

#include "clausius/outside/dialogue.hpp"

namespace clausius::detail {

/// One number of a request, which is owed from 0 to `owed`.
struct Axis {
  Dialogue& dialogue;
  const System& system;
  double Request::*number;
  double owed;
  const Precision& precision;
};

/// Empty, if they do.
struct Breach {
  std::string how{};
  std::string warning{};  // for an answer that could pass for a right one
};

/// The replies must be as smooth through 0 as they are beside it.
Breach breach_below_zero(const Axis& axis);
/// The reply must still depend on the number there, as it does not once that is capped or ignored.
Breach breach_at(const Axis& axis, double value);

/// The friction scale at which friction tells in one long step. Weak friction needs a large one.
double telling_friction(const System& system, std::vector<Quad> values);

}  // namespace clausius::detail
