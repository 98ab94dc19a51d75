// Friction matrices in units of the scales, and whether they are positive semidefinite.
#pragma once

#include "clausius/properties/detail/residuals/residual.hpp"
#include "clausius/scalar/elimination.hpp"

namespace clausius::detail {

/// The constant terms of a matrix shaped like M, in units of the system's scales.
std::vector<SparseRow> scaled_terms(const System& system, const Sparse& matrix);

/// Is the symmetric part of `matrix`, called `name`, positive semidefinite?
Outcome judge_semidefinite(const System& system, const Sparse& matrix, const char* name,
                           double tolerance);

}  // namespace clausius::detail
