// Cases for what the drawn ones miss. An expansion sees only the branch that it starts on, and a
// step goes beyond the ranges.
//
// So the exact flow is followed for a longest step from all over the ranges, and along the nominal
// run, with other parameters too. Each branch that it enters gets cases that start on it, and cases
// that cross into it. A part of the field that is flat to the tolerance in the drawn cases, and is
// not further on, counts as one.
#pragma once

#include "clausius/properties/certificate.hpp"
#include "clausius/ranges/case.hpp"

namespace clausius::detail {

struct Reach {
  /// The first that was drawn, then the delegates, and then the rest.
  std::vector<Case> cases;
  /// So many cases stand for the branches that the first is not on, where few can be afforded.
  int delegates = 0;
  Branches branches{};
};

/// The laws of a system must hold wherever it goes. So `of_laws` also adds the points at which the
/// nominal run is furthest beyond the ranges.
Reach add_reached_cases(const System& system, std::vector<Case> drawn, std::uint64_t seed,
                        bool of_laws);

}  // namespace clausius::detail
