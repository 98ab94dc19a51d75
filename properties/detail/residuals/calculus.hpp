// Gradients and Jacobians of vectors of jets.
#pragma once

#include "clausius/scalar/sparse.hpp"

namespace clausius::detail {

/// The sum of |gradient_i change_i|: the size of the terms in the change of a function.
template <class Gradient, class Change>
double work_of(const Gradient& gradient, const Change& change) {
  return converted<double>(gradient).cwiseAbs().dot(converted<double>(change).cwiseAbs());
}

std::vector<int> all_variables(Eigen::Index count);
/// Column k is the unit vector of the variable `which[k]`.
Sparse unit_vectors(const std::vector<int>& which);
/// x, with the derivative along each of the columns of `directions`.
Vector<Jet> seeded(Vector<Jet> x, const Sparse& directions);
Vector<Jet> without_slopes(const Vector<Jet>& x);
Vector<Jet> slopes_along(const Vector<Jet>& y, int direction);
/// Column k is the derivative of y along direction k.
Sparse jacobian_of(const Vector<Jet>& y);
/// The terms of f below h^power. The term h^power is then known to be zero.
Jet terms_below(const Jet& f, int power);

}  // namespace clausius::detail
