#include "clausius/scalar/quad.hpp"

#ifdef CLAUSIUS_PORTABLE_QUAD
#include <boost/math/special_functions/asinh.hpp>
#include <boost/math/special_functions/cbrt.hpp>
#include <boost/math/special_functions/erf.hpp>
#endif
#include <charconv>
#include <clocale>

namespace clausius {
namespace {

// libquadmath follows the C locale of the calling thread, which a host program may have set.
class DecimalPoint {
 public:
  DecimalPoint() : previous_(uselocale(classic())) {}
  DecimalPoint(const DecimalPoint&) = delete;
  DecimalPoint& operator=(const DecimalPoint&) = delete;
  ~DecimalPoint() { uselocale(previous_); }

 private:
  static locale_t classic() {
    static auto* const locale = newlocale(LC_ALL_MASK, "C", nullptr);
    return locale;
  }
  locale_t previous_;
};

bool spells_decimal(std::string_view text) {
  const auto skip = [&](std::string_view set, std::size_t most) {
    const std::size_t count = std::min({text.find_first_not_of(set), text.size(), most});
    text.remove_prefix(count);
    return count;
  };
  constexpr std::string_view digits = "0123456789";
  skip("+-", 1);
  std::size_t mantissa = skip(digits, text.size());
  skip(".", 1);
  mantissa += skip(digits, text.size());
  if (skip("eE", 1) == 1) {
    skip("+-", 1);
    if (skip(digits, 6) == 0) return false;
  }
  return mantissa > 0 && text.empty();
}

}  // namespace

std::optional<Quad> parse_decimal(std::string_view text) {
  if (!spells_decimal(text)) return std::nullopt;
  const DecimalPoint point;
  return Quad(std::string(text).c_str());
}

Quad as_decimal(double value) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value).ptr;
  return parse_decimal({text.data(), end}).value_or(Quad(value));
}

std::string to_string(const Quad& value, int digits) {
  if (value == 0) return "0";
  const DecimalPoint point;
  return value.str(digits, std::ios_base::fmtflags{});
}

namespace detail {

// With y from double and r = x^n / y^6 - 1, the power n / 6 is y (1 + r / 6 - 5 r^2 / 72).
Quad raised(const Quad& x, const Quad& exponent) {
  const auto base = static_cast<double>(x);
  const double sixths = std::round(6 * static_cast<double>(exponent));
  const bool is_usual =
      std::abs(sixths) <= 24 && base > 1e-60 && base < 1e60 && exponent == Quad(sixths) / 6;
  if (!is_usual) return pow(x, exponent);
  const auto whole_power = [](Quad factor, int n) {
    Quad product = 1;
    for (; n > 0; n /= 2, factor *= factor) {
      if (n % 2 == 1) product *= factor;
    }
    return product;
  };
  const Quad y = std::pow(base, sixths / 6);
  const Quad power = whole_power(x, static_cast<int>(std::abs(sixths)));
  const Quad ratio =
      sixths < 0 ? Quad(1 / (power * whole_power(y, 6))) : Quad(power / whole_power(y, 6));
  const Quad r = (ratio - 1) / 6;
  return y + y * (r - 2.5 * r * r);
}

#ifdef CLAUSIUS_PORTABLE_QUAD
void sine_and_cosine(const Quad& x, Quad& sine, Quad& cosine) {
  sine = sin(x);
  cosine = cos(x);
}
Quad cube_root(const Quad& x) { return isfinite(x) ? boost::math::cbrt(x) : x; }
Quad exp_minus_one(const Quad& x) { return expm1(x); }
Quad log_one_plus(const Quad& x) { return log1p(x); }
Quad area_sine(const Quad& x) { return isfinite(x) ? Quad(asinh(x)) : x; }
Quad error_function(const Quad& x) { return isnan(x) ? x : Quad(erf(x)); }
#else
void sine_and_cosine(const Quad& x, Quad& sine, Quad& cosine) {
  sincosq(x.backend().value(), &sine.backend().value(), &cosine.backend().value());
}
Quad cube_root(const Quad& x) { return cbrtq(x.backend().value()); }
Quad exp_minus_one(const Quad& x) { return expm1q(x.backend().value()); }
Quad log_one_plus(const Quad& x) { return log1pq(x.backend().value()); }
Quad area_sine(const Quad& x) { return asinhq(x.backend().value()); }
Quad error_function(const Quad& x) { return erfq(x.backend().value()); }
#endif

}  // namespace detail
}  // namespace clausius
