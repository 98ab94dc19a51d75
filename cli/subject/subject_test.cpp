#include "clausius/cli/helpers_test.hpp"
#include "clausius/cli/subject/equations.hpp"
#include "clausius/cli/subject/written_laws.hpp"
#include "clausius/files/coefficient_reader.hpp"
#include "clausius/schemes/modified_splitting.hpp"
#include "clausius/schemes/ybaby.hpp"

namespace clausius::test {
namespace {

using detail::WrittenLaws;

void ignore_warning(const std::string& /*message*/) {}

// The formulas that are shown, read again as a file's, against the model that was certified.
void expect_same_laws(const System& system, const WrittenLaws& laws) {
  SCOPED_TRACE(system.name());
  const std::vector<Quad> point = system.sample(0);
  std::map<std::string, Quad> known;
  for (std::size_t i = 0; i < point.size(); ++i) known[system.names()[i]] = point[i];
  for (std::size_t pass = 0; pass < laws.definitions.size(); ++pass) {
    for (const auto& [name, formula] : laws.definitions) {
      if (const auto value = detail::try_to_evaluate(spelt(formula), known)) known[name] = *value;
    }
  }
  const auto value = [&](const std::optional<detail::Formula>& formula) {
    return formula ? detail::to_double(detail::try_to_evaluate(spelt(*formula), known).value()) : 0;
  };
  const int n = system.dimension();
  Eigen::MatrixXd poisson = Eigen::MatrixXd::Zero(n, n);
  Eigen::MatrixXd friction = poisson;
  for (const auto& [i, j, formula] : laws.poisson)
    poisson(*system.find(i), *system.find(j)) += value(formula);
  for (const auto& [i, j, formula] : laws.friction)
    friction(*system.find(i), *system.find(j)) += value(formula);
  for (const WrittenLaws::Factor& factor : laws.factors) {
    for (const auto& [i, left] : factor.entries) {
      for (const auto& [j, right] : factor.entries)
        friction(*system.find(i), *system.find(j)) += value(left) * value(right);
    }
  }
  const Model<double> model(system, point);
  const Vector<double> x = model.initial_state();
  const auto expect_same = [](double shown, double used) {
    EXPECT_NEAR(shown, used, 1e-11 * std::abs(used));
  };
  if (system.has(Part::energy)) expect_same(value(laws.energy), model.energy(x));
  if (system.has(Part::entropy)) expect_same(value(laws.entropy), model.entropy(x));
  for (const auto& [name, rate] : laws.field)
    expect_same(value(rate), model.field(x)[*system.find(name)]);
  for (const auto& [name, formula] : laws.constraints) EXPECT_NEAR(value(formula), 0, 1e-30);
  for (int i = 0; i < n * n && laws.field.empty() && laws.constraints.empty(); ++i) {
    expect_same(poisson(i / n, i % n), model.poisson(x)(i / n, i % n));
    expect_same(friction(i / n, i % n), model.friction(x)(i / n, i % n));
  }
}

TEST(Subject, TheLawsShownAreThoseEvaluated) {
  for (const System& system : built_in().systems)
    expect_same_laws(system, detail::laws_in_graph(system));
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator("examples/systems")) {
    if (file.is_directory()) continue;
    detail::InputFiles inputs;
    const System system = find_system_keeping(inputs, file.path(), built_in(), ignore_warning);
    const WrittenLaws typed = laws_in_file(inputs.at(0));
    if (typed.indices.empty()) expect_same_laws(system, typed);
    if (!system.derivation().has_kinks()) expect_same_laws(system, detail::laws_in_graph(system));
    ++files;
  }
  EXPECT_GT(files, 10);
}

std::string latex_of_system(const std::string& text, bool as_typed = true) {
  const Scratch scratch;
  detail::InputFiles inputs;
  const System system =
      find_system_keeping(inputs, scratch.file("s.toml", text), built_in(), ignore_warning);
  return system_equations(system, as_typed ? inputs : detail::InputFiles{}).markup().latex;
}

TEST(Subject, ALongChainStaysShort) {
  const std::string chain = replaced(read_file("examples/systems/chain.toml"), "N = 6", "N = 100");
  const std::string typed = latex_of_system(chain);
  EXPECT_TRUE(contains(typed, R"(\sum_{i}\left(\frac{p_{i}^{2}}{2}+)"));
  EXPECT_LT(typed.size(), 1500);
  EXPECT_LT(latex_of_system(chain, false).size(), 8000);
  EXPECT_TRUE(contains(
      latex_of_system(replaced(chain, R"x("sum(i, p[i]^2/2 + r[i]^2/2 + r[i]^4/4) + T*S")x",
                               R"(["p[i]^2 + r[i]^2", "T*S"])")),
      R"(=\sum_{i}(p_{i}^{2}+r_{i}^{2})+T\,S$)"));
}

TEST(Subject, NamesThatWouldLookAlikeDoNot) {
  const std::string latex = latex_of_system(
      replaced(replaced(read_file("examples/systems/heat-chain.toml"), "u2", "u_1"), "u3", "u4"));
  EXPECT_TRUE(contains(latex, R"(\mathrm{u1}+\mbox{u\_1}+u_{4})"));
}

std::string latex_of_scheme(const std::string& name, const std::string& suspect = {}) {
  detail::InputFiles inputs;
  const Scheme scheme =
      detail::schemes_of_one_name(find_tables_keeping(inputs, name, {}, built_in(), ignore_warning))
          .at(0);
  return scheme_equations(scheme, inputs, suspect).markup().latex;
}

TEST(Subject, EveryKindOfSchemeShowsItsCoefficients) {
  for (const auto& [name, part] : std::vector<std::pair<std::string, const char*>>{
           {"bs3", R"(\hat{b} & \frac{7}{24} & \frac{1}{4})"},
           {"bs3", R"(\theta -\frac{4}{3}\,\theta ^{2}+\frac{5}{9}\,\theta ^{3})"},
           {"ars222", R"(b & -\frac{\sqrt{2}}{2} & 1+\frac{\sqrt{2}}{2} & 0)"},
           {"lobatto-pair4", R"(\frac{5}{24} & \frac{1}{3} & -\frac{1}{24})"},
           {"nystrom4", R"(d & \frac{1}{6} & \frac{2}{3})"},
           {"williamson3", R"(-\frac{153}{128})"},
           {"forest-ruth", R"(w=\frac{1}{2-2^{1/3}})"},
           {"shardlow", R"($B\left(\frac{1}{2}\,h\right)$ $A(h)$)"},
           {"shardlow", "one by one"},
           {"triple-jump", "is ybaby"}})
    EXPECT_TRUE(contains(latex_of_scheme("examples/schemes/" + name + ".toml"), part)) << name;
  EXPECT_TRUE(contains(latex_of_scheme("rk3"), R"( & -1 & 2 & )"));
  EXPECT_TRUE(contains(latex_of_scheme("examples/schemes/fehlberg5-typo.toml", "a[6][3]"),
                       R"(\fbox{$-\frac{3554}{2565}$})"));
}

TEST(Subject, CodeShowsTheStagesThatItStates) {
  for (const auto& [name, part] : std::vector<std::pair<const char*, const char*>>{
           {"mybaby-rk4", R"($Y(h/2)\,B(h/2)\,A(h)\,B(h/2)\,Y(h/2)$)"},
           {"mybaby-rk4", "conserves the modified energy"},
           {"mybaby-rk4", "classical Runge-Kutta method, or exact where a damping rate"},
           {"ybaby", "as it is"},
           {"yryry", R"($c=1-(\gamma \,h)^{2}/72$)"},
           {"myryry", "conserves the modified energy"},
           {"adg", R"($y=x+h\,(L(m)\,e+M(m)\,s)$)"}})
    EXPECT_TRUE(contains(latex_of_scheme(name), part)) << name;
  for (const Scheme& scheme : built_in().schemes) {
    EXPECT_TRUE(scheme.coefficients || !scheme.outline.empty()) << scheme.name;
    EXPECT_FALSE(contains(latex_of_scheme(scheme.name), "mbox")) << scheme.name;
  }
}

TEST(Subject, StagesComeNeitherFromANameNorFromABase) {
  struct Derived : Ybaby {};
  const Scheme derived = Derived{};
  EXPECT_EQ(derived.name, "ybaby");
  EXPECT_TRUE(contains(detail::scheme_equations(derived, {}).markup().latex, "no coefficients"));
}

TEST(Subject, TheStatedStagesTakeTheSchemesSteps) {
  using enum Flow;
  for (const auto& [name, solver] : {std::pair{"ybaby", Solver::midpoint},
                                     {"mybaby", Solver::midpoint},
                                     {"mybaby-rk4", Solver::rk4}}) {
    for (const char* system : {"pendulum", "two-gas"}) {
      const Model<Quad> model(built_in().system(system), built_in().system(system).sample(0));
      const Splitting plain{
          {}, {}, {{Y, 0.5}, {B, 0.5}, {A, 1}, {B, 0.5}, {Y, 0.5}}, exact_if_damped(model, solver)};
      Vector<Quad> x = model.initial_state();
      Vector<Quad> y = x;
      built_in().scheme(name).step(model, x, Quad(0.0625));
      name[0] == 'm' ? ModifiedSplitting(plain).step(model, y, 0.0625)
                     : plain.step(model, y, 0.0625);
      EXPECT_LT(detail::converted<double>(x - y).norm(), 1e-28) << name << " on " << system;
    }
  }
}

}  // namespace
}  // namespace clausius::test
