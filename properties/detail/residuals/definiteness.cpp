#include "clausius/properties/detail/residuals/definiteness.hpp"

namespace clausius::detail {

std::vector<SparseRow> scaled_terms(const System& system, const Sparse& matrix) {
  const Vector<double>& scales = system.scales();
  std::vector<SparseRow> rows(system.dimension());
  for (const auto& [place, entry] : matrix) {
    const auto [i, j] = place;
    // A power of two, which rounds nothing.
    const int exponent = -std::ilogb(scales[i]) - std::ilogb(scales[j]);
    rows[i][j] = entry.series()[0] * Term(std::ldexp(1.0, exponent));
  }
  return rows;
}

// Cholesky's factorisation. Its pivot is the diagonal entry that fills in least and has lost fewest
// digits. What remains when no positive one is left must vanish.
Outcome judge_semidefinite(const System& system, const Sparse& matrix, const char* name,
                           double tolerance) {
  if (!std::ranges::all_of(matrix, [](const auto& entry) { return isfinite(entry.second); }))
    return Outcome::not_finite(marked(name) + " is not finite");
  std::vector<SparseRow> rows =
      scaled_terms(system, plus(plus({}, 0.5, matrix), 0.5, transposed(matrix)));
  std::vector<int> left = all_variables(system.dimension());
  std::erase_if(left, [&](int i) { return rows[i].empty(); });
  const auto diagonal = [&](int i) {
    return rows[i][i].vanishes(tolerance) ? 0 : to_double(rows[i][i].value);
  };
  const auto violation = [&](int i, int j) {
    const auto& variables = system.coordinates();
    const int exponent = std::ilogb(system.scales()[i]) + std::ilogb(system.scales()[j]);
    return Outcome::violation(marked(name) + " has a negative direction, found at entry (" +
                                  variables[i].name + ", " + variables[j].name + ")",
                              std::ldexp(magnitude(rows[i][j].value), exponent));
  };
  const auto cost = [&](int i) {
    const double fill = static_cast<double>(rows[i].size()) * rows[i][i].size;
    return std::pair{diagonal(i) > 0 ? fill / magnitude(rows[i][i].value) : HUGE_VAL, -diagonal(i)};
  };
  while (!left.empty()) {
    const int lowest = std::ranges::min(left, {}, diagonal);
    if (diagonal(lowest) < 0) return violation(lowest, lowest);
    const int k = std::ranges::min(left, {}, cost);
    if (diagonal(k) == 0) break;
    std::erase(left, k);
    const Term pivot = rows[k].extract(k).mapped();
    for (const auto& [i, entry] : rows[k]) {
      rows[i].erase(k);
      const Term factor = entry / pivot;
      for (const auto& [j, other] : rows[k]) rows[i][j] = rows[i][j] - factor * other;
    }
  }
  // |a_ij|^2 <= a_ii a_jj, with each diagonal entry as large as it may be and still vanish.
  const auto slack = [&](int i) { return std::max(rows[i][i].noise, tolerance * rows[i][i].size); };
  for (const int i : left) {
    for (const auto& [j, entry] : rows[i]) {
      const bool covered = magnitude(entry.value) <= std::sqrt(slack(i)) * std::sqrt(slack(j));
      if (!entry.vanishes(tolerance) && !covered) return violation(i, j);
    }
  }
  return {};
}

}  // namespace clausius::detail
