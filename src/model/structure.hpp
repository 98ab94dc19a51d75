// Finds out which short cuts a system's equations allow.
#pragma once

#include "clausius/model/system.hpp"

namespace clausius::detail {

Structure examine(const System& system);

}  // namespace clausius::detail
