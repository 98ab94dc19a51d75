// What the drawn cases miss is searched for, and gets cases of its own.
#include <fmt/format.h>

#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

// Of a unit mass in a bath, with q and p from -1 to 1. `drag` is the root of its damping rate.
Json examined(const std::string& call, const std::string& potential,
              const std::string& drag = "0.5", int t_end = 1) {
  const Scratch scratch;
  const std::string text = fmt::format(R"(name = 'mass'
state = ['q', 'p', 'S']
energy = 'p^2/2 + S + {0}'
entropy = 'S'
poisson.pairs = [['q', 'p']]
friction.factors = [{{ p = '{1}', S = '-p*({1})' }}]
steps = [0.01, 0.5]
t_end = {2}
values = {{ q = 0, p = 0, S = 0 }}
ranges = {{ q = [-1, 1], p = [-1, 1] }})",
                                       potential, drag, t_end);
  return run(call + " --format json --system", {scratch.file("mass.toml", text)})
      .json()["systems"][0];
}

Json branches_of(const std::string& potential, int cases = 5) {
  return examined(fmt::format("certify rk3 --only finite --cases {}", cases), potential)
      .value("branches", Json::object());
}

TEST(Reach, FindsASmallBranchWithinTheRangesAndOneThatOnlyAFlowEnters) {
  EXPECT_EQ(branches_of("q^2/2 + max(0, 1e-8 - (q - 0.31)^2 - (p - 0.57)^2)^3")["seen"], 2);
  EXPECT_EQ(branches_of("q^2/2 + max(0, 1e-5 - (q - 1.25)^2 - (p - 0.25)^2)^3")["seen"], 2);
}

TEST(Reach, NamesABranchThatNothingEntersWithItsConstantsAsTyped) {
  EXPECT_EQ(branches_of("q^2/2 + max(0, q - 7.3)^3")["unreached"], Json::array({"q - 7.3 > 0"}));
}

TEST(Reach, GivesARareBranchMoreCasesInALargerCertificate) {
  EXPECT_GE(branches_of("q^2/2 + max(0, q - 1.1)^4", 100)["cases"], 16);
}

TEST(Reach, GivesACaseToABumpThatOnlyACornerReachesAndNoneToGrowthWithoutBound) {
  EXPECT_EQ(branches_of("q^2/2 + exp(-1000*(q - 1.25)^2)/100")["cases"], 1);
  EXPECT_FALSE(examined("certify rk3 --only finite --cases 5",
                        "sin(q)/9 - q^4/4e9 - q^2/2 + q^12/(1 + q^2)*1e-90", "0.01", 12)
                   .contains("branches"));
}

TEST(Reach, FrictionNearUnderflowLosesNoRank) {
  EXPECT_EQ(examined("certify mybaby --only rank --cases 50", "1 - cos(q)",
                     "exp(-20*q^2)*1e-130")["properties"]["rank"]["verdict"],
            "holds");
}

}  // namespace
}  // namespace clausius::test
