#include "clausius/scalar/elimination.hpp"

#include <utility>

namespace clausius::detail {

void subtract_multiple(TermRow& row, const TermRow& pivot_row, int column) {
  if (row[column].noise == 0) return;
  const Term factor = row[column] / pivot_row[column];
  for (std::size_t j = 0; j < row.size(); ++j) {
    if (pivot_row[j].noise != 0) row[j] = row[j] - factor * pivot_row[j];
  }
  row[column] = {};
}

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

bool Kernel::restrict_to(TermRow row) {
  for (const auto& [pivot, others] : echelon_) {
    const Term factor = std::exchange(row[pivot], {});
    if (factor.is_noise()) continue;
    for (const auto& [j, entry] : others) row[j] = row[j] - factor * entry;
  }
  const auto weight = [](const Term& entry) {
    return entry.is_noise() ? 0 : magnitude(entry.value);
  };
  const auto largest = std::ranges::max_element(row, {}, weight);
  if (row.empty() || weight(*largest) == 0) return false;
  PivotRow added{static_cast<int>(largest - row.begin()), {}};
  for (int j = 0; j < columns_; ++j) {
    if (j != added.pivot && !row[j].is_noise()) added.others.emplace_back(j, row[j] / *largest);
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
