// The stages of a scheme that is only code, found by comparing steps.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius::detail {

struct RecognisedSplitting {
  Coefficients stages;
  bool modified = false;
  /// The systems with friction, by how Y is solved on them: "exact", "midpoint" or "rk4".
  std::map<std::string, std::vector<std::string>> solvers{};
};

/// The Strang splitting whose steps are the scheme's, to the rounding of quad, at a few points of
/// each system. Nothing if there is none, or if a system is too large to try them all on.
std::optional<RecognisedSplitting> recognise_splitting(const Scheme& scheme,
                                                       const std::vector<System>& systems);

}  // namespace clausius::detail
