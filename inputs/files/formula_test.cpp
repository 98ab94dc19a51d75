#include "clausius/files/evaluation.hpp"

#include <gtest/gtest.h>

#include "clausius/properties/generators.hpp"

namespace clausius::detail {
namespace {

TEST(Formula, FollowsThePrecedenceOfMathematics) {
  const std::vector<std::pair<const char*, Quad>> formulas{{"-2^2", -4},
                                                           {"2^3^2", 512},
                                                           {"2**-1", 0.5},
                                                           {"8/4/2", 1},
                                                           {"2-3-4", -5},
                                                           {"2*-3", -6},
                                                           {"--+2", 2},
                                                           {"1.0D-2", Quad(1) / 100},
                                                           {"−3 × 2²", -12},
                                                           {"2²³ - 2²²", 4194304},
                                                           {".5e1 + 5.", 10},
                                                           {"(-8)^(4/2)", 64},
                                                           {"cos(π) + cos(pi)", -2},
                                                           {"cbrt(-27)", -3}};
  for (const auto& [text, value] : formulas) EXPECT_EQ(evaluate_constant(text), value) << text;
  EXPECT_EQ(evaluate_constant("0.1234567890123456789012345678901234"),
            parse_decimal("0.1234567890123456789012345678901234"));
  EXPECT_EQ(parse_number("1.5-100"), parse_decimal("1.5e-100"));
}

TEST(Formula, RefusesWhatIsNotOne) {
  for (const char* text : {"", "1 +", "(1", "1)", "1 2", "1..2", "1e999", "1e-999", "1/0",
                           "sqrt(-1)", "sin", "2 $ 3", "1,5", "2²2", "2².5", "\x01", "\xFF"}) {
    EXPECT_THROW(evaluate_constant(text), InputError) << text;
  }
}

// A random formula as text, with as few brackets as its meaning allows, beside its value.
struct Written {
  std::string text;
  Quad value;
  int binding = 4;  // 0 a sum, 1 a product, 2 a sign, 3 a power, 4 an atom

  [[nodiscard]] std::string at_least(int needed) const {
    return binding >= needed ? text : "(" + text + ")";
  }
};

Written random_formula(rc::Random random, int depth) {
  const auto pick = [&](int count) {
    return rc::gen::inRange(0, count)(random.split(), rc::kNominalSize).value();
  };
  if (depth == 0) {
    const Quad number = decimals({0.25, 3}, 1)(random.split(), 0).value();
    return {to_string(number), number};
  }
  const Written a = random_formula(random.split(), depth - 1);
  const Written b = random_formula(random.split(), pick(depth));
  const std::string gap(pick(2), ' ');
  switch (pick(8)) {
    case 0: return {a.text + gap + "+" + b.at_least(1), a.value + b.value, 0};
    case 1: return {a.text + "-" + gap + b.at_least(1), a.value - b.value, 0};
    case 2: return {a.at_least(1) + gap + "*" + b.at_least(2), a.value * b.value, 1};
    case 3: return {a.at_least(1) + "/" + b.at_least(2), a.value / b.value, 1};
    case 4: return {"-" + a.at_least(2), -a.value, 2};
    case 5:
      return {a.at_least(4) + (gap.empty() ? "^" : "**") + b.at_least(2), pow(a.value, b.value), 3};
    case 6: return {"sin" + gap + "(" + a.text + ")", sin(a.value)};
    default: return {"atan(" + gap + a.text + ")", atan(a.value)};
  }
}

TEST(Formula, ReadsBackWhatIsWritten) {
  rc::Random random(2024);
  int compared = 0;
  for (int k = 0; k < 3000; ++k) {
    const Written formula = random_formula(random.split(), 1 + k % 4);
    if (!(abs(formula.value) < 1e6) || formula.text.find("sin") < formula.text.rfind('^')) continue;
    // The same operations in the same order, but for whole powers, which are multiplied out.
    EXPECT_LT(abs(evaluate_constant(formula.text) - formula.value),
              1e-24 * (1 + abs(formula.value)))
        << formula.text;
    ++compared;
  }
  EXPECT_GT(compared, 1500);
}

TEST(Formula, TakesNumbersUpToTheLimitsThemselves) {
  EXPECT_EQ(evaluate_constant("1e250"), parse_decimal("1e250"));
  EXPECT_EQ(evaluate_constant("1e-250"), parse_decimal("1e-250"));
  EXPECT_THROW(evaluate_constant("1.01e250"), InputError);
  EXPECT_THROW(evaluate_constant("0.99e-250"), InputError);
}

TEST(Formula, EitherReadsNoiseOrRefusesIt) {
  const auto noise = rc::gen::container<std::string>(
      rc::gen::elementOf(std::string("12.e+-*/^() pisn,\xE2\x88\x92")));
  rc::Random random(1);
  int refused = 0;
  for (int k = 0; k < 5000; ++k) {
    try {
      EXPECT_TRUE(isfinite(evaluate_constant(noise(random.split(), k % 12).value())));
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_TRUE(refused > 0 && refused < 5000);
}

}  // namespace
}  // namespace clausius::detail
