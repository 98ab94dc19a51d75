// A program's step, on jets. Derivatives come from central differences of order 8, and expansions
// in h from a fit. Each term carries its measured noise, so the properties need not know whether a
// step was computed here or outside: what the noise hides is never taken for a defect.
#pragma once

#include "clausius/model/model.hpp"
#include "clausius/outside/envelope.hpp"

namespace clausius::detail {

/// Of a run of so many `steps`. Throws Declined.
Vector<Jet> lifted_step(Envelope& envelope, std::int64_t steps, const Model<Jet>& model,
                        const Vector<Jet>& x, const Jet& h);

}  // namespace clausius::detail
