// The fixed points at which a system is examined, and the scales of its variables.
#pragma once

#include "clausius/model/system.hpp"

namespace clausius::detail {

/// The width of the range; failing that the value; failing that what a step changes.
Vector<double> find_scales(const System& system);

/// The k-th of a sequence that is spread over the ranges.
std::vector<Quad> scattered_sample(const System& system, int k);

/// Points at which the least is cut off, the best first. In a dilute gas, a point drawn at random
/// has no contact, and would show only free flight.
std::vector<std::vector<Quad>> active_samples(const System& system);

}  // namespace clausius::detail
