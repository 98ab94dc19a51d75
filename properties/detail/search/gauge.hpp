// An identity's defect in double, for the search: many times cheaper than its test on jets, and
// blind to a small defect.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Thrown for the error of a step that is not finite, which no comparison may take for a small one.
struct Unmeasurable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The steps of one case in double.
class Probe {
 public:
  Probe(const Trial& owner, const Case& at, Friction friction);

  /// Of the size `share` times h.
  [[nodiscard]] Vector<double> step(Vector<double> from, double share = 1) const;
  /// Of the step at x, by forward differences in the variables `which`.
  [[nodiscard]] Matrix<double> jacobian(const std::vector<int>& which) const;
  /// The size of each variable at x, or its scale if that is larger.
  [[nodiscard]] Vector<double> sizes() const;
  /// The largest component, in units of the scales.
  [[nodiscard]] double size_of(const Vector<double>& change) const;
  /// How far the end of such a step is from `due`, less what rounding and floors explain. Throws
  /// Unmeasurable if that end is not finite.
  [[nodiscard]] double visible_error(const Vector<double>& end, const Vector<double>& due,
                                     double share = 1) const;
  /// How a function changes in the step, over what the variables contribute to it.
  [[nodiscard]] double relative_change(double before, double after,
                                       const Vector<double>& gradient) const;

  const Trial& trial;
  Model<double> model;
  double h;
  Vector<double> x;
  Vector<double> y;
};

struct Gauge {
  /// Over the terms that cancel in it.
  std::function<double(const Probe&)> defect;
  bool uses_jacobian = false;
};

/// If the finding holds, searches for a case that violates `test`.
void search_by_gauge(Finding& finding, const Trial& trial, const Test& test, const Gauge& gauge,
                     Friction friction);

}  // namespace clausius::detail
