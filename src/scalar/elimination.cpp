#include "clausius/scalar/elimination.hpp"

namespace clausius::detail {
namespace {

void subtract_multiple(TermRow& row, const TermRow& pivot_row, int column) {
  if (row[column].noise == 0) return;
  const Term factor = row[column] / pivot_row[column];
  for (std::size_t j = 0; j < row.size(); ++j) {
    if (pivot_row[j].noise != 0) row[j] = row[j] - factor * pivot_row[j];
  }
  row[column] = {};
}

}  // namespace

std::vector<int> eliminate(TermRows& rows, int columns, double tolerance) {
  std::vector<int> pivots;
  for (int column = 0; column < columns && pivots.size() < rows.size(); ++column) {
    const auto weight = [&](const TermRow& row) {
      return row[column].vanishes(tolerance) ? 0 : magnitude(row[column].value);
    };
    const auto next = rows.begin() + std::ssize(pivots);
    const auto best = std::ranges::max_element(next, rows.end(), {}, weight);
    if (weight(*best) == 0) continue;
    std::swap(*best, *next);
    for (auto& row : rows) {
      if (&row != &*next) subtract_multiple(row, *next, column);
    }
    pivots.push_back(column);
  }
  return pivots;
}

bool Kernel::restrict_to(SparseRow row) {
  for (const auto& [pivot, others] : echelon_) {
    const auto factor = row.extract(pivot);
    if (factor.empty() || factor.mapped().is_noise()) continue;
    for (const auto& [j, entry] : others) row[j] = row[j] - factor.mapped() * entry;
  }
  const auto weight = [&](const SparseRow::value_type& entry) {
    return entry.second.vanishes(tolerance_) ? 0 : magnitude(entry.second.value);
  };
  const auto largest = std::ranges::max_element(row, {}, weight);
  if (row.empty() || weight(*largest) == 0) return false;
  PivotRow added{largest->first, {}};
  for (const auto& [j, entry] : row) {
    if (j != added.pivot && !entry.is_noise())
      added.others.emplace_back(j, entry / largest->second);
  }
  echelon_.push_back(std::move(added));
  return true;
}

TermRows Kernel::basis() const {
  std::vector<bool> bound(columns_);
  for (const PivotRow& row : echelon_) bound[row.pivot] = true;
  TermRows basis;
  for (int free = 0; free < columns_; ++free) {
    if (bound[free]) continue;
    TermRow& vector = basis.emplace_back(columns_);
    vector[free] = Term(1);
    for (auto row = echelon_.rbegin(); row != echelon_.rend(); ++row) {
      Term sum;
      for (const auto& [j, entry] : row->others) sum = sum - entry * vector[j];
      if (!sum.is_noise()) vector[row->pivot] = sum;
    }
  }
  basis.resize(eliminate(basis, columns_, 0).size());
  return basis;
}

}  // namespace clausius::detail
