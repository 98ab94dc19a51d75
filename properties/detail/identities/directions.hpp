// A law about derivatives is linear in each direction that it is taken along. So a violation in
// any one entry shows along almost all directions that move every variable, and three of those
// serve a system of any size.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

struct Directions {
  Sparse columns;
  std::vector<int> variables;  // that each one is the unit vector of, or -1
  std::vector<double> scales;  // of that variable, or 1
};

/// What a direction is: a change of the state, or the gradient of a function of it.
enum class Variance : std::int8_t { vector = 1, covector = -1 };

/// Component i of the k-th dense direction, in units of the scales.
double dense_component(int k, int i);

/// The residuals of a law within `variables`, at a step size that may be a series. They are taken
/// entry by entry in a small system, and wherever dense directions leave a doubt. `matrix` gives
/// the L or M that the law's terms are made of.
Residuals along_directions(const Trial& trial, const std::function<Sparse()>& matrix,
                           const std::vector<int>& variables, Variance variance, const Jet& h,
                           const std::function<Residuals(const Directions&)>& law);

/// The parts of the columns that are tangent to the constraints, at the model's own state.
Sparse along_manifold(const Model<Jet>& model, const Sparse& columns);

/// The components of `offset` + `matrix` grad f, by the derivatives of f along the matrix's rows.
Residuals gradient_residuals(const Trial& trial, const Vector<Jet>& offset, const Sparse& matrix,
                             const std::function<Jet(const Vector<Jet>&)>& f, const Vector<Jet>& x,
                             const Jet& h, const char* what);

}  // namespace clausius::detail
