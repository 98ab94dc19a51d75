// Gradients, Jacobians and products of vectors of jets.
#pragma once

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// The sum of |gradient_i change_i|: the size of the terms in the change of a function.
template <class Gradient, class Change>
double work_of(const Gradient& gradient, const Change& change) {
  return converted<double>(gradient).cwiseAbs().dot(converted<double>(change).cwiseAbs());
}

std::vector<int> all_variables(Eigen::Index count);
/// x with one direction for each of the variables `which`, from direction 0 on.
Vector<Jet> seeded(Vector<Jet> x, const std::vector<int>& which);
Vector<Jet> seeded(const Vector<Jet>& x);
Vector<Jet> without_slopes(const Vector<Jet>& x);
/// The derivatives of y along its first `directions` directions.
Matrix<Jet> jacobian_of(const Vector<Jet>& y, int directions);
Vector<Jet> gradient_of(const Jet& f, int directions);
/// The terms of f below h^power. The term h^power is then known to be zero.
Jet terms_below(const Jet& f, int power);
/// a b, at a cost in proportion to the entries of a that are not zero.
Matrix<Jet> sparse_product(const Matrix<Jet>& a, const Matrix<Jet>& b);

}  // namespace clausius::detail
