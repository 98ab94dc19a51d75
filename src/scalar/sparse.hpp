// Matrices of jets by their entries that are not zero, so that work is in proportion to those.
#pragma once

#include <map>

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// By row and column.
using Sparse = std::map<std::array<int, 2>, Jet>;

Sparse sparse_of(const Matrix<Jet>& matrix);
Sparse transposed(const Sparse& a);
Sparse product(const Sparse& a, const Sparse& b);
/// `a` is square.
Vector<Jet> product(const Sparse& a, const Vector<Jet>& v);
/// a + factor b.
Sparse plus(Sparse a, const Jet& factor, const Sparse& b);

}  // namespace clausius::detail
