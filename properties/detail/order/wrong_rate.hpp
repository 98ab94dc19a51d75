// Why a scheme has order 0: the rate (step - x) / h, as h goes to 0, is not the field.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// A clause that names the variables and the part at fault, as they are at the parameters of `at`.
/// Empty if nothing plain can be said.
std::string describe_wrong_rate(const Trial& trial, const Case& at);

}  // namespace clausius::detail
