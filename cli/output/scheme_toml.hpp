// A scheme's coefficients as a scheme file.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius::detail {

/// It reads back as the same numbers. A scheme that came from such a file gets that file's text.
std::string scheme_toml(const Scheme& scheme, std::optional<int> order,
                        std::optional<int> embedded_order = {});

/// A coefficient as it was typed, where that gives the same number.
std::string as_typed(const Coefficients& data, const std::string& entry, const Quad& value);

}  // namespace clausius::detail
