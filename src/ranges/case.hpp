// One draw of parameters, state and step size.
#pragma once

#include <iosfwd>

#include "clausius/model/system.hpp"

namespace clausius {

/// Every number is a short decimal, so a case can be typed in again exactly.
struct Case {
  Quad h;
  std::vector<Quad> values;  ///< the state, then the parameters, as Model takes them
};

std::ostream& operator<<(std::ostream& out, const Case& at);

/// "q = 2, p = 0, ...", with at most `most` values.
std::string describe(const System& system, const Case& at, std::size_t most = 16);

/// The nominal values, with a round step size from the upper part of the range.
Case nominal_case(const System& system);

namespace detail {

/// The point at `fraction` of the range, rounded to `digits` of its width or of itself.
Quad decimal_in(const Interval& range, double fraction, int digits = 6);

/// The value, rounded to `digits` of `scale`.
Quad decimal_near(const Quad& value, double scale, int digits);

/// Does the state lie outside the ranges as they were defined? No periodic variable or NaN does.
bool is_beyond_ranges(const System& system, const Vector<double>& x);

/// h itself, or where the system lists its step sizes, the one whose share of the range h is in.
Quad allowed_step(const SystemDescription& system, const Quad& h);

/// Each is rounder than `value`, and within the range. The roundest comes first.
std::vector<Quad> rounder_values(const Quad& value, const Quad& nominal, const Interval& range);

}  // namespace detail
}  // namespace clausius
