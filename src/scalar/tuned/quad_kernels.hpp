// Sums and products of quads on their bits. The compiler's routines spend most of their time on
// rounding modes and exception flags. These round to nearest, and leave to them all that is rare.
#pragma once

#include <algorithm>
#include <cstring>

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

using Word = std::uint64_t;
__extension__ using TwoWords = unsigned __int128;

// Two words and not TwoWords, which compilers move through memory.
struct Bits {
  Word low;
  Word high;

  [[gnu::always_inline]] static Bits of(const Quad& x) {
    Bits bits;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const auto* bytes = reinterpret_cast<const char*>(&x.backend().value());
    std::memcpy(&bits.low, bytes, sizeof(Word));
    std::memcpy(&bits.high, bytes + sizeof(Word), sizeof(Word));
    return bits;
  }
  [[nodiscard]] int exponent() const { return static_cast<int>(high >> 48 & 0x7FFF) - 16383; }
  /// Not zero, finite, and well within the range of double.
  [[nodiscard]] bool is_ordinary() const { return exponent() > -1000 && exponent() < 1000; }
  [[nodiscard]] bool is_zero() const { return (high << 1 | low) == 0; }
  /// The fraction, with its leading one as the highest bit.
  [[nodiscard]] Bits fraction() const {
    return {low << 15, high << 15 | low >> 49 | Word(1) << 63};
  }

  // By at most 127 to the right, and 63 to the left.
  [[nodiscard, gnu::always_inline]] Bits operator>>(int shift) const {
    const Word upper = high >> (shift & 63);
    const Word lower = low >> (shift & 63) | high << 1 << (~shift & 63);
    const Word near = -Word(shift < 64);
    return {(lower & near) | (upper & ~near), upper & near};
  }
  [[nodiscard]] Bits operator<<(int shift) const {
    return {low << shift, high << shift | low >> 1 >> (63 - shift)};
  }
  [[nodiscard]] Bits operator+(const Bits& other) const {
    return {low + other.low, high + other.high + Word(low + other.low < low)};
  }
  /// `sign` is 0 or 1.
  [[nodiscard]] Bits signed_by(Word sign) const {
    return Bits{low ^ -sign, high ^ -sign} + Bits{sign, 0};
  }
};

/// fraction * 2^(exponent - 127), rounded. The fraction's highest bit is set.
[[gnu::always_inline]] inline Quad packed(Word sign, int exponent, const Bits& fraction) {
  using Halves [[gnu::vector_size(16)]] = Word;
  const Word head = sign << 63 | Word(exponent + 16382) << 48;
  const Word up =
      ((fraction.low & 0x7FFF) + 0x3FFF + (fraction.low >> 15 & 1)) >> 15;  // ties to even
  const Bits bits =
      Bits{fraction.low >> 15 | fraction.high << 49, (fraction.high >> 15) + head} + Bits{up, 0};
  Quad result;
  result.backend().value() = std::bit_cast<__float128>(Halves{bits.low, bits.high});
  return result;
}

[[gnu::always_inline]] inline Quad normalised(Word sign, int exponent, Bits fraction) {
  if (fraction.high == 0) [[unlikely]] {
    if (fraction.low == 0) return {};
    fraction = {0, fraction.low};
    exponent -= 64;
  }
  const int shift = __builtin_clzll(fraction.high);
  return packed(sign, exponent - shift, fraction << shift);
}

/// The upper half. Its last bit is set if any of the lower half is.
[[gnu::always_inline]] inline Bits upper_product(const Bits& a, const Bits& b) {
  const auto times = [](Word x, Word y) {
    const TwoWords product = TwoWords(x) * y;
    return Bits{static_cast<Word>(product), static_cast<Word>(product >> 64)};
  };
  const Bits bottom = times(a.low, b.low);
  const Bits left = times(a.high, b.low) + Bits{bottom.high, 0};
  const Bits right = times(a.low, b.high) + Bits{left.low, 0};
  const Bits top = times(a.high, b.high) + Bits{left.high, 0} + Bits{right.high, 0};
  return {top.low | Word((bottom.low | right.low) != 0), top.high};
}

[[gnu::always_inline]] inline Quad quick_product(const Quad& a, const Quad& b) {
  const Bits x = Bits::of(a);
  const Bits y = Bits::of(b);
  if (!x.is_ordinary() || !y.is_ordinary()) [[unlikely]]
    return a * b;
  const Bits product = upper_product(x.fraction(), y.fraction());
  const Word full = product.high >> 63;
  return packed((x.high ^ y.high) >> 63, x.exponent() + y.exponent() + static_cast<int>(full),
                product + Bits{product.low & (full - 1), product.high & (full - 1)});
}

[[gnu::always_inline]] inline Quad quick_sum(const Quad& a, const Quad& b) {
  const bool in_order = Bits::of(a).high << 1 >= Bits::of(b).high << 1;
  const Bits large = Bits::of(in_order ? a : b);
  const Bits small = Bits::of(in_order ? b : a);
  const int gap = large.exponent() - small.exponent();
  // Up to this gap, the bits that are shifted out are those of one word.
  if (!large.is_ordinary() || gap > 61) [[unlikely]]
    return a + b;
  Bits aligned = small.fraction() >> (gap + 2);
  aligned.low |= Word(small.fraction().low << (62 - gap) != 0);
  const Bits sum = (large.fraction() >> 2) + aligned.signed_by((large.high ^ small.high) >> 63);
  return normalised((large.high ^ sum.high) >> 63, large.exponent() + 2,
                    sum.signed_by(sum.high >> 63));
}

/// A sum of products in fixed point, rounded once. Each is cut at 2^-124 of `bound`, which is
/// about the sum of their magnitudes.
class ProductSum {
 public:
  explicit ProductSum(double bound)
      : exponent_(static_cast<int>(std::bit_cast<Word>(bound) >> 52) - 1023 + 3),
        in_range_(bound > 0x1p-900 && bound < 0x1p900) {}

  [[gnu::always_inline]] void add(const Quad& a, const Quad& b) {
    const Bits x = Bits::of(a);
    const Bits y = Bits::of(b);
    if (in_range_ && x.is_ordinary() && y.is_ordinary()) [[likely]] {
      const int shift = std::min(exponent_ - x.exponent() - y.exponent() - 1, 127);
      fixed_ =
          fixed_ +
          (upper_product(x.fraction(), y.fraction()) >> shift).signed_by((x.high ^ y.high) >> 63);
    } else if (!(x.is_zero() && y.is_ordinary()) && !(y.is_zero() && x.is_ordinary())) {
      rare_ += a * b;
    }
  }
  [[nodiscard, gnu::always_inline]] Quad total() const {
    const Word sign = fixed_.high >> 63;
    const Quad sum = normalised(sign, exponent_, fixed_.signed_by(sign));
    return Bits::of(rare_).is_zero() ? sum : Quad(sum + rare_);
  }

 private:
  Bits fixed_{};
  Quad rare_{};
  int exponent_;
  bool in_range_;
};

#endif

}  // namespace clausius::detail
