#include "clausius/cli/formats.hpp"
#include "clausius/cli/helpers_test.hpp"
#include "clausius/properties/analysis/methods_test.hpp"
#include "clausius/schemes/composition.hpp"

namespace clausius::test {
namespace {

struct AnalysisRow {
  Json json;
};

void PrintTo(const AnalysisRow& row, std::ostream* out) {
  *out << std::filesystem::path(row.json["scheme"].get<std::string>()).filename().string();
}

std::vector<AnalysisRow> analysis_rows() {
  std::vector<AnalysisRow> rows;
  for (const Json& row :
       Json::parse(read_file(CLAUSIUS_SOURCE_DIR "/reference/expected/analyses.json")))
    rows.push_back({row});
  return rows;
}

class ExpectedAnalyses : public testing::TestWithParam<AnalysisRow> {};

TEST_P(ExpectedAnalyses, AreGivenByAnalyseAndByCertify) {
  const Json& row = GetParam().json;
  const std::string path = "examples/" + row["scheme"].get<std::string>();
  const Result result = run("analyse --format json", {path});
  ASSERT_EQ(result.status, row["passes"] == true ? 0 : 1) << result.err;
  EXPECT_EQ(result.json()["passed"], row["passes"]);
  const Json found = result.json()["analysis"];
  for (const auto& [key, value] : row["analysis"].items()) EXPECT_EQ(found[key], value) << key;
  if (row.contains("suspect")) {
    EXPECT_EQ(found["suspects"].at(0)["entry"], row["suspect"]);
  }
  if (row.contains("real_interval")) {
    EXPECT_NEAR(found["stability"]["real_interval"].get<double>(),
                row["real_interval"].get<double>(), 1e-4);
  }
  EXPECT_TRUE(row["passes"] == false || found["suspects"].empty());

  const Result certified =
      run("certify --system pendulum --cases 1 --require order-conditions --format json", {path});
  EXPECT_EQ(certified.status, result.status);
  EXPECT_EQ(certified.json()["analysis"], found);
}

INSTANTIATE_TEST_SUITE_P(All, ExpectedAnalyses, testing::ValuesIn(analysis_rows()));

std::string example_scheme(const std::string& name) {
  return read_file("examples/schemes/" + name + ".toml");
}

Result analysis_of(const std::string& content, const std::string& options = "",
                   const std::string& name = "mine.toml") {
  const Scratch scratch;
  return run("analyse " + options, {scratch.file(name, content)});
}

TEST(Analyse, NamesTheWrongEntryInEveryFormat) {
  const std::string call = "analyse examples/schemes/fehlberg5-typo.toml --format ";
  EXPECT_TRUE(contains(
      run(call + "text").out,
      "Suspect on line 11: a[6][3] is -3554/2565; -3544/2565 gives order 5 (a wrong digit)."));
  for (const char* format : {"json", "junit", "markdown", "csv", "latex"}) {
    const Result result = run(call + format);
    EXPECT_EQ(result.status, 1);
    EXPECT_TRUE(contains(result.out, "3544/2565"));
  }
  EXPECT_EQ(run(call + "toml").out, example_scheme("fehlberg5-typo"));
}

TEST(Analyse, FindsASlipInsideAFormulaAndInTwoLists) {
  EXPECT_TRUE(
      contains(analysis_of(replaced(example_scheme("gauss4"), "1/4 - sqrt", "1/4 + sqrt")).out,
               "1/4 - sqrt(3)/6 gives order 4 (a sign)"));
  EXPECT_TRUE(contains(analysis_of(replaced(example_scheme("forest-ruth"), "2*w", "3*w")).out,
                       "line 7: kicks[2] is 1 - 3*w; 1 - 2*w gives order 4"));
}

TEST(Analyse, FindsASlipThatShowsFirstInItsSquare) {
  EXPECT_TRUE(contains(analysis_of(replaced(example_scheme("fehlberg8"), "-25/16", "-26/16")).out,
                       "a[5][3] is -26/16; -25/16 gives order 8"));
}

TEST(Analyse, AWrongTimeFailsACertificateByDefault) {
  const Result wrong = run(
      "certify examples/schemes/ssprk3-wrong-time.toml --system pendulum --cases 3 --format json");
  EXPECT_TRUE(contains(wrong.json()["required"].dump(), "order-conditions"));
  EXPECT_EQ(wrong.properties()["order-conditions"]["suspect"], "c[3] is 1; 1/2 gives order 3");
  expect_replays_to_fail(wrong.json());
  for (const auto& [name, order] :
       {std::pair{"ssprk3-wrong-time", 1}, {"offset-nodes", 2}, {"williamson3", 3}}) {
    const Result result =
        run("certify --system examples/systems/forced.toml --cases 3 --format json "
            "--require order,order-conditions",
            {"examples/schemes/" + std::string(name) + ".toml"});
    EXPECT_EQ(result.properties()["order"]["value"], order);
    EXPECT_EQ(result.properties()["order-conditions"]["value"], order);
    EXPECT_EQ(result.status, order == 1 ? 1 : 0) << name;
  }
}

TEST(Analyse, EachKindOfFileHasItsOrderAndSteps) {
  for (const std::string name :
       {"ars222", "lobatto-pair4", "nystrom4", "williamson3", "forest-ruth", "yoshida6-short"}) {
    const std::string path = "examples/schemes/" + name + ".toml";
    EXPECT_TRUE(contains(run("analyse", {path}).out, "\nPASSED"));
    const Result result = run(
        "certify --system pendulum --set gamma=0 --cases 2 --require finite,order,order-conditions",
        {path});
    EXPECT_EQ(result.status, 0) << result.out;
    EXPECT_EQ(run("run --system pendulum --h 0.1 --count 3", {path}).status, 0);
  }
}

TEST(Analyse, APastedTypoIsNamedAndFailsOnlyAClaim) {
  const Result unclaimed = run("analyse examples/pasted/fehlberg5-typo.py");
  EXPECT_EQ(unclaimed.status, 0);
  EXPECT_TRUE(contains(unclaimed.out, "read as: "));
  EXPECT_TRUE(contains(unclaimed.out, "Suspect on line "));
  EXPECT_TRUE(contains(unclaimed.out, "-3544/2565 gives order 5"));
  EXPECT_EQ(run("analyse examples/pasted/fehlberg5-typo.py --order 5").status, 1);
  EXPECT_TRUE(
      contains(run("certify examples/pasted/fehlberg5-typo.py --system pendulum --cases 1").out,
               "gives order 5"));
  EXPECT_TRUE(contains(run("certify examples/programs/ybaby.py").err, "--exec"));
  EXPECT_TRUE(
      contains(analysis_of("a = [[], [1]]\nb = [0.5, 0.5]\nc = [0, 0.5]\n", "", "heun.py").err,
               "heun.py:3: row 2 of a sums to 1"));
}

TEST(Analyse, PrintsASchemeFileThatReadsBackTheSame) {
  const auto results = [](const Result& result) {
    Json analysis = result.json()["analysis"];
    analysis.erase("understood");
    return analysis;
  };
  const std::string call = "analyse examples/pasted/fehlberg5.f90 --order 5 --format ";
  EXPECT_EQ(results(analysis_of(run(call + "toml").out, "--format json")),
            results(run(call + "json")));

  Splitting rough = methods::alternating({Flow::Y, Flow::R}, {0.5, 1, 0.5}, 2);
  rough.irreversible = Solver::rk4;
  for (Scheme scheme :
       std::vector<Scheme>{methods::dormand_prince(), methods::ars443(), methods::nystrom5(), rough,
                           Composition<Scheme>{"", 3, built_in().scheme("rk3"), {0.25, 0.75}}}) {
    scheme.name = R"(my "own")";
    std::ostringstream out;
    run_command({"clausius", "analyse", scheme.name, "--format", "toml"}, out, out, {{scheme}, {}});
    EXPECT_EQ(analysis_of(out.str()).out, to_text(analyse(scheme)));
  }
}

TEST(Analyse, DrawsTheStabilityRegion) {
  const Scratch scratch;
  ASSERT_EQ(
      run("analyse --report",
          {scratch / "report",
           scratch.file("euler.toml", "name = 'euler'\nkind = 'runge-kutta'\na = [[]]\nb = [1]")})
          .status,
      0);
  const Words lines = words_of(read_file(scratch / "report/stability.csv"));
  int points = 0;
  for (const std::string& line : lines) {
    if (!line.starts_with("1,")) continue;
    const Words cells = words_of(replaced(line, ",", " "));
    EXPECT_NEAR(std::hypot(1 + std::stod(cells.at(1)), std::stod(cells.at(2))), 1, 1e-4);
    ++points;
  }
  EXPECT_GT(points, 100);
}

TEST(Analyse, RefusesWithTheCause) {
  const std::vector<std::array<const char*, 4>> slips{
      {"forest-ruth", "\"drift\"", "\"kick\"", ":7: kicks: these come first"},
      {"forest-ruth", "first", "stages = []\nfirst", "either stages, or drifts and kicks"},
      {"forest-ruth", "2*w", "2*ww", "did you mean 'w'?"},
      {"forest-ruth", "2*w", "1/(w - w)", "not a finite number"},
      {"forest-ruth", "2^(1/3)", "2", ":10: define.w: this is not a finite number"},
      {"forest-ruth", "2^(1/3)", "w", "refers to itself"},
      {"ars222", "[irreversible]", "[irreversible]\nd = 1", "unknown key 'd'"},
      {"lobatto-pair4", "[[\"1/6\", \"-1/6\"], ", "[",
       "p.a: expected 3 rows, one for each weight in q.b"},
      {"bs3", "b_embedded =", "c =", "'b_embedded' is missing"},
      {"rk4", "  [],\n", "", "first is []"},
      {"nystrom4", "b_velocity", "b_embedded", "kind nystrom has no such key"},
      {"williamson3", "A = [0, ", "A = [", "expected 3 entries"}};
  for (const auto& [name, from, to, message] : slips) {
    for (const char* file : {"mine.toml", "mine.txt"}) {
      const Result result = analysis_of(replaced(example_scheme(name), from, to), "", file);
      EXPECT_EQ(result.status, 2) << to;
      EXPECT_TRUE(contains(result.err, message));
    }
  }
  EXPECT_TRUE(contains(run("analyse adg").err, "no coefficients"));
  EXPECT_TRUE(contains(run("analyse").err, "one scheme"));
  EXPECT_TRUE(contains(run("analyse examples/").err, "examples/: this is a folder"));
}

}  // namespace
}  // namespace clausius::test
