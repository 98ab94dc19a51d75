#include "clausius/scalar/tuned/quad_kernels.hpp"

#include <gtest/gtest.h>

#include <random>

#include "clausius/scalar/term.hpp"

namespace clausius::detail {
namespace {

// Full and short fractions, near neighbours, ties, and all that is left to the compiler.
std::vector<Quad> awkward_numbers() {
  using Limits = std::numeric_limits<Quad>;
  std::vector<Quad> all{
      0,      1,    3, Limits::infinity(), Limits::quiet_NaN(), Limits::min(), Limits::max(),
      1e-305, 1e305};
  std::mt19937_64 random(1);
  for (int exponent = -120; exponent <= 10; ++exponent) {
    const Quad full = ldexp(1 + Quad(random()) / random(), exponent);
    const Quad power = ldexp(Quad(1), exponent);
    all.insert(all.end(), {full, power, 1 + power, 1 - power, all[9 % all.size()] * (1 + power)});
  }
  for (const Quad& x : std::vector(all)) all.emplace_back(-x);
  return all;
}

bool same(const Quad& a, const Quad& b) { return a == b || (isnan(a) && isnan(b)); }

TEST(QuadKernels, RoundAsTheCompilerDoes) {
  const std::vector<Quad> all = awkward_numbers();
  for (const Quad& a : all) {
    for (const Quad& b : all) {
      ASSERT_TRUE(same(quick_sum(a, b), a + b)) << to_string(a, 36) << " + " << to_string(b, 36);
      ASSERT_TRUE(same(quick_product(a, b), a * b))
          << to_string(a, 36) << " * " << to_string(b, 36);
    }
  }
}

TEST(QuadKernels, ASumOfProductsIsWithinItsRounding) {
  const std::vector<Quad> all = awkward_numbers();
  std::mt19937_64 random(2);
  for (int round = 0; round < 50'000; ++round) {
    std::array<Term, 6> factors;
    for (Term& factor : factors) factor = Term(all[random() % all.size()]);
    Quad sum = 0;
    Quad size = 0;
    for (int j = 0; j < 3; ++j) {
      sum += factors[j].value * factors[5 - j].value;
      size += abs(factors[j].value * factors[5 - j].value);
    }
    const Quad found = convolve(factors.data(), &factors[3], 2, 0, 2).value;
    ASSERT_TRUE(same(found, sum) || abs(found - sum) <= 3 * epsilon<Quad> * size) << round;
  }
}

TEST(QuadKernels, HalvesAndThirdsAreRightToRounding) {
  for (int sixths = -24; sixths <= 24; ++sixths) {
    for (const Quad x : {1e-9, 0.3, 1.0, 7.7, 1e40}) {
      const Quad y = raised(x, Quad(sixths) / 6);
      Quad one = y * y * y * y * y * y;
      for (int k = 0; k < std::abs(sixths); ++k) one = sixths > 0 ? Quad(one / x) : Quad(one * x);
      // Half a rounding for each factor, here and in raised(), and six times that of y.
      EXPECT_LE(abs(one - 1), (std::abs(sixths) + 9) * epsilon<Quad>) << sixths << ' ' << x;
    }
  }
  EXPECT_EQ(raised(Quad(2), Quad(0.3)), pow(Quad(2), Quad(0.3)));
  EXPECT_EQ(raised(Quad(4), Quad(1.5)), 8);
  EXPECT_EQ(raised(Quad(-2), Quad(-3)), -0.125);
}

}  // namespace
}  // namespace clausius::detail
