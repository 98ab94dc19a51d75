// Does a scheme apply to a system? Only one that declines every case does not. One that declines
// some has a fault.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius {

/// Empty if the scheme applies.
std::string why_inapplicable(const Scheme& scheme, const System& system);

/// Throws InputError if it does not.
void require_applicable(const Scheme& scheme, const System& system);

}  // namespace clausius
