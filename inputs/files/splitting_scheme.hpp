// A splitting as a Scheme. Its steps are compiled here once, for files and for other callers.
#pragma once

#include "clausius/schemes/splitting.hpp"
#include "clausius/stepping/scheme.hpp"

namespace clausius::detail {

/// Throws InputError if its friction cannot be `modified`.
Scheme splitting_scheme(const Splitting& splitting, bool modified);

}  // namespace clausius::detail
