// Violations that random cases miss. `ci/seeds` repeats these over many seeds.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/detail/trial/cases.hpp"
#include "clausius/schemes/composition.hpp"

namespace clausius {
namespace {

Scheme triple_jump(const char* base) {
  const Quad outer = 1 / (2 - detail::cube_root(Quad(2)));
  return Composition<Scheme>{
      "triple-jump", 4, built_in().scheme(base), {outer, 1 - 2 * outer, outer}};
}

System up_to(const char* name, double longest) {
  const System& system = built_in().system(name);
  return system.with_steps({system.description().steps.low, as_decimal(longest)});
}

// Of 100000 random cases, at most one may show the violation: it is the search that finds it.
void expect_found(const Scheme& scheme, const System& system, double smallest_step) {
  int hits = 0;
  for (const Case& at : detail::draw_cases(system, 100'000, 5)) {
    const Model<double> model(system, at.values);
    Vector<double> y = model.initial_state();
    scheme.step(model, y, static_cast<double>(at.h));
    hits += model.entropy(y) < model.entropy(model.initial_state()) - 1e-14 ? 1 : 0;
  }
  EXPECT_LE(hits, 1);
  for (const std::uint64_t seed : {1, 2, 3}) {
    const Finding finding = check(scheme, system, "entropy", {.seed = seed});
    EXPECT_EQ(finding.verdict, Verdict::fails) << "seed " << seed;
    EXPECT_LE(finding.smallest_failing_step.value_or(1), smallest_step);
  }
}

TEST(Search, FindsTheTripleJumpLoweringThePendulumsEntropy) {
  const Finding finding = check(triple_jump("ybaby"), built_in().system("pendulum"), "entropy");
  EXPECT_EQ(finding.verdict, Verdict::fails);
  EXPECT_LE(finding.smallest_failing_step.value_or(1), 0.369);
}

TEST(Search, FindsItJustAboveTheSmallestFailingStep) {
  expect_found(triple_jump("ybaby"), up_to("pendulum", 0.34), 0.33);
}

TEST(Search, FindsRareViolationsOfOtherSchemesOnOtherSystems) {
  expect_found(triple_jump("mybaby"), up_to("harmonic", 0.37), 0.36);
  expect_found(triple_jump("mybaby"), up_to("henon-heiles", 0.44), 0.42);
  expect_found(triple_jump("ybaby"), up_to("two-gas", 0.133), 0.132);
}

TEST(Search, DoesNotDependOnTheZeroOfEntropyUntilQuadIsBlind) {
  const auto verdict = [](double bath) {
    return check(triple_jump("ybaby"), built_in().system("pendulum").with("S", bath), "entropy",
                 {.cases = 300})
        .verdict;
  };
  EXPECT_EQ(verdict(1e22), Verdict::fails);
  EXPECT_EQ(verdict(1e40), Verdict::inconclusive);
}

TEST(Search, FindsARareBreakdownAndItsSmallestStep) {
  const Finding finding = check(built_in().scheme("rk3"), up_to("two-gas", 0.3), "finite");
  EXPECT_EQ(finding.verdict, Verdict::fails);
  EXPECT_LT(finding.smallest_failing_step.value_or(1), 0.3);
}

TEST(Search, ReportsAMarginThatNarrowsTowardsTheFailingStep) {
  const auto margin = [](double longest) {
    return check(triple_jump("ybaby"), up_to("pendulum", longest), "entropy", {.cases = 300})
        .margin.value_or(-1);
  };
  EXPECT_GT(margin(0.3), 0);
  EXPECT_GT(margin(0.1), margin(0.3));
}

}  // namespace
}  // namespace clausius
