// The `analysis` of analyse and of certify. For the sources that write JSON, and no header.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "clausius/properties/analysis/analysis.hpp"

namespace clausius::detail {

nlohmann::ordered_json analysis_json(const Analysis& analysis);

}  // namespace clausius::detail
