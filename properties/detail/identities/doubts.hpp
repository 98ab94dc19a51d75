// A property can pass every case and still not be shown. These make such a finding inconclusive.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// If its resolution is coarser than `needed`.
void demand_resolution(Finding& finding, double needed, const char* of_what);

/// For an outside program: what the noise may hide does not hold.
void heed_noise(Finding& finding, const Trial& trial, Friction friction);

/// Says so if it holds on fewer cases than were asked for.
void note_fewer_cases(Finding& finding, const Trial& trial, const std::string& property);

/// A defect can vanish at a special state, such as p = 0. That alone does not make a law hold.
void heed_fixed_state(Finding& finding, const Trial& trial, const Test& test);

}  // namespace clausius::detail
