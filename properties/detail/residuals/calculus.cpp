#include "clausius/properties/detail/residuals/calculus.hpp"

#include <numeric>

namespace clausius::detail {

Vector<Jet> seeded(Vector<Jet> x, const std::vector<int>& which) {
  for (int k = 0; k < std::ssize(which); ++k) x[which[k]] = x[which[k]].seeded(k);
  return x;
}

std::vector<int> all_variables(Eigen::Index count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Vector<Jet> seeded(const Vector<Jet>& x) { return seeded(x, all_variables(x.size())); }

Vector<Jet> without_slopes(const Vector<Jet>& x) {
  return x.unaryExpr([](const Jet& component) { return component.without_slopes(); });
}

Matrix<Jet> jacobian_of(const Vector<Jet>& y, int directions) {
  Matrix<Jet> jacobian(y.size(), directions);
  for (int i = 0; i < y.size(); ++i) {
    for (int j = 0; j < directions; ++j) jacobian(i, j) = y[i].slope(j);
  }
  return jacobian;
}

Vector<Jet> gradient_of(const Jet& f, int directions) {
  return jacobian_of(Vector<Jet>::Constant(1, f), directions).transpose();
}

Jet terms_below(const Jet& f, int power) {
  const Series lower = f.series() + Series(0, {}, power);
  if (lower.known() < power) return Jet(lower);
  return Jet(Series(lower.valuation(), lower.terms(), power + 1));
}

Matrix<Jet> sparse_product(const Matrix<Jet>& a, const Matrix<Jet>& b) {
  Matrix<Jet> product(a.rows(), b.cols());
  for (int k = 0; k < a.cols(); ++k) {
    for (int i = 0; i < a.rows(); ++i) {
      if (is_zero(a(i, k))) continue;
      for (int j = 0; j < b.cols(); ++j) {
        if (!is_zero(b(k, j))) product(i, j) += a(i, k) * b(k, j);
      }
    }
  }
  return product;
}

}  // namespace clausius::detail
