// Source files as libraries ship them: several tables, error weights, and statements that change
// one.
#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

Json expected_in(const std::string& name) {
  return Json::parse(read_file("reference/expected/" + name));
}

Result analyse_source(const std::string& name, const std::string& content,
                      const std::string& options = "") {
  const Scratch scratch;
  return run("analyse " + options, {scratch.file(name, content)});
}

TEST(SourceTables, HaveTheirExpectedOrders) {
  for (const Json& row : expected_in("tables.json")) {
    SCOPED_TRACE(row.dump());
    Words more{"examples/" + row["file"].get<std::string>(), "--order", row["claim"].dump()};
    if (!row["table"].is_null()) more.insert(more.end(), {"--table", row["table"]});
    const Result result = run("analyse --format json", more);
    ASSERT_EQ(result.status, row["passes"] == true ? 0 : 1) << result.err;
    for (const auto& [key, value] : row["analysis"].items())
      EXPECT_EQ(result.json()["analysis"][key], value) << key;
  }
}

TEST(SourceTables, NoWrongOnePasses) {
  const Json claims = expected_in("misread.json");
  for (const auto& [file, order] : claims.items())
    EXPECT_NE(run("analyse --order " + order.dump(), {"examples/pasted/misread/" + file}).status, 0)
        << file;
}

TEST(SourceTables, EachHasALineAndAnyFaultFailsTheFile) {
  const Result sound = run("analyse examples/pasted/classes.py --format json");
  EXPECT_EQ(sound.status, 0);
  EXPECT_TRUE(sound.json()["analysis"].is_null());
  EXPECT_EQ(sound.json()["tables"][1]["name"], "Ralston32");
  EXPECT_EQ(sound.json()["tables"][1]["analysis"]["embedded_order"], 2);
  EXPECT_EQ(run("analyse examples/pasted/classes.py --order 4").status, 1);

  const Scratch scratch;
  for (const char* format : {"text", "json", "junit", "markdown", "csv", "latex"}) {
    const Result faulty =
        run("analyse examples/pasted/cases.c --format", {format, "--report", scratch / format});
    EXPECT_EQ(faulty.status, 1);
    EXPECT_TRUE(contains(faulty.out, "HEUN"));
    EXPECT_TRUE(contains(faulty.out, "gives order 3"));
    EXPECT_TRUE(contains(read_file(scratch / format + "/index.html"), "gives order 3"));
  }

  const std::string computed =
      read_file("examples/pasted/classes.py") + "\nclass Other:\n    A = f()\n    B = [.5, .5]\n";
  const Result unread = analyse_source("t.py", computed, "--format json");
  EXPECT_EQ(unread.status, 1);
  EXPECT_TRUE(contains(unread.json()["tables"][2]["reason"], "t.py:18: cannot read 'A'"));
  EXPECT_EQ(analyse_source("t.py", computed, "--table kutta").status, 0);
  EXPECT_EQ(analyse_source("t.py", computed, "--table other").status, 2);
}

TEST(SourceTables, ANameThatIsDefinedTwiceMeansBoth) {
  const std::string right = read_file("examples/pasted/twice.jl");
  for (const auto& [from, to] :
       {std::pair("0.4444444444444444", "0.4444444445444444"), std::pair("4 // 9", "5 // 9")}) {
    const Scratch scratch;
    const std::string file = scratch.file("t.jl", replaced(right, from, to));
    EXPECT_EQ(run("analyse --table Pair32 --order 3", {file}).status, 1) << to;
    EXPECT_EQ(
        run("certify --table Pair32 --order 3 --system pendulum --cases 2 --only order-conditions",
            {file})
            .status,
        1)
        << to;
  }
}

TEST(SourceTables, OtherCommandsTakeOne) {
  const std::string options = " examples/pasted/cases.c --system pendulum --order ";
  EXPECT_EQ(run("certify" + options + "2 --cases 2 --only order --table heun").status, 0);
  const Result failed =
      run("certify" + options + "3 --cases 2 --only order --table kutta --format json");
  EXPECT_EQ(failed.status, 1);
  EXPECT_EQ(expect_replays_to_fail(failed.json()), 1);
  EXPECT_EQ(run("converge rk3" + options + "2 --table heun").status, 0);
  EXPECT_EQ(run("converge" + options + "3 --table kutta").status, 1);
  EXPECT_TRUE(contains(run("certify" + options + "2").err, "choose one with --table: HEUN_EULER"));
  EXPECT_TRUE(contains(run("analyse rk3 --table x").err, "goes with a source file"));
  EXPECT_TRUE(contains(run("analyse examples/pasted/cases.c --table x").err, "KUTTA_THIRD"));
}

const std::string ralston = "A = [[0, 0, 0], [1/2, 0, 0], [0, 3/4, 0]]\n";
const std::string ralston_weights = ralston + "b = [2/9, 1/3, 4/9]\n";

TEST(ErrorWeights, HaveEitherSignAndAnOrderThatCanBeClaimed) {
  for (const char* sign : {"", "-"}) {
    const std::string pair = ralston_weights + "E = " + sign + "np.array([5/72, -1/12, -1/9, 1/8])";
    EXPECT_EQ(analyse_source("t.py", pair, "--embedded-order 2").status, 0);
    EXPECT_EQ(analyse_source("t.py", pair, "--embedded-order 3").status, 1);
    const std::string file = analyse_source("t.py", pair, "--embedded-order 2 --format toml").out;
    EXPECT_EQ(analyse_source("t.toml", file, "--format json").json()["analysis"]["embedded_order"],
              2);
    // Here the embedded method is the better one, and only one sign shows that.
    const std::string higher =
        "A = [[0, 0], [1, 0]]\nb = [1, 0]\nE = " + std::string(sign) + "np.array([1/2, -1/2])";
    EXPECT_EQ(analyse_source("t.py", higher, "--embedded-order 2").status, 0);
  }
  EXPECT_TRUE(contains(analyse_source("t.py", ralston_weights, "--embedded-order 2").err,
                       "no embedded weights"));
}

TEST(ErrorWeights, AWrongSumIsAFaultWithASuspect) {
  for (const auto& [line, entry] : {std::pair("E = [5/72, -1/12, -1/9, -1/8]", "b_error[4]"),
                                    std::pair("bhat = [7/24, 1/4, 1/3, 1/9]", "b_embedded[4]")}) {
    const Result result = analyse_source("t.py", ralston_weights + line, "--format json");
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(result.json()["analysis"]["suspects"].at(0)["entry"], entry);
  }
}

TEST(ErrorWeights, MayHaveChangedPlacesWithTheMainOnes) {
  const std::string swapped = ralston + "b = [0, 1, 0]\nbhat = [2/9, 1/3, 4/9]";
  EXPECT_TRUE(
      contains(analyse_source("t.py", swapped, "--order 3").out, "may have changed places"));
  EXPECT_FALSE(
      contains(analyse_source("t.py", swapped, "--order 2").out, "may have changed places"));
}

TEST(SourceTables, AreReadFromInstalledLibraries) {
  const std::string scipy = "/usr/lib/python3/dist-packages/scipy/integrate/_ivp/";
  const std::string odeint = "/usr/include/boost/numeric/odeint/stepper/runge_kutta_";
  const std::vector<std::pair<std::string, std::string>> calls{
      {scipy + "rk.py", "--table RK23 --order 3 --embedded-order 2"},
      {scipy + "rk.py", "--table RK45 --order 5 --embedded-order 4"},
      {scipy + "dop853_coefficients.py", "--order 8 --embedded-order 5"},
      {odeint + "cash_karp54.hpp", "--order 5 --embedded-order 4"},
      {odeint + "dopri5.hpp", "--order 5 --embedded-order 4"},
      {odeint + "fehlberg78.hpp", "--order 8 --embedded-order 7"}};
  for (const auto& [file, options] : calls) {
    if (!std::filesystem::exists(file)) GTEST_SKIP() << file << " is not installed";
    const Result result = run("analyse " + options, {file});
    EXPECT_EQ(result.status, 0) << file << result.out << result.err;
  }
}

}  // namespace
}  // namespace clausius::test
