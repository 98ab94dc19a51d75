#include "clausius/scalar/jet.hpp"

#include <gtest/gtest.h>

namespace clausius {
namespace {

using detail::magnitude;

double term_of(const Jet& f, int power) { return static_cast<double>(f.series()[power].value); }

bool is_rounding_throughout(const Jet& f) {
  const auto quiet = [](const detail::Series& series) {
    return std::ranges::all_of(series.terms(), &detail::Term::is_noise);
  };
  return quiet(f.series()) && std::ranges::all_of(f.slopes(), quiet);
}

TEST(Quad, ReadsAndPrintsDecimals) {
  EXPECT_EQ(parse_decimal("0.01"), Quad(1) / 100);
  EXPECT_EQ(as_decimal(0.01), Quad(1) / 100);
  EXPECT_EQ(to_string(Quad(1) / 100), "0.01");
  EXPECT_EQ(parse_decimal(to_string(Quad(1) / 3, 36)), Quad(1) / 3);
  for (const char* wrong : {"", ".", "1e", "nan", "1,5", "0x10", "1 ", "--1"}) {
    EXPECT_FALSE(parse_decimal(wrong)) << wrong;
  }
}

TEST(Quad, MagnitudeKeepsNotANumber) {
  EXPECT_DOUBLE_EQ(magnitude(Quad(-1) / 3), 1.0 / 3);
  EXPECT_TRUE(std::isnan(magnitude(std::numeric_limits<Quad>::quiet_NaN())));
  EXPECT_TRUE(std::isinf(magnitude(std::numeric_limits<Quad>::infinity())));
}

TEST(Jet, ExpandsKnownSeries) {
  const Jet t = Jet::expansion(1, 8);
  EXPECT_DOUBLE_EQ(term_of(exp(t), 7), 1.0 / 5040);
  EXPECT_DOUBLE_EQ(term_of(sin(t), 7), -1.0 / 5040);
  EXPECT_DOUBLE_EQ(term_of(tan(t), 7), 17.0 / 315);
  EXPECT_DOUBLE_EQ(term_of(tanh(t), 7), -17.0 / 315);
  EXPECT_DOUBLE_EQ(term_of(atan(t), 7), -1.0 / 7);
  EXPECT_DOUBLE_EQ(term_of(log1p(t), 6), -1.0 / 6);
  EXPECT_DOUBLE_EQ(term_of(sqrt(1 + t), 4), -5.0 / 128);
}

TEST(Jet, KeepsIdentitiesInEveryTermAndDerivative) {
  const Jet u = Jet(Quad(13) / 10).seeded(0) + Jet::expansion(0.25, 12) * Jet(2).seeded(1);
  for (const Jet& zero :
       {log(exp(u)) - u, pow(sin(u), 2) + pow(cos(u), 2) - 1, cosh(u) + sinh(u) - exp(u),
        tan(atan(u)) - u, tanh(u) * cosh(u) - sinh(u), tanh(-u) + tanh(u), pow(cbrt(-u), 3) + u,
        pow(u, -2.5) * u * u * sqrt(u) - 1, pow(u, u) - exp(u * log(u)), expm1(u) + 1 - exp(u),
        fabs(-u) - +u}) {
    EXPECT_TRUE(is_rounding_throughout(zero));
    EXPECT_GE(zero.series().known(), 12);
  }
  EXPECT_FALSE(is_rounding_throughout(sin(u) - u));
}

TEST(Jet, DividesByTheStepAndKnowsWhatThatCosts) {
  const Jet t = Jet::expansion(1, 6);
  const Jet phi = (1 - exp(-t)) / t;
  EXPECT_DOUBLE_EQ(term_of(phi, 0), 1);
  EXPECT_DOUBLE_EQ(term_of(phi, 4), 1.0 / 120);
  EXPECT_EQ(phi.series().known(), 5);
  EXPECT_FALSE(isfinite(phi.coefficient(5)));
  EXPECT_DOUBLE_EQ(term_of(sqrt(4 * t * t), 1), 2);
  EXPECT_TRUE(isnan(sqrt(t)));
  EXPECT_TRUE(isnan(exp(1 / t)));
}

TEST(Jet, ComparesByItsLeadingTerm) {
  const Jet h = Jet::expansion(0.25, 6);
  EXPECT_TRUE(h > 0 && -h < 0 && h > 0.2 && h < 0.3 && 1 + h > 1);
  EXPECT_TRUE(abs(-h) == h);
}

TEST(Jet, NotANumberSatisfiesNothingAndSurvivesZero) {
  const Jet nan = Jet(0) / Jet(0);
  EXPECT_FALSE(nan < 1 || nan > 1 || nan == 1);
  EXPECT_TRUE(isnan(nan * 0));
  EXPECT_FALSE(nan.series()[0].vanishes(1));
}

TEST(Jet, MeasuresADefectAgainstWhatCancelledInAnyUnits) {
  for (const double unit : {1e-27, 1.0, 1e12}) {
    const Jet x = Jet(unit) / 3;
    EXPECT_TRUE((x * 3 - unit).series()[0].is_noise());
    const detail::Term floor = (x * (1 + 1e-14) - x).series()[0];
    EXPECT_TRUE(!floor.is_noise() && floor.vanishes(1e-12));
    EXPECT_FALSE((x * (1 + 1e-9) - x).series()[0].vanishes(1e-12));
  }
}

}  // namespace
}  // namespace clausius
