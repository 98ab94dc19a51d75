#include "clausius/cli/helpers_test.hpp"
#include "clausius/files/files.hpp"

namespace clausius::test {
namespace {

System system_from(const std::string& text) {
  const Scratch scratch;
  return load_system(scratch.file("system.toml", text), [](const std::string&) {});
}

std::string refusal_of(const std::string& text) {
  try {
    system_from(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was read";
}

std::string chain_file() { return read_file("examples/systems/chain.toml"); }

TEST(Indices, OneNumberSetsTheLengthOfAChain) {
  const System chain = system_from(replaced(chain_file(), "N = 6", "N = 2"));
  EXPECT_EQ(chain.names(), (Words{"q_1", "q_2", "p_1", "p_2", "S", "T", "gamma"}));
  const Model<double> model(chain);
  EXPECT_EQ(model.energy(model.initial_state()), 0.5 + 2 * (0.0625 / 2 + 0.00390625 / 4));
  EXPECT_TRUE(chain.structure().closed_form);
  EXPECT_EQ(system_from(replaced(chain_file(), "N = 6", "N = 300")).dimension(), 601);
}

TEST(Indices, ARangeMayDependOnAnEarlierIndexInSumsListsAndEntries) {
  const System system = system_from(R"-(name = "pairs"
indices = { N = 3, i = [1, "N"], j = ["i + 1", "N"] }
state = ["x[i]"]
energy = ["x[i]*x[j]", "sum(i, sum(j, 10*j))"]
poisson.entries = [["x[i]", "x[j]", "i*j"]]
t_end = 1
steps = [0.1, 0.2]
values = { "x[i]" = "i" }
)-");
  const Model<double> model(system);
  EXPECT_EQ(model.energy(model.initial_state()), 2 + 3 + 6 + 80);
  EXPECT_EQ(model.poisson(model.initial_state())(2, 1), -6);
}

TEST(Indices, ANameMayGoOnAfterAnIndex) {
  std::string text = chain_file();
  text = replaced(replaced(text, "p[i]", "v[i]x"), "p[N]", "v_6x");
  EXPECT_TRUE(system_from(text).find("v_3x"));
  text = replaced(replaced(chain_file(), "p[i]", "w[i]0"), "p[N]", "w[N]0");
  EXPECT_TRUE(system_from(text).find("w_30"));
}

TEST(Indices, AWrongFileGetsItsLineAndCause) {
  const std::vector<std::array<std::string, 3>> faults{
      {"sum(i, ", "(", ":5: energy: the index 'i' has no value"},
      {"sum(i, ", "sum(k, ", ":5: energy: a sum is sum(INDEX"},
      {"r[i]^4", "r[i+1]^4", ":5: energy: unknown name 'r_7'"},
      {"q[i-1]", "q[i-2]", "the index -1 is negative"},
      {"q[i-1]", "q[i/2]", "must be a whole number"},
      {"q[i-1]", "q[i-1", "a bracket is not closed"},
      {"q[i-1]", "q[1]2", "an operator is missing"},
      {"T*S", "T*S + T*S/2 + T*S/4 + T*s", "did you mean 'S'? (at character 66)"},
      {"q[i-1]", "q[1,2]", "two indices are [i][j]"},
      {"sum(i, ", "sum(i=1, ", "a sum is sum(INDEX"},
      {R"("r[i]" =)", R"("r[i]^2" =)", "cannot be a name"},
      {R"("r[i]" =)", R"("the r [i]" =)", "cannot be a name"},
      {"N = 6", "N = 2.5", ":3: indices.N:"},
      {"N = 6", "N = 1001", "more than the limit of 2000"},
      {"N = 6", "N = 100000", "larger than 16 MiB"},
      {R"([1, "N"])", R"-([1, "sum(i, 1)"])-", "refers to itself"},
      {"T = 1,", "T = 1, N = 2,", "is in [indices] as well"},
      {R"("p[N]" = 1)", R"("p[N]" = 1, p_6 = 2)", "given twice"},
      {"indices =", "#", "needs the table [indices]"}};
  for (const auto& [from, to, cause] : faults) {
    const std::string message = refusal_of(replaced(chain_file(), from, to));
    EXPECT_TRUE(contains(message, cause));
  }
}

TEST(SystemFiles, OfTheOtherKindsAreRefusedWithTheirCause) {
  const std::vector<std::array<std::string, 4>> faults{
      {"forced", "q = \"p\"\n", "", "the rate of 'q' is missing"},
      {"forced", "[field]", "[field]\nt = 2", "the rate of time is 1"},
      {"forced", "t_end", "damping = 1\nt_end", "has no such key"},
      {"forced", "cos(omega*t)", "max(t)", "max takes two arguments"},
      {"forced", "cos(omega*t)", "log(q)", "the field of forced is not finite"},
      {"kepler", "t_end", "time = 'x'\nt_end", "time needs a [field]"},
      {"kepler", "poisson.pairs", "#", "nothing moves"},
      {"kepler", "t_end", "friction.factors = []\nt_end", "'entropy' is missing"},
      {"kepler", "t_end", "poisson.entries = [['px', 'x', 1]]\nt_end", "given already"},
      {"kepler", "t_end", "poisson.entries = [['x', 'x', 1]]\nt_end", "diagonal"},
      {"kepler", "x*py - y*px", "log(y)", "invariants"}};
  for (const auto& [name, from, to, cause] : faults) {
    EXPECT_TRUE(contains(
        refusal_of(replaced(read_file("examples/systems/" + name + ".toml"), from, to)), cause));
  }
}

TEST(SystemFiles, KeepANameThatIsNowAFunctionOrAKey) {
  for (const char* name : {"max", "erf", "time", "sum"}) {
    const std::string text = replaced(read_file("examples/systems/pendulum.toml"), "gamma", name);
    EXPECT_TRUE(system_from(text).find(name));
  }
}

}  // namespace
}  // namespace clausius::test
