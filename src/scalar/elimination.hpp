// Gaussian elimination in which a pivot is zero if it is within its rounding or a tolerance, so
// that a rank does not depend on units.
#pragma once

#include <vector>

#include "clausius/scalar/term.hpp"

namespace clausius::detail {

using TermRow = std::vector<Term>;
using TermRows = std::vector<TermRow>;

/// Takes from `row` the multiple of `pivot_row` that clears `column`.
void subtract_multiple(TermRow& row, const TermRow& pivot_row, int column);

/// Eliminates the first `columns` columns from every row but each one's pivot row. Returns, for
/// each pivot, its column; the pivot rows come first, in that order.
std::vector<int> eliminate(TermRows& rows, int columns, double tolerance);

/// The vectors that are orthogonal to ever more rows. Sparse rows cost little.
class Kernel {
 public:
  explicit Kernel(int columns) : columns_(columns) {}

  /// Returns whether the kernel has shrunk.
  bool restrict_to(TermRow row);
  [[nodiscard]] int dimension() const { return columns_ - static_cast<int>(echelon_.size()); }
  /// In reduced echelon form, which depends on the kernel alone.
  [[nodiscard]] TermRows basis() const;

 private:
  struct PivotRow {
    int pivot;  // where the row is 1
    std::vector<std::pair<int, Term>> others;
  };
  int columns_;
  std::vector<PivotRow> echelon_;
};

}  // namespace clausius::detail
