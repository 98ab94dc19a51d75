// Gaussian elimination in which a pivot is zero if it is within its rounding or a tolerance, so
// that a rank does not depend on units.
#pragma once

#include <map>
#include <vector>

#include "clausius/scalar/term.hpp"

namespace clausius::detail {

using TermRow = std::vector<Term>;
using TermRows = std::vector<TermRow>;
/// By column, without its zeros.
using SparseRow = std::map<int, Term>;

/// Eliminates the first `columns` columns from every row but each one's pivot row. Returns, for
/// each pivot, its column; the pivot rows come first, in that order.
std::vector<int> eliminate(TermRows& rows, int columns, double tolerance);

/// The vectors that are orthogonal to ever more rows. Sparse rows cost little.
class Kernel {
 public:
  explicit Kernel(int columns, double tolerance = 0) : columns_(columns), tolerance_(tolerance) {}

  /// Returns whether the kernel has shrunk.
  bool restrict_to(SparseRow row);
  [[nodiscard]] int dimension() const { return columns_ - static_cast<int>(echelon_.size()); }
  /// In reduced echelon form, which depends on the kernel alone.
  [[nodiscard]] TermRows basis() const;

 private:
  struct PivotRow {
    int pivot;  // where the row is 1
    std::vector<std::pair<int, Term>> others;
  };
  int columns_;
  double tolerance_;
  std::vector<PivotRow> echelon_;
};

}  // namespace clausius::detail
