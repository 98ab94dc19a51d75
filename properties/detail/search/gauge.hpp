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
  /// The derivative of the step at x, by a forward difference. `direction` is of about `sizes()`.
  [[nodiscard]] Vector<double> slope(const Vector<double>& direction) const;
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

/// The largest entry of each, in `units`. It is infinite where the curve is not finite.
std::vector<double> eighth_differences(std::vector<Vector<double>> curve,
                                       const Vector<double>& units);

struct Gauge {
  /// Over the terms that cancel in it.
  std::function<double(const Probe&)> defect;
  int slopes = 0;  // that it takes
};

/// A test on jets asks a program for dozens of steps, and a gauge for a few. So of a program's
/// cases, this takes only those in which the gauge reads something.
Test screened(const Trial& trial, const Test& test, const Gauge& gauge, Friction friction);
/// Trial::check, with the later cases screened.
Finding check_screened(const Trial& trial, const Test& test, const Gauge& gauge, Friction friction,
                       int thorough = Trial::thorough_cases);

/// If the finding holds, searches for a case that violates `test`.
void search_by_gauge(Finding& finding, const Trial& trial, const Test& test, const Gauge& gauge,
                     Friction friction);

}  // namespace clausius::detail
