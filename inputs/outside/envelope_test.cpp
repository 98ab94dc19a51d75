// Programs that take only what they owe.
#include "clausius/outside/helpers_test.hpp"

namespace clausius::test {
namespace {

TEST(Program, IsNeverSentAStateThatIsNotFinite) {
  const Scratch scratch;
  const std::string logged = "tee -a " + shell_word(scratch / "log") + " | " + specimen("nan");
  EXPECT_EQ(certify_program(logged, "--only symmetry").status, 1);
  EXPECT_FALSE(contains(read_file(scratch / "log"), "nan"));
}

TEST(Program, ThatTakesOnlyWhatItOwesKeepsItsVerdicts) {
  const Json whole = certify_program(specimen("ybaby")).properties();
  for (const std::string mode : {"dies", "nan", "idles", "declines"}) {
    const Scratch scratch;
    const Result result = certify_program("echo >>" + shell_word(scratch / "starts") + "; exec " +
                                          specimen("forward-" + mode));
    ASSERT_EQ(result.status, 1) << mode << result.err;
    for (const auto& [name, property] : whole.items()) {
      EXPECT_EQ(result.properties()[name]["verdict"],
                name == "symmetry" ? Json("not-applicable") : property["verdict"])
          << mode << name;
    }
    EXPECT_TRUE(contains(result.json()["systems"][0]["limits"][0], "no step back"));
    EXPECT_LE(read_file(scratch / "starts").size(), 6) << mode;  // two, and one for each limit
    if (mode == "dies") expect_replays_to_fail(result.json());
  }
}

TEST(Program, MayHangOnWhatItDoesNotOwe) {
  const Result result = certify_program(specimen("forward-hangs"), "--timeout 1 --only poisson");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_TRUE(contains(result.json()["systems"][0]["limits"][0], "no step back"));
}

TEST(Program, IsNotBlamedForTheNoiseOfAFitToOneSide) {
  const Json found = certify_program(specimen("forward-dies-mybaby")).properties();
  EXPECT_EQ(found["order"]["value"], 2);
  EXPECT_EQ(found["poisson"]["verdict"], "holds");
  EXPECT_NE(found["degeneracy"]["verdict"], "fails");
  EXPECT_NE(found["modified-energy"]["verdict"], "fails");
}

}  // namespace
}  // namespace clausius::test
