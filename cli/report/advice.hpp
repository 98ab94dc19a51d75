// What to do about a required property that does not hold.
#pragma once

#include "clausius/properties/finding.hpp"

namespace clausius::detail {

/// A sentence or two, in the notation that prose() reads. May be empty.
std::string advice_on(std::string_view property, Verdict verdict, bool of_scheme);

}  // namespace clausius::detail
