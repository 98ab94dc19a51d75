// Drawing cases and shrinking them, without RapidCheck's header.
#pragma once

#include "clausius/ranges/case.hpp"

namespace clausius::detail {

/// The first `count` cases of a seed.
std::vector<Case> draw_cases(const System& system, int count, std::uint64_t seed);

/// The roundest case that RapidCheck reaches from `start` while `fails` stays true.
Case shrink(const System& system, const Case& start, const std::function<bool(const Case&)>& fails);

}  // namespace clausius::detail
