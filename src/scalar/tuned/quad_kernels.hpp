// Sums and products of quads on their bits. The compiler's routines spend most of their time on
// rounding modes and exception flags. These round to nearest, and leave to them all that is rare.
#pragma once

#include <algorithm>

#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

#if defined(CLAUSIUS_PORTABLE_QUAD) || !defined(__x86_64__)

inline Quad quick_sum(const Quad& a, const Quad& b) { return a + b; }
inline Quad quick_product(const Quad& a, const Quad& b) { return a * b; }

class ProductSum {
 public:
  explicit ProductSum(double /*bound*/) {}
  void add(const Quad& a, const Quad& b) { total_ += a * b; }
  [[nodiscard]] Quad total() const { return total_; }

 private:
  Quad total_ = 0;
};

#else

__extension__ using Bits = unsigned __int128;

// fraction * 2^(exponent - 127)
struct Unpacked {
  Bits fraction;
  int exponent;
  bool negative;

  [[gnu::always_inline]] static Unpacked from(const Quad& x) {
    const auto bits = std::bit_cast<Bits>(x.backend().value());
    return {bits << 15 | Bits(1) << 127, static_cast<int>(bits >> 112 & 0x7FFF) - 16383,
            bits >> 127 != 0};
  }
  /// Not zero, finite, and far from underflow and overflow.
  [[nodiscard]] bool is_ordinary() const { return exponent > -8000 && exponent < 8000; }
  [[nodiscard, gnu::always_inline]] Quad rounded() const {
    if (fraction == 0) return {};
    const auto high = static_cast<std::uint64_t>(fraction >> 64);
    const int shift = high != 0 ? std::countl_zero(high)
                                : 64 + std::countl_zero(static_cast<std::uint64_t>(fraction));
    const Bits kept = fraction << shift >> 15;
    const auto rest = static_cast<unsigned>(fraction << shift) & 0x7FFF;
    const unsigned up = (rest + 0x3FFF + static_cast<unsigned>(kept & 1)) >> 15;  // ties to even
    const Bits head = Bits((negative ? 0x8000 : 0) + exponent - shift + 16382) << 112;
    return std::bit_cast<__float128>(head + kept + up);
  }
};

/// The upper half of the product. Its last bit is set if any of the lower half is.
[[gnu::always_inline]] inline Unpacked operator*(const Unpacked& a, const Unpacked& b) {
  const auto low = [](Bits x) { return Bits(static_cast<std::uint64_t>(x)); };
  const Bits bottom = low(a.fraction) * low(b.fraction);
  const Bits left = (a.fraction >> 64) * low(b.fraction) + (bottom >> 64);
  const Bits right = low(a.fraction) * (b.fraction >> 64) + low(left);
  const Bits top = (a.fraction >> 64) * (b.fraction >> 64) + (left >> 64) + (right >> 64);
  return {top | Bits(low(bottom | right) != 0), a.exponent + b.exponent + 1,
          a.negative != b.negative};
}

[[gnu::always_inline]] inline Quad quick_product(const Quad& a, const Quad& b) {
  const auto left = Unpacked::from(a);
  const auto right = Unpacked::from(b);
  return left.is_ordinary() && right.is_ordinary() ? (left * right).rounded() : Quad(a * b);
}

[[gnu::always_inline]] inline Quad quick_sum(const Quad& a, const Quad& b) {
  const bool in_order = std::bit_cast<Bits>(a.backend().value()) << 1 >=
                        std::bit_cast<Bits>(b.backend().value()) << 1;
  const auto large = Unpacked::from(in_order ? a : b);
  const auto small = Unpacked::from(in_order ? b : a);
  if (!large.is_ordinary() || !small.is_ordinary()) return a + b;
  const int shift = std::min(large.exponent - small.exponent + 1, 127);
  const Bits aligned = small.fraction >> shift | Bits(small.fraction << (128 - shift) != 0);
  const Bits flip = -Bits(large.negative != small.negative);
  return Unpacked{(large.fraction >> 1) + ((aligned ^ flip) - flip), large.exponent + 1,
                  large.negative}
      .rounded();
}

/// A sum of products in fixed point, rounded once. Each is cut at 2^-120 of `bound`, which is
/// about the sum of their magnitudes.
class ProductSum {
 public:
  explicit ProductSum(double bound)
      : exponent_(static_cast<int>(std::bit_cast<std::uint64_t>(bound) >> 52) - 1023 + 3),
        in_range_(bound > 0x1p-900 && bound < 0x1p900) {}

  [[gnu::always_inline]] void add(const Quad& a, const Quad& b) {
    const auto left = Unpacked::from(a);
    const auto right = Unpacked::from(b);
    // `bound` knows nothing of a factor that is beyond the range of double.
    if (!in_range_ || std::max(std::abs(left.exponent), std::abs(right.exponent)) > 1000) {
      if (!is_clear(a, right) && !is_clear(b, left)) rare_ += a * b;
      return;
    }
    const Unpacked product = left * right;
    const Bits flip = -Bits(product.negative);
    fixed_ += ((product.fraction >> std::min(exponent_ - product.exponent, 127)) ^ flip) - flip;
  }
  [[nodiscard, gnu::always_inline]] Quad total() const {
    const bool negative = fixed_ >> 127 != 0;
    const Quad sum = Unpacked{negative ? -fixed_ : fixed_, exponent_, negative}.rounded();
    return std::bit_cast<Bits>(rare_.backend().value()) == 0 ? sum : Quad(sum + rare_);
  }

 private:
  // Zero times a finite number.
  static bool is_clear(const Quad& factor, const Unpacked& other) {
    return std::bit_cast<Bits>(factor.backend().value()) << 1 == 0 && other.exponent < 16384;
  }

  Bits fixed_ = 0;
  Quad rare_{};
  int exponent_;
  bool in_range_;
};

#endif

}  // namespace clausius::detail
