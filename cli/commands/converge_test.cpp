#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

Json first_study(const Result& result) { return result.json()["studies"][0]; }

TEST(Converge, RefinesUntilRisingSlopesSettle) {
  const std::string call =
      "converge examples/schemes/rk4.toml --system pendulum --order 4 --format json";
  const Result refined = run(call);
  EXPECT_EQ(refined.status, 0);
  EXPECT_NEAR(first_study(refined)["observed_order"].get<double>(), 4, 0.1);
  EXPECT_EQ(first_study(refined)["exact_order"], 4);

  const Result as_given = run(call + " --h 0.01:0.5");
  EXPECT_EQ(as_given.status, 1);
  EXPECT_TRUE(first_study(as_given)["observed_order"].is_null());
  EXPECT_EQ(first_study(as_given)["rows"].size(), 12);
}

TEST(Converge, RefinesPastAStiffPlateau) {
  const std::string call =
      "converge examples/schemes/gauss4.toml --system harmonic --set gamma=1000 --format json ";
  EXPECT_NEAR(first_study(run(call + "--t-end 2"))["observed_order"].get<double>(), 4, 0.1);
  EXPECT_TRUE(first_study(run(call + "--t-end 20 --h 0.01:0.5"))["observed_order"].is_null());
}

TEST(Converge, TurnsToQuadWhereDoubleEndsTooSoon) {
  const std::string call =
      "converge examples/schemes/fehlberg8.toml --system rigid-body --order 8 --format json";
  const Result result = run(call);
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(first_study(result)["precision"], "quad");
  EXPECT_EQ(first_study(run(call + " --precision double"))["precision"], "double");
}

TEST(Converge, ReadsALowOrderThatStiffFrictionHides) {
  EXPECT_EQ(
      first_study(run("converge examples/schemes/mclachlan4-misordered.toml --system pendulum "
                      "--set gamma=1e9 --h 1e-9 --t-end 1e-9 --format json"))["exact_order"],
      2);
}

TEST(Converge, FailsAnOrderThatIsObservedButNotExact) {
  const std::string call = "converge examples/schemes/ybaby-euler.toml --system harmonic --order ";
  const Result result = run(call + "2");
  EXPECT_EQ(result.status, 1);
  EXPECT_TRUE(contains(result.out, "observed order 2.01"));
  EXPECT_TRUE(contains(result.out, "; exact order 1\n"));
  EXPECT_TRUE(contains(run(call + "2 --format junit").out, R"(failures="1")"));
  EXPECT_EQ(run(call + "1").status, 0);
  EXPECT_EQ(run(call + "2 --set gamma=0").status, 0);
}

TEST(Converge, TellsAFloorFromALowExactOrder) {
  const std::string rest = " --system pendulum --t-end 2 --h 0.1 --format json";
  EXPECT_EQ(first_study(run("converge examples/schemes/yoshida6-short.toml" + rest))["exact_order"],
            6);
  const Scratch scratch;
  const std::string slip = scratch.file("slip.toml", R"(name = "slip"
kind = "runge-kutta"
a = [[0], [0.500000001, 0]]
b = [0, 1]
)");
  const Result strict = run("converge" + rest, {slip});
  EXPECT_EQ(first_study(strict)["exact_order"], 1);
  EXPECT_TRUE(contains(strict.json()["warnings"].at(0), "check the coefficients' digits"));
  EXPECT_EQ(first_study(run("converge --tolerance 1e-7" + rest, {slip}))["exact_order"], 2);
}

TEST(Converge, StudiesAProgramWhetherOrNotItGoesBack) {
  const std::string call = "converge --system pendulum --t-end 5 --order 2 --format json --exec";
  const std::string ybaby = shell_word(CLAUSIUS_SPECIMEN) + " ybaby";
  EXPECT_EQ(first_study(run(call, {ybaby}))["exact_order"], 2);
  const Result forward_only = run(call, {"sed -u '/^-/Q' | " + ybaby});
  ASSERT_EQ(forward_only.status, 0) << forward_only.err;
  EXPECT_EQ(first_study(forward_only)["exact_order"], 2);
}

// Rounding is half a per cent of the last error, by a run in quad.
TEST(Converge, ARowOnTheFittedLineIsNoFloor) {
  const Result result = run("converge yryry --system pendulum --h 0.02:1");
  EXPECT_TRUE(contains(result.out, "observed order 4.00"));
  EXPECT_FALSE(contains(result.out, "floor"));
}

}  // namespace
}  // namespace clausius::test
