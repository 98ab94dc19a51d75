// The step of an implicit method is the root of its equations that is joined to x as h goes to 0.
//
// That root is followed in strides of h, of which the first tried is the whole. A stride stands if
//   - Newton's method contracts at least fourfold in each iteration, so no other root is near;
//   - the Jacobian stays near that at the stride's start, so no fold or pole was passed, and the
//     branch is nearly straight;
//   - the field hides nothing on the way, such as a narrow wall that would have held the root back.
#pragma once

#include <functional>

#include "clausius/formula/program.hpp"

namespace clausius::detail {

/// y = image(h, y), where y holds `stages` states, each of which is x at h = 0.
struct StageEquations {
  std::function<Vector<double>(double h, const Vector<double>& y)> image;
  const Vector<double>& x;
  int stages;
  const Vector<double>& scales;
  const Program& field;
  std::function<const std::vector<double>&(const Vector<double>&)> field_slots;
};

struct Root {
  Vector<double> y;
  Matrix<double> inverse;  // of I - image'(y), if asked for
  double coarseness = 1;   // the roundings in a residual, likewise
};

/// Throws NoConvergence, which says where the branch ends.
Root joined_root(const StageEquations& equations, double h, bool with_inverse);

}  // namespace clausius::detail
