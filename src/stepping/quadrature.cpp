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

template const std::vector<QuadratureNode<double>>& gauss_rule(int);
template const std::vector<QuadratureNode<Quad>>& gauss_rule(int);
template const std::vector<QuadratureNode<Jet>>& gauss_rule(int);

}  // namespace clausius::detail
