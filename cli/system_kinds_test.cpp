// Systems that are not GENERIC in canonical pairs, through the command.
#include "clausius/cli/helpers_test.hpp"
#include "clausius/convergence/study.hpp"
#include "clausius/files/files.hpp"

namespace clausius::test {
namespace {

std::string on_example(const std::string& system) {
  return " --system examples/systems/" + system + ".toml ";
}

// `verdicts` is "property=verdict ...".
Json expect_certificate(const std::string& call, int status, const std::string& verdicts,
                        const Words& more = {}) {
  const Result result = run("certify --cases 8 --format json " + call, more);
  EXPECT_EQ(result.status, status) << call << result.err;
  const Json found = result.properties();
  for (const std::string& word : words_of(verdicts)) {
    const Words parts = words_of(replaced(word, "=", " "));
    EXPECT_EQ(found[parts[0]]["verdict"], parts[1] == "n/a" ? "not-applicable" : parts[1])
        << call << parts[0] << found[parts[0]];
  }
  return result.json();
}

Words served(const std::string& scheme, const std::string& system) {
  return {"--exec",
          shell_word(CLAUSIUS_SERVED) + " " + scheme + " examples/systems/" + system + ".toml"};
}

TEST(SystemKinds, AnExactReversibleMapHasThePlainEnergyInAnyCoordinates) {
  for (const char* system : {"heat-chain", "rigid-body", "two-gas-energies"}) {
    expect_certificate(
        "examples/schemes/yry.toml" + on_example(system) + "--only generic,order,finite", 0,
        "degeneracy=holds rank=holds");
  }
  const Json outside = expect_certificate(
      on_example("heat-chain"), 0, "poisson=holds degeneracy=holds", served("rk3", "heat-chain"));
  EXPECT_EQ(outside["systems"][0]["properties"]["poisson"]["trivial"], true);
}

TEST(SystemKinds, TheModifiedEnergyOfAProgramIsInferredForAConstantL) {
  const std::string call = on_example("pendulum-sheared") + "--only degeneracy --exec";
  expect_certificate(call, 0, "degeneracy=holds",
                     {shell_word(CLAUSIUS_SPECIMEN) + " mybaby-sheared"});
  expect_certificate(call, 1, "degeneracy=fails",
                     {shell_word(CLAUSIUS_SPECIMEN) + " ybaby-sheared"});
}

TEST(SystemKinds, AHamiltonianNeedsNoEntropy) {
  const std::string verdicts = "poisson=holds invariants=holds entropy=n/a degeneracy=n/a rank=n/a";
  const Json certificate = expect_certificate("verlet" + on_example("kepler"), 0, verdicts);
  EXPECT_EQ(certificate["required"], Json({"finite", "order", "poisson", "invariants"}));
  expect_certificate(on_example("kepler"), 0, verdicts, served("verlet", "kepler"));
  expect_certificate("examples/schemes/rk4.toml" + on_example("kepler"), 1,
                     "poisson=fails invariants=fails");
  expect_certificate("verlet --require entropy" + on_example("kepler"), 1, "entropy=n/a");
  EXPECT_FALSE(contains(run("certify verlet --cases 3" + on_example("kepler")).out, "(i) holds"));
  EXPECT_EQ(words_of(run("run verlet --h 0.1 --count 0" + on_example("kepler")).out)[0],
            "t,x,y,px,py,energy");
}

TEST(SystemKinds, APlainFieldHasAnOrderAndMayDependOnTime) {
  expect_certificate("rk3" + on_example("nose-hoover"), 0,
                     "order=holds energy=fails symmetry=fails poisson=n/a entropy=n/a");
  expect_certificate("adg" + on_example("nose-hoover"), 1, "order=n/a");
  expect_certificate("rk3 --require generic" + on_example("forced"), 1, "energy=n/a");
  const auto order = [](const std::string& scheme, int status, const Words& more = {}) {
    return expect_certificate(scheme + on_example("forced"), status, "",
                              more)["systems"][0]["properties"]["order"]["value"];
  };
  EXPECT_EQ(order("examples/schemes/ssprk3.toml", 0), 3);
  EXPECT_EQ(order("examples/schemes/ssprk3-wrong-time.toml", 1), 1);
  EXPECT_EQ(order("", 0, served("examples/schemes/ssprk3-wrong-time.toml", "forced")), 1);
  const Scratch scratch;
  const Json study = run("converge rk3 --h 0.01:0.05 --format json" + on_example("forced"),
                         {"--report", scratch / "report"})
                         .json()["studies"][0];
  EXPECT_NEAR(study["observed_order"].get<double>(), 3, 0.1);
  EXPECT_TRUE(study["rows"][0]["rmse"]["energy"].is_null());
  EXPECT_EQ(run("audit examples/systems/forced.toml examples/systems/kepler.toml --cases 5").status,
            0);
}

TEST(SystemKinds, AFieldThatBreaksItsEnergyOrItsEntropyIsRefused) {
  const Scratch scratch;
  const std::string text = read_file("examples/systems/nose-hoover.toml");
  for (const std::string& wrong :
       {replaced(text, "kT*eta", "eta"), replaced(text, "t_end", "entropy = 'eta'\nt_end")}) {
    const std::string file = scratch.file("wrong.toml", wrong);
    EXPECT_EQ(run("audit --cases 9 --format json", {file}).properties()["field"]["verdict"],
              "fails");
    EXPECT_EQ(run("certify rk3 --cases 9 --system", {file}).status, 2);
  }
}

TEST(SystemKinds, ARightSchemeIsNotFailedAcrossAKink) {
  expect_certificate("mybaby" + on_example("soft-pair"), 0,
                     "order=holds degeneracy=holds invariants=holds");
  expect_certificate("ybaby" + on_example("soft-pair"), 1, "degeneracy=fails");
  const std::string crossing =
      on_example("soft-pair") + "--set x2=1.01 --set p1=1 --set p2=-1 --h 0.05 ";
  expect_certificate("examples/schemes/yry.toml" + crossing + "--only poisson,energy,symmetry", 0,
                     "");
  expect_certificate("adg-consistent" + crossing + "--only finite,energy", 0, "");
  expect_certificate("mybaby --set x2=1 --only order" + on_example("soft-pair"), 0, "order=holds");
  // From a kink, the cases that decide are those that the run leads to.
  const std::string parting =
      " --set x2=1 --set p1=-1 --set p2=1 --only order" + on_example("soft-pair");
  expect_certificate("mybaby" + parting, 0, "order=holds");
  expect_certificate("mybaby --order 3" + parting, 1, "order=inconclusive");
  expect_certificate(on_example("soft-pair") + "--only order,poisson", 0, "",
                     served("mybaby", "soft-pair"));
}

TEST(SystemKinds, TheConsistentSchemeKeepsEnergyAndEntropyExactlyAndAdgDoesNot) {
  for (const char* system : {"two-gas-energies", "reacting-bath", "mass-action", "heat-chain"}) {
    expect_certificate("adg-consistent --only thermodynamic,order,symmetry" + on_example(system), 0,
                       "");
  }
  for (const char* system : {"reacting-bath", "mass-action"}) {
    expect_certificate("adg-consistent --only invariants" + on_example(system), 0, "");
  }
  expect_certificate("adg --require thermodynamic --system two-gas", 1, "energy=fails");
}

TEST(SplittingFiles, TakeModifiedFrictionAndSplitParts) {
  expect_certificate("examples/schemes/mbayab.toml --system pendulum", 0,
                     "degeneracy=holds rank=holds");
  expect_certificate("examples/schemes/ybaby-adjoint.toml --system pendulum --only order,symmetry",
                     0, "");
  expect_certificate("examples/schemes/shardlow.toml --system henon-heiles --only generic,order", 0,
                     "");
  expect_certificate(
      "examples/schemes/rigid-split.toml --only poisson,energy" + on_example("rigid-body"), 1,
      "poisson=holds energy=fails");
  const Scratch scratch;
  const std::string exact =
      scratch.file("yry.toml", read_file("examples/schemes/yry.toml") + "friction = 'modified'");
  EXPECT_TRUE(
      contains(run("certify", {exact}).err, "yry.toml:6: friction: modified friction is for"));
}

TEST(SplittingFiles, AFactorsPieceDoesNotGrowWithTheChain) {
  const Scratch scratch;
  const auto largest_piece = [&](const std::string& size) {
    const System chain = load_system(scratch.file(
        "chain.toml", replaced(read_file("examples/systems/chain.toml"), "N = 6", size)));
    std::size_t largest = 0;
    for (const detail::Piece& piece : chain.pieces(detail::Quantity::modified_irreversible, true)) {
      largest = std::max(largest, piece.program.code.size());
    }
    return largest;
  };
  EXPECT_EQ(largest_piece("N = 10"), largest_piece("N = 100"));
}

TEST(LongRuns, ShowTheErrorOfEachInvariantAgainstTime) {
  const Scratch scratch;
  run("converge verlet rk3 --h 0.1 --t-end 1" + on_example("kepler"),
      {"--report", scratch / "out"});
  EXPECT_TRUE(contains(read_file(scratch / "out/invariant-1-against-time.gp"), "angular_momentum"));
  EXPECT_TRUE(contains(read_file(scratch / "out/invariant-1-against-time.csv"), "rk3"));
  const std::vector<Study> studies = converge(
      {built_in().scheme("verlet"), built_in().scheme("rk3")},
      load_system("examples/systems/kepler.toml"), {.steps = {0.125}, .t_end = 1, .history = 4});
  EXPECT_LT(studies[0].rows[0].invariant_history.back().at(0),
            8 * 8 * 0x1p-52);  // 8 roundings a step
  EXPECT_GT(studies[1].rows[0].invariant_history.back().at(0), 1e-6);
}

TEST(Only, ChecksAndRequiresJustWhatItNames) {
  const Json certificate =
      expect_certificate("ybaby --system pendulum --only poisson,symmetry", 0, "");
  EXPECT_EQ(certificate["systems"][0]["properties"].size(), 2);
  EXPECT_FALSE(contains(run("certify ybaby --cases 3 --only poisson").out, "entropy"));
  EXPECT_EQ(run("certify ybaby --only poisson --require order").status, 2);
}

TEST(SystemKinds, ARareContactIsNotTakenForFreeFlight) {
  const Scratch scratch;
  const std::string dilute =
      replaced(read_file("examples/systems/soft-pair.toml"), "x2 = [0.4, 1.4]", "x2 = [0.4, 30]");
  const Json found =
      expect_certificate("mybaby --system", 0, "degeneracy=holds",
                         {scratch.file("dilute.toml", dilute)})["systems"][0]["properties"];
  EXPECT_EQ(found["order"]["value"], 2);
  EXPECT_FALSE(found["entropy"].value("trivial", false));
  const std::string file =
      scratch.file("thinner.toml", replaced(dilute, "[0.4, 30]", "[0.4, 200]\nS = [0, 1]"));
  for (const char* scheme : {"ybaby", "examples/schemes/lobatto-pair4.toml"})
    expect_certificate(std::string(scheme) + " --only degeneracy --system", 1, "degeneracy=fails",
                       {file});
}

// Where the particles coincide the force jumps, and the step and the flow may part to either side.
TEST(SystemKinds, AStepFromAKinkIsNotHeldAgainstTheFlow) {
  const Scratch scratch;
  const std::string radau =
      scratch.file("radau.toml",
                   "name = 'radau'\nkind = 'runge-kutta'\norder = 3\na = [['5/12', '-1/12'], "
                   "['3/4', '1/4']]\nb = ['3/4', '1/4']");
  const std::string file = scratch.file(
      "meeting.toml",
      replaced(read_file("examples/systems/soft-pair.toml"), "x2 = [0.4, 1.4]", "x2 = [0, 3]"));
  expect_certificate("--only order", 0, "order=holds", {radau, "--system", file});
}

}  // namespace
}  // namespace clausius::test
