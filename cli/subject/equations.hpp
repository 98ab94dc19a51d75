// What was examined, in mathematics.
#pragma once

#include "clausius/cli/typeset/markup.hpp"
#include "clausius/files/inputs.hpp"

namespace clausius::detail {

/// E, S, L and M, or the field. Large matrices are given by their entries.
Glossary system_equations(const System& system, const InputFiles& inputs);
/// The step sizes, and the nominal value and the range of each coordinate.
Markup system_ranges(const System& system);

/// The tableau or the stages, with the entry `suspect` boxed.
Glossary scheme_equations(const Scheme& scheme, const InputFiles& inputs,
                          const std::string& suspect = {});

Math decimal_math(const Quad& value, int digits = 12);

}  // namespace clausius::detail
