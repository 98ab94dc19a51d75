// A scheme's coefficients as a scheme file.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius::detail {

/// It reads back as the same numbers. A scheme that came from such a file gets that file's text.
std::string scheme_toml(const Scheme& scheme, std::optional<int> order);

}  // namespace clausius::detail
