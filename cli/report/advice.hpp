// What to do about a required property that does not hold.
#pragma once

#include "clausius/properties/finding.hpp"

namespace clausius::detail {

/// A sentence or two. May be empty.
Message advice_on(std::string_view property, Verdict verdict, bool of_scheme);

}  // namespace clausius::detail
