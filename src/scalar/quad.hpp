// Quad precision: 113 bits, about 34 digits.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "clausius/scalar/strict_math.hpp"

#ifdef CLAUSIUS_PORTABLE_QUAD
#include "clausius/scalar/portable_quad.hpp"
#else
#include <boost/multiprecision/float128.hpp>
#endif

namespace clausius {

#ifdef CLAUSIUS_PORTABLE_QUAD
using Quad = boost::multiprecision::cpp_bin_float_quad;
#else
using Quad = boost::multiprecision::float128;
#if defined(__clang__) && __clang_major__ < 18
// Such a Clang passes a trivial wrapper of __float128 in memory, and GCC in a register.
static_assert(!std::is_trivially_copyable_v<Quad>,
              "this Boost needs Clang 18, or a Clausius built with CLAUSIUS_PORTABLE_QUAD");
#endif
#endif

/// The number that a decimal such as "-1.5e-3" spells, or nothing if `text` is anything else.
std::optional<Quad> parse_decimal(std::string_view text);

/// The shortest decimal that rounds to `value`, so that 0.01 becomes one hundredth.
Quad as_decimal(double value);

/// As printf's %g in the C locale. 33 digits print a short decimal as it was typed; 36 keep all.
std::string to_string(const Quad& value, int digits = 33);

namespace detail {

template <class T>
inline constexpr double epsilon = std::same_as<T, double> ? 0x1p-52 : 0x1p-112;

inline double magnitude(double x) { return std::abs(x); }

/// |x| to double's digits, cheaply: error bounds need it in every operation.
[[gnu::always_inline]] inline double magnitude(const Quad& x) {
#if !defined(CLAUSIUS_PORTABLE_QUAD) && defined(__x86_64__)
  const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(x.backend().value());
  const auto exponent = static_cast<std::int64_t>((high >> 48) & 0x7FFF) - (16383 - 1023);
  if (exponent <= 0) return 0;
  if (exponent < 0x7FF) {
    const std::uint64_t fraction = ((high << 16) >> 12) | (low >> 60);
    return std::bit_cast<double>((static_cast<std::uint64_t>(exponent) << 52) | fraction);
  }
#endif
  return std::abs(static_cast<double>(x));
}

inline bool is_zero(double x) { return x == 0; }
inline bool is_zero(const Quad& x) { return magnitude(x) == 0; }

inline void sine_and_cosine(double x, double& sine, double& cosine) {
  sine = std::sin(x);
  cosine = std::cos(x);
}
void sine_and_cosine(const Quad& x, Quad& sine, Quad& cosine);

inline double cube_root(double x) { return std::cbrt(x); }
Quad cube_root(const Quad& x);

inline double raised(double x, double exponent) { return std::pow(x, exponent); }
/// As pow, but many times as fast for the usual exponents: halves and thirds.
Quad raised(const Quad& x, const Quad& exponent);

// expm1, log1p, asinh and erf, without the headers of Boost.Math.
Quad exp_minus_one(const Quad& x);
Quad log_one_plus(const Quad& x);
Quad area_sine(const Quad& x);
Quad error_function(const Quad& x);

}  // namespace detail
}  // namespace clausius
