// A step across a kink. If the field's derivative of order m jumps there, a right scheme errs by
// O(h^(m+1)), as does h times a high difference of the field. It also errs as it does on either
// side.
//
// So the step is halved about the kink again and again. Its error may be any multiple of those, but
// not an ever larger one.
#pragma once

#include "clausius/properties/detail/branches/path.hpp"
#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {

/// Satisfied if the probe's step neither starts on a kink nor meets one. Throws NoConvergence.
Outcome judge_crossing(const Probe& probe, const Path& path);

/// For a step whose error no expansion accounts for. It is halved towards its largest error, which
/// must in the end be within h times the field's variation, as for any consistent scheme. Throws
/// NoConvergence.
Outcome judge_worst_stretch(const Probe& probe, const Path& path);

}  // namespace clausius::detail
