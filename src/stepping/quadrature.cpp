#include "clausius/stepping/quadrature.hpp"

#include <boost/math/special_functions/legendre.hpp>
#include <mutex>

namespace clausius::detail {

template <class T>
const std::vector<QuadratureNode<T>>& gauss_rule(int n) {
  static std::array<std::once_flag, most_nodes + 1> computed;
  static std::array<std::vector<QuadratureNode<T>>, most_nodes + 1> rules;
  std::call_once(computed.at(n), [n] {
    for (const Quad& zero : boost::math::legendre_p_zeros<Quad>(n)) {  // the non-negative ones
      const Quad slope = boost::math::legendre_p_prime(n, zero);
      const T weight = coefficient<T>(1 / ((1 - zero * zero) * slope * slope));
      rules[n].push_back({coefficient<T>((1 + zero) / 2), weight});
      if (zero != 0) rules[n].push_back({coefficient<T>((1 - zero) / 2), weight});
    }
  });
  return rules[n];
}

namespace {

// The trapezoidal rule in t, for s = 1 / (1 + exp(-pi sinh t)). Beyond |t| = 4 no weight is 1e-35.
template <class T>
std::vector<QuadratureNode<T>> tanh_sinh_rule(int per_unit) {
  const Quad pi = 4 * atan(Quad(1));
  std::vector<QuadratureNode<T>> rule;
  for (int k = -4 * per_unit; k <= 4 * per_unit; ++k) {
    const Quad t = Quad(k) / per_unit;
    const Quad odds = exp(pi * sinh(t));
    const Quad weight = pi * cosh(t) / (per_unit * (2 + odds + 1 / odds));
    if (weight > epsilon<T> / 16)
      rule.push_back({coefficient<T>(odds / (1 + odds)), coefficient<T>(weight)});
  }
  return rule;
}

}  // namespace

template <class T>
const std::vector<QuadratureNode<T>>& rule_of_level(int level) {
  constexpr std::array<int, gauss_levels> nodes{4, 6, 9, 14, 21};
  if (level < gauss_levels)
    return gauss_rule<T>(nodes.at(level) * (std::same_as<T, double> ? 1 : 2));
  static const std::array rules{tanh_sinh_rule<T>(8), tanh_sinh_rule<T>(16), tanh_sinh_rule<T>(32),
                                tanh_sinh_rule<T>(64)};
  return rules.at(level - gauss_levels);
}

template const std::vector<QuadratureNode<double>>& rule_of_level(int);
template const std::vector<QuadratureNode<Quad>>& rule_of_level(int);
template const std::vector<QuadratureNode<Jet>>& rule_of_level(int);
template const std::vector<QuadratureNode<double>>& gauss_rule(int);
template const std::vector<QuadratureNode<Quad>>& gauss_rule(int);
template const std::vector<QuadratureNode<Jet>>& gauss_rule(int);

}  // namespace clausius::detail
