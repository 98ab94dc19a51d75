#include "clausius/convergence/study.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <map>

#include "clausius/catalogue.hpp"
#include "clausius/convergence/order_fit.hpp"

namespace clausius {
namespace {

TEST(Converge, GivesThePapersSweepsToFourDigits) {
  std::ifstream file(CLAUSIUS_SOURCE_DIR "/reference/expected/paper-rmse.csv");
  std::map<std::pair<std::string, std::string>, std::vector<std::array<double, 3>>> sweeps;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    if (const auto word = line.find("rounding"); word != line.npos) line.replace(word, 8, "0");
    std::ranges::replace(line, ',', ' ');
    std::pair<std::string, std::string> key;
    std::array<double, 3> row{};
    std::istringstream(line) >> key.first >> key.second >> row[0] >> row[1] >> row[2];
    sweeps[key].push_back(row);
  }
  std::size_t compared = 0;
  for (const auto& [key, rows] : sweeps) {
    StudyOptions options;
    for (const auto& row : rows) options.steps.push_back(as_decimal(row[0]));
    const Study study =
        converge({built_in().scheme(key.second)}, built_in().system(key.first), options).front();
    for (std::size_t i = 0; i < rows.size(); ++i, ++compared) {
      SCOPED_TRACE(key.second + " on " + key.first + " at h = " + std::to_string(rows[i][0]));
      const Errors found = study.rows[i].rmse.value_or(Errors{-1, -1, -1});
      // Where the energy is conserved, its error is at most the rounding of 20000 steps.
      EXPECT_NEAR(found.energy, rows[i][1], rows[i][1] == 0 ? 20000 * 0x1p-52 : 5e-5 * rows[i][1]);
      EXPECT_NEAR(found.entropy, rows[i][2], 5e-5 * rows[i][2]);
    }
  }
  EXPECT_EQ(compared, 180);
}

TEST(Converge, LeavesBreakdownsAndTheFloorOutOfTheFit) {
  StudyOptions options{sweep({0.00002, 0.5}), 1.5};
  options.history = 10;
  const Study study =
      converge({built_in().scheme("rk3")}, built_in().system("two-gas"), options).front();
  EXPECT_NEAR(study.observed_order.value_or(0), 3, 0.05);
  EXPECT_EQ(study.rows.front().regime, Regime::breakdown);
  EXPECT_FALSE(study.rows.front().rmse || study.rows.front().reason.empty());
  EXPECT_EQ(study.rows.back().regime, Regime::floor);
  EXPECT_EQ(study.rows.back().history.size(), 10);
  EXPECT_EQ(study.rows.back().cost.force, 3 * study.rows.back().steps);
}

Study fitted(const std::function<double(double)>& error, int rows = 12) {
  Study study;
  for (int k = 0; k < rows; ++k) {
    Row& row = study.rows.emplace_back();
    row.h = std::ldexp(0.5, -k);
    row.steps = 2 << k;
    row.rmse = Errors{};
    row.relative_error = error(detail::magnitude(row.h));
  }
  detail::fit_order(study, 0x1p-52);
  return study;
}

TEST(OrderFit, FindsTheOrderAtTheSmallestStepsAndNotAPassingOne) {
  EXPECT_NEAR(
      fitted([](double h) { return std::pow(h, 4) + 1e-3 * h * h; }).observed_order.value_or(0), 2,
      0.03);
  EXPECT_NEAR(fitted([](double h) { return std::pow(h, 6) + 1e-13; }).observed_order.value_or(0), 6,
              0.05);
  EXPECT_FALSE(fitted([](double h) { return h * h + 2e-4 * h; }).observed_order);
}

TEST(OrderFit, SaysWhenThereIsNoAsymptoticRange) {
  const auto reason = [](const Study& study) {
    return study.observed_order ? "fitted" : study.reason;
  };
  EXPECT_NE(reason(fitted([](double) { return 0.01; })).find("do not settle"), std::string::npos);
  EXPECT_NE(reason(fitted([](double) { return 1e-16; })).find("rounding floor"), std::string::npos);
  EXPECT_NE(reason(fitted([](double h) { return h; }, 2)).find("three step sizes"),
            std::string::npos);
  EXPECT_FALSE(fitted([](double) { return std::nan(""); }).observed_order);
}

TEST(StepCount, IsNotMisledByRounding) {
  for (int thousandths = 1; thousandths <= 999; ++thousandths) {
    EXPECT_EQ(step_count(Quad(thousandths * 7) / 1000, Quad(thousandths) / 1000), 7);
  }
  EXPECT_THROW(step_count(1, 2), InputError);
}

}  // namespace
}  // namespace clausius
