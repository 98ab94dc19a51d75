// The mean of an analytic function over [0, 1], to rounding.
//
// Gauss-Legendre rules converge geometrically: doubling the nodes squares the error. So once two
// rules agree to half the digits, the finer has all of them.
#pragma once

#include "clausius/errors.hpp"
#include "clausius/scalar/vector.hpp"

namespace clausius {
namespace detail {

template <class T>
struct QuadratureNode {
  T place;
  T weight;
};
inline constexpr int most_nodes = 96;

/// It is exact below the degree 2 `nodes`.
template <class T>
const std::vector<QuadratureNode<T>>& gauss_rule(int nodes);

template <class T, class Function>
Vector<T> mean_of_polynomial(const Function& f, int degree) {
  Vector<T> mean;
  for (const auto& [place, weight] : gauss_rule<T>(degree / 2 + 1)) {
    if (mean.size() == 0) {
      mean = weight * f(place);
    } else {
      mean += weight * f(place);
    }
  }
  return mean;
}

}  // namespace detail

/// `f(s)` is a covector, such as a gradient, for variables of the sizes `scales`. Its components
/// are compared by the work that they do. `coarseness` is how many roundings its values may be off
/// by. Throws NoConvergence.
template <class T, class Function>
Vector<T> mean_over_unit_interval(const Function& f, const Vector<double>& scales,
                                  double coarseness = 1) {
  const double half_the_digits =
      std::max(0.01 / std::sqrt(detail::epsilon<T>), 64 * std::min(coarseness, 0x1p30));
  Vector<T> coarse;
  for (int nodes = 3; nodes <= detail::most_nodes; nodes *= 2) {
    Vector<T> mean = Vector<T>::Zero(scales.size());
    double work = 0;
    for (const auto& [place, weight] : detail::gauss_rule<T>(nodes)) {
      const Vector<T> value = f(place);
      for (Eigen::Index i = 0; i < mean.size(); ++i) {
        mean[i] += weight * value[i];
        work = std::max(work, std::abs(detail::to_double(value[i])) * scales[i]);
      }
    }
    if (coarse.size() > 0) {
      const Vector<T> change = mean - coarse;
      const Vector<double> floors = work * scales.cwiseInverse();
      if (!(detail::most_roundings(change, mean, floors) > half_the_digits)) return mean;
    }
    coarse = std::move(mean);
  }
  throw NoConvergence("a mean over a segment does not converge");
}

}  // namespace clausius
