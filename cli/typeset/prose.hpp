// The mathematics in our own sentences, which spell it for a terminal: "E~(y)", "W^T", "grad S".
#pragma once

#include "clausius/cli/typeset/markup.hpp"

namespace clausius::detail {

/// What a user chose: names, paths and commands.
using Verbatim = std::vector<std::string>;

/// Sign for sign, with no bracket added or dropped. What is in single quotes stays text, and so
/// does each of `verbatim`.
Markup prose(const std::string& sentence, const Verbatim& verbatim = {});

}  // namespace clausius::detail
