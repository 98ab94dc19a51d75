#include "clausius/properties/detail/residuals/calculus.hpp"

#include <numeric>

namespace clausius::detail {

std::vector<int> all_variables(Eigen::Index count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Sparse unit_vectors(const std::vector<int>& which) {
  Sparse columns;
  for (int k = 0; k < std::ssize(which); ++k) columns[{which[k], k}] = 1;
  return columns;
}

Vector<Jet> seeded(Vector<Jet> x, const Sparse& directions) {
  for (const auto& [place, slope] : directions) x[place[0]] = x[place[0]].seeded(place[1], slope);
  return x;
}

Vector<Jet> without_slopes(const Vector<Jet>& x) {
  return x.unaryExpr([](const Jet& component) { return component.without_slopes(); });
}

Vector<Jet> slopes_along(const Vector<Jet>& y, int direction) {
  return y.unaryExpr([&](const Jet& component) { return component.slope(direction); });
}

Sparse jacobian_of(const Vector<Jet>& y) {
  Sparse jacobian;
  for (int i = 0; i < y.size(); ++i) {
    for (int k = 0; k < std::ssize(y[i].slopes()); ++k) {
      if (!y[i].slopes()[k].is_exact_zero()) jacobian[{i, k}] = y[i].slope(k);
    }
  }
  return jacobian;
}

Jet terms_below(const Jet& f, int power) {
  const Series lower = f.series() + Series(0, {}, power);
  if (lower.known() < power) return Jet(lower);
  return Jet(Series(lower.valuation(), lower.terms(), power + 1));
}

}  // namespace clausius::detail
