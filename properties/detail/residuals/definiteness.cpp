#include "clausius/properties/detail/residuals/definiteness.hpp"

namespace clausius::detail {

TermRows scaled_terms(const System& system, const Matrix<Jet>& matrix) {
  const Vector<double>& scales = system.scales();
  TermRows rows(matrix.rows(), std::vector<Term>(matrix.cols()));
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) {
      if (is_zero(matrix(i, j))) continue;
      // A power of two, which rounds nothing.
      const int exponent = -std::ilogb(scales[i]) - std::ilogb(scales[j]);
      rows[i][j] = matrix(i, j).series()[0] * Term(std::ldexp(1.0, exponent));
    }
  }
  return rows;
}

// Cholesky's factorisation, with the largest diagonal entry as pivot. What remains when no positive
// one is left must vanish.
Outcome judge_semidefinite(const System& system, const Matrix<Jet>& matrix, const char* name,
                           double tolerance) {
  if (!all_finite(matrix)) return Outcome::not_finite(std::string(name) + " is not finite");
  const int n = static_cast<int>(matrix.rows());
  TermRows rows = scaled_terms(system, matrix);
  std::vector<int> left;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < i; ++j) {
      if (rows[i][j].noise == 0 && rows[j][i].noise == 0) continue;
      rows[i][j] = rows[j][i] = (rows[i][j] + rows[j][i]) * Term(0.5);
    }
    left.push_back(i);
  }
  const auto diagonal = [&](int i) {
    return rows[i][i].vanishes(tolerance) ? 0 : to_double(rows[i][i].value);
  };
  const auto violation = [&](int i, int j) {
    const auto& variables = system.coordinates();
    const int exponent = std::ilogb(system.scales()[i]) + std::ilogb(system.scales()[j]);
    return Outcome::violation(std::string(name) + " has a negative direction, found at entry (" +
                                  variables[i].name + ", " + variables[j].name + ")",
                              std::ldexp(magnitude(rows[i][j].value), exponent));
  };
  while (!left.empty()) {
    const auto [lowest, highest] = std::ranges::minmax(left, {}, diagonal);
    if (diagonal(lowest) < 0) return violation(lowest, lowest);
    if (diagonal(highest) == 0) break;
    std::erase(left, highest);
    for (const int i : left) subtract_multiple(rows[i], rows[highest], highest);
  }
  // |a_ij|^2 <= a_ii a_jj, with each diagonal entry as large as it may be and still vanish.
  const auto slack = [&](int i) { return std::max(rows[i][i].noise, tolerance * rows[i][i].size); };
  for (const int i : left) {
    for (const int j : left) {
      const bool covered = magnitude(rows[i][j].value) <= std::sqrt(slack(i)) * std::sqrt(slack(j));
      if (!rows[i][j].vanishes(tolerance) && !covered) return violation(i, j);
    }
  }
  return {};
}

}  // namespace clausius::detail
