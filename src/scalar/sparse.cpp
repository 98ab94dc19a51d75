#include "clausius/scalar/sparse.hpp"

namespace clausius::detail {

Sparse sparse_of(const Matrix<Jet>& matrix) {
  Sparse entries;
  for (int j = 0; j < matrix.cols(); ++j) {
    for (int i = 0; i < matrix.rows(); ++i) {
      if (!is_zero(matrix(i, j))) entries[{i, j}] = matrix(i, j);
    }
  }
  return entries;
}

Sparse transposed(const Sparse& a) {
  Sparse mirrored;
  for (const auto& [place, entry] : a) mirrored[{place[1], place[0]}] = entry;
  return mirrored;
}

Sparse product(const Sparse& a, const Sparse& b) {
  Sparse result;
  for (const auto& [place, entry] : a) {
    const auto [i, k] = place;
    for (auto in_row = b.lower_bound({k, 0}); in_row != b.end() && in_row->first[0] == k; ++in_row)
      result[{i, in_row->first[1]}] += entry * in_row->second;
  }
  return result;
}

Vector<Jet> product(const Sparse& a, const Vector<Jet>& v) {
  Vector<Jet> result(v.size());
  for (const auto& [place, entry] : a) {
    if (!is_zero(v[place[1]])) result[place[0]] += entry * v[place[1]];
  }
  return result;
}

Sparse plus(Sparse a, const Jet& factor, const Sparse& b) {
  for (const auto& [place, entry] : b) a[place] += factor * entry;
  return a;
}

}  // namespace clausius::detail
