// A number as the sum of two doubles: 104 bits at a fraction of quad's cost, by the error-free
// transformations of Knuth and Dekker.
#pragma once

#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

struct DoubleDouble {
  double high = 0;
  double low = 0;

  DoubleDouble() = default;
  DoubleDouble(double leading, double trailing = 0) : high(leading), low(trailing) {}
  /// What underflows is not zero, which a factor that overflows would leave so.
  static DoubleDouble from(const Quad& x) {
    const auto leading = static_cast<double>(x);
    if (leading == 0 && x != 0) return std::numeric_limits<double>::denorm_min();
    return {leading, static_cast<double>(x - leading)};
  }
  [[nodiscard]] Quad quad() const { return Quad(high) + low; }

  /// Adds without normalising, so that one term of a long sum need not wait for the last.
  void accumulate(const DoubleDouble& b) {
    const double sum = high + b.high;
    const double part = sum - high;
    low += (high - (sum - part)) + (b.high - part) + b.low;
    high = sum;
  }

  friend DoubleDouble operator-(const DoubleDouble& a) { return {-a.high, -a.low}; }
  friend DoubleDouble operator+(DoubleDouble a, const DoubleDouble& b) {
    a.accumulate(b);
    return normalised(a.high, a.low);
  }
  friend DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) { return a + -b; }
  // Not normalised: the sum that follows does that.
  friend DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
    const double product = a.high * b.high;
    return {product, product_error(a.high, b.high, product) + (a.high * b.low + a.low * b.high)};
  }
  friend DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
    const double first = a.high / b.high;
    return normalised(first, (a - b * first).high / b.high);
  }
  friend bool is_zero(const DoubleDouble& a) { return a.high == 0; }

 private:
  static DoubleDouble normalised(double large, double small) {
    const double sum = large + small;
    return {sum, small - (sum - large)};
  }

  static double product_error(double a, double b, double product) {
#ifdef FP_FAST_FMA
    return std::fma(a, b, -product);
#else
    const auto upper_half = [](double x) {
      const double spread = 134217729 * x;  // 2^27 + 1
      return spread - (spread - x);
    };
    const double a1 = upper_half(a);
    const double b1 = upper_half(b);
    return ((a1 * b1 - product) + a1 * (b - b1) + (a - a1) * b1) + (a - a1) * (b - b1);
#endif
  }
};

}  // namespace clausius::detail
