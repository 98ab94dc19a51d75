// The two-form of the canonical pairs, w(u, v) = u' J v, as a step with the Jacobian W changes it.
#pragma once

#include "clausius/properties/detail/identities/directions.hpp"
#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {

/// along_directions, within the pairs and tangent to any constraints.
Residuals within_pairs(const Trial& trial, const Model<Jet>& model, const Jet& h,
                       const std::function<Residuals(const Directions&)>& law);

/// w of each two of the columns.
Sparse two_form(const System& system, const Sparse& columns);

/// w(W u, W v) - factor w(u, v), for each two of the directions. `moved` is W times them.
Residuals two_form_residuals(const System& system, const Directions& along, const Sparse& moved,
                             const Jet& factor, const char* what);

/// In double, along two dense directions within the pairs whose scales span at most `area`.
struct TwoFormReading {
  double before = 0;  // w(u, v) and w(W u, W v), over the largest term of the first
  double after = 0;
  double leak = 0;  // of W u into the other variables, in their scales
};
TwoFormReading read_two_form(const Probe& at, double area = HUGE_VAL);

/// How far w is from shrinking by `factor`. A sum hides its small pairs, so they are read again
/// alone.
double two_form_defect(const Probe& at, double factor, bool counts_leak = false);

}  // namespace clausius::detail
