// The mean of a function over [0, 1], to rounding: ever finer rules, until two agree to that.
//
// Gauss-Legendre rules come first. They converge slowly beside a branch point, as at the edge of a
// Hertz contact, so the tanh-sinh rules follow, which crowd their nodes towards both ends.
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

inline constexpr int gauss_levels = 5;
inline constexpr int rule_levels = gauss_levels + 4;
/// Within each family, a level is finer than the one before.
template <class T>
const std::vector<QuadratureNode<T>>& rule_of_level(int level);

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
  const double rounding = 64 * std::min(coarseness, 0x1p30);
  const double half_the_digits = 0.01 / std::sqrt(detail::epsilon<T>);
  Vector<T> coarse;
  double previous = HUGE_VAL;
  for (int level = 0; level < detail::rule_levels; ++level) {
    if (level == detail::gauss_levels) {
      coarse.resize(0);
      previous = HUGE_VAL;
    }
    Vector<T> mean = Vector<T>::Zero(scales.size());
    double work = 0;
    for (const auto& [place, weight] : detail::rule_of_level<T>(level)) {
      const Vector<T> value = f(place);
      for (Eigen::Index i = 0; i < mean.size(); ++i) {
        mean[i] += weight * value[i];
        work = std::max(work, std::abs(detail::to_double(value[i])) * scales[i]);
      }
    }
    if (coarse.size() > 0) {
      const Vector<T> change = mean - coarse;
      const Vector<double> floors = work * scales.cwiseInverse();
      const double count = detail::most_roundings(change, mean, floors);
      const bool is_noise_of_f = count <= half_the_digits && count > previous / 2;
      if (!(count > rounding) || is_noise_of_f) return mean;
      previous = count;
    }
    coarse = std::move(mean);
  }
  throw NoConvergence("a mean over a segment does not converge");
}

}  // namespace clausius
