#include <gtest/gtest.h>

#include "clausius/catalogue.hpp"
#include "clausius/convergence/order_fit.hpp"

namespace clausius {
namespace {

// From h = 0.5 down, in ratios of sqrt(2).
std::optional<double> order_of_curve(const std::function<double(double)>& error, int rows) {
  Study study;
  for (int k = 0; k < rows; ++k) {
    const double h = std::pow(2, -1 - k / 2.0);
    Row& row = study.rows.emplace_back();
    row.h = h;
    row.steps = static_cast<std::int64_t>(200 / h);
    row.rmse = Errors{};
    row.relative_error = error(h);
  }
  detail::fit_order(study, 0x1p-52);
  return study.observed_order;
}

TEST(OrderFit, WaitsForSlopesThatStillDrift) {
  const auto rising = [](double h) { return std::pow(h, 4) * std::exp(-12 * h); };
  EXPECT_FALSE(order_of_curve(rising, 12));
  EXPECT_NEAR(order_of_curve(rising, 15).value_or(0), 4, 0.1);
}

TEST(OrderFit, IsNotMisledByAPlateauThatTheSlopesLeave) {
  for (const double size : {1.0, 1e-6}) {
    const auto stiff = [&](double h) { return size * h / (1 + std::pow(0.03 / h, 3)); };
    EXPECT_FALSE(order_of_curve(stiff, 10)) << size;
  }
  // This one ends at 2e-10, where an error could be a floor, but it is still falling.
  EXPECT_FALSE(order_of_curve([](double h) { return std::pow(h, 6) + 1e-5 * std::pow(h, 3); }, 10));
}

TEST(OrderFit, KeepsARangeWhoseLastRowWaversWithRounding) {
  const auto wavering = [](double h) { return 1e-3 * std::pow(h, 4) * (h < 0.03 ? 1.02 : 1); };
  EXPECT_NEAR(order_of_curve(wavering, 10).value_or(0), 4, 1e-9);
}

// The slopes of this stiff problem settle only well below its range.
Study stiff_study(const StudyOptions& options, const std::optional<Interval>& range = {}) {
  const System system = built_in().system("harmonic").with("gamma", 300);
  return converge({built_in().scheme("rk3")}, range ? system.with_steps(*range) : system, options)
      .front();
}

TEST(Refinement, GoesOnUntilTheSlopesSettleOrTheBudgetEnds) {
  StudyOptions options{.t_end = 2};
  const Study refined = stiff_study(options);
  EXPECT_NEAR(refined.observed_order.value_or(0), 3, 0.1);

  options.budget = 1000;
  const Study cut = stiff_study(options);
  EXPECT_FALSE(cut.observed_order);
  ASSERT_EQ(cut.rows.size(), 14);
  EXPECT_EQ(cut.rows[12].steps + cut.rows[13].steps, 282 + 400);
}

TEST(Refinement, LeavesChosenStepsAndSettledStudiesAlone) {
  EXPECT_EQ(stiff_study({.steps = {0.5, 0.25}, .t_end = 2}).rows.size(), 2);
  EXPECT_EQ(stiff_study({.t_end = 2}, Interval{0.125, 0.5}).rows.back().h, 0.125);
  const System& pendulum = built_in().system("pendulum");
  EXPECT_EQ(converge({built_in().scheme("ybaby")}, pendulum, {.t_end = 20}).front().rows.size(),
            12);
}

}  // namespace
}  // namespace clausius
