// Gaussian elimination in which "this pivot is zero" is decided as for any other residual, so that
// rank and definiteness do not depend on units.
#pragma once

#include "clausius/properties/detail/residual.hpp"

namespace clausius::detail {

using TermRows = std::vector<std::vector<Term>>;

/// The constant terms of a matrix shaped like M, in units of the system's scales.
TermRows scaled_terms(const System& system, const Matrix<Jet>& matrix);

/// Eliminates the first `columns` columns from every row but each one's pivot row. Returns, for
/// each pivot, its column; the pivot rows come first, in that order.
std::vector<int> eliminate(TermRows& rows, int columns, double tolerance);

/// Is the symmetric part of `matrix`, called `name`, positive semidefinite?
Outcome judge_semidefinite(const System& system, const Matrix<Jet>& matrix, const char* name,
                           double tolerance);

}  // namespace clausius::detail
