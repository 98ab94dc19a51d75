#include "clausius/cli/report/sha256.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace clausius::detail {
namespace {

using HashWord = std::uint32_t;

// The first 32 bits of the fraction of a root of each of the first primes.
template <std::size_t N>
std::array<HashWord, N> roots_of_primes(double exponent) {
  std::array<HashWord, N> words{};
  for (int n = 2, found = 0; found < std::ssize(words); ++n) {
    int divisor = 2;
    while (n % divisor != 0) ++divisor;
    if (divisor == n)
      words.at(found++) = static_cast<HashWord>(std::fmod(std::pow(n, exponent), 1) * 0x1p32);
  }
  return words;
}

void compress(std::array<HashWord, 8>& hash, std::string_view block) {
  using std::rotr;
  static const auto constants = roots_of_primes<64>(1.0 / 3);
  std::array<HashWord, 64> w{};
  for (int i = 0; i < 64; ++i) w[i / 4] = w[i / 4] << 8 | static_cast<unsigned char>(block[i]);
  for (int i = 16; i < 64; ++i) {
    w[i] = w[i - 16] + (rotr(w[i - 15], 7) ^ rotr(w[i - 15], 18) ^ w[i - 15] >> 3) + w[i - 7] +
           (rotr(w[i - 2], 17) ^ rotr(w[i - 2], 19) ^ w[i - 2] >> 10);
  }
  std::array<HashWord, 8> state = hash;
  for (int i = 0; i < 64; ++i) {
    const auto [a, b, c, d, e, f, g, h] = state;
    const HashWord first =
        h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + ((e & f) ^ (~e & g)) + constants[i] + w[i];
    const HashWord second =
        (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    state = {first + second, a, b, c, d + first, e, f, g};
  }
  std::ranges::transform(hash, state, hash.begin(), std::plus());
}

}  // namespace

std::string sha256(std::string_view bytes) {
  std::string padded = std::string(bytes) + '\x80';
  padded.resize((padded.size() + 8 + 63) / 64 * 64 - 8);
  for (int shift = 56; shift >= 0; shift -= 8)
    padded += static_cast<char>(std::uint64_t{8} * bytes.size() >> shift);
  auto hash = roots_of_primes<8>(0.5);
  for (std::size_t at = 0; at < padded.size(); at += 64)
    compress(hash, std::string_view(padded).substr(at, 64));
  return fmt::format("{:08x}", fmt::join(hash, ""));
}

}  // namespace clausius::detail
