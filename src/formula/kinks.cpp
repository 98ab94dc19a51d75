#include "clausius/formula/kinks.hpp"

namespace clausius::detail {

// Over a stride d from s, g is at least g(s) + g'(s) d - C d^2 / 2, where C bounds g''.
double stays_positive_until(std::span<const double> coefficients, double end) {
  while (!coefficients.empty() && coefficients.front() == 0) coefficients = coefficients.subspan(1);
  const auto is_safe = [&](double s, double stride) {
    double value = 0;
    double slope = 0;
    double bend = 0;
    for (int k = static_cast<int>(coefficients.size()) - 1; k >= 0; --k) {
      slope = slope * s + value;
      value = value * s + coefficients[k];
      if (k >= 2) bend = bend * (s + stride) + k * (k - 1) * std::abs(coefficients[k]);
    }
    return value >= 0 && value + stride * (slope - bend * stride / 2) >= 0;
  };
  if (!is_safe(0, 0)) return 0;
  double s = 0;
  for (double stride = end; s + stride > s;) {
    if (!is_safe(s, stride)) {
      stride /= 2;
    } else if (s + stride >= end) {
      return end;
    } else {
      s += stride;
      stride = std::min(2 * stride, end - s);
    }
  }
  return s;
}

}  // namespace clausius::detail
