// A system's formulas as source in double, so that a program under test need not type them again.
#pragma once

#include "clausius/model/system.hpp"

namespace clausius::detail {

/// A module on NumPy.
std::string python_source(const System& system);
/// A header, for C99 and C++.
std::string c_source(const System& system);

}  // namespace clausius::detail
