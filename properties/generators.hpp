// RapidCheck generators, for your own properties as well as ours:
//
//   const clausius::Case at = *clausius::cases(system);
//   const clausius::Model<clausius::Quad> model(system, at.values);
#pragma once

#include <rapidcheck.h>

#include "clausius/ranges/case.hpp"

namespace clausius {

/// Decimals of six digits from the whole range, whatever RapidCheck's size. Where the range spans
/// two decades or more, one draw in four is uniform in the logarithm. They shrink to `nominal`, to
/// zero, and to fewer digits.
rc::Gen<Quad> decimals(const Interval& range, const Quad& nominal);

/// Cases from the system's ranges, each number drawn and shrunk as by decimals().
rc::Gen<Case> cases(const System& system);

}  // namespace clausius
