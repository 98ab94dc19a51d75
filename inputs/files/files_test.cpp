#include "clausius/files/files.hpp"

#include <fmt/format.h>

#include "clausius/cli/helpers_test.hpp"
#include "clausius/properties/certificate.hpp"

namespace clausius::test {
namespace {

std::string pendulum_file() { return read_file("examples/systems/pendulum.toml"); }
std::string scheme_file(const std::string& name) {
  return read_file("examples/schemes/" + name + ".toml");
}

Result trajectory_on(const std::string& content) {
  const Scratch scratch;
  return run("run mybaby --h 0.1 --count 3 --precision quad --system",
             {scratch.file("my system.toml", content)});
}

std::string widened(const std::string& ascii, std::size_t width, std::size_t place) {
  std::string wide(width * ascii.size(), 0);
  for (std::size_t i = 0; i < ascii.size(); ++i) wide[width * i + place] = ascii[i];
  return wide;
}

Json verdicts_of(const Result& result) {
  EXPECT_LT(result.status, 2) << result.err;
  Json verdicts;
  const Json properties = result.properties();
  for (const auto& [name, found] : properties.items()) {
    verdicts[name] = {found["verdict"], found.value("value", Json()),
                      found.value("defect_order", Json()), found.value("sense", ""),
                      found.value("floor", Json()).is_null()};
  }
  return verdicts;
}

TEST(SystemFiles, AreTheBuiltInSystems) {
  for (const System& system : built_in().systems) {
    for (const std::string scheme : {"mybaby", "rk3"}) {
      const std::string call = "certify " + scheme + " --cases 10 --format json --system ";
      const Result file = run(call + "examples/systems/" + system.name() + ".toml");
      const Result type = run(call + system.name());
      EXPECT_EQ(verdicts_of(file), verdicts_of(type)) << system.name();
      for (const char* key : {"ranges", "steps", "cost"})
        EXPECT_EQ(file.json()["systems"][0][key], type.json()["systems"][0][key]);
      EXPECT_EQ(file.err, "");
    }
  }
}

TEST(SystemFiles, VerdictsDoNotDependOnUnits) {
  for (const std::string scheme :
       {"ybaby", "mybaby", "rk3", "adg", "yryry", "examples/schemes/triple-jump.toml",
        "examples/schemes/yoshida6-short.toml"}) {
    const std::string call = "certify " + scheme + " --cases 100 --format json --system ";
    EXPECT_EQ(verdicts_of(run(call + "examples/systems/adatom-si.toml")),
              verdicts_of(run(call + "pendulum")))
        << scheme;
  }
  const Scratch scratch;
  const std::string leaking =
      replaced(read_file("examples/systems/adatom-si.toml"), "\"-p*sqrt", "\"-1.000000001*p*sqrt");
  EXPECT_EQ(run("audit --cases 10", {scratch.file("leak.toml", leaking)}).status, 1);
}

TEST(SystemFiles, BrokenOnesAreDiagnosedAndRefused) {
  for (const auto& [name, law] :
       {std::pair{"energy-leak", "energy-degeneracy"}, {"not-jacobi", "jacobi"}}) {
    const std::string path = fmt::format("examples/systems/broken/{}.toml", name);
    const Result audit = run("audit --format json " + path);
    EXPECT_EQ(audit.status, 1);
    EXPECT_TRUE(contains(audit.properties()[law]["reason"], "in entry ("));
    EXPECT_GT(expect_replays_to_fail(audit.json()), 0);
    const Result refusal = run("certify rk3 --system " + path);
    EXPECT_EQ(refusal.status, 2);
    EXPECT_TRUE(contains(refusal.err, fmt::format("it breaks {}", law)));
  }
}

TEST(SystemFiles, AsPeopleSaveThemGiveTheCleanResult) {
  const std::string clean = pendulum_file();
  const Result due = trajectory_on(clean);
  ASSERT_EQ(due.status, 0);
  const auto with = [&](const char* from, const char* to) { return replaced(clean, from, to); };
  for (const std::string& saved : {"\xEF\xBB\xBF" + clean,
                                   "\xFF\xFE" + widened(clean, 2, 0),
                                   "\xFE\xFF" + widened(clean, 2, 1),
                                   widened(clean, 2, 0),
                                   widened(clean, 4, 0),
                                   widened(clean, 4, 3),
                                   "# \xD6ttinger's\n" + clean,
                                   with("\n", "\r\n"),
                                   with("\n", "\r"),
                                   with("^", "**"),
                                   with("-", "−"),
                                   with("= 0.01", "= \"1.0D-2\""),
                                   with("= 0.01", "= 1.0d-2"),
                                   with("= 0.01", "= .01"),
                                   with("= 0.01", "= 0.010_000"),
                                   with(" = ", "\u00A0=\u00A0"),
                                   with("gamma", "γ"),
                                   with("gamma", "pi"),
                                   with("gamma", "exp"),
                                   with("gamma", "h"),
                                   with("\"S\"\n", "'''S'''  # \"\n"),
                                   with("[0.5, 2]", "[0.5,2]"),
                                   "format = 1\n" + clean}) {
    const Result result = trajectory_on(saved);
    EXPECT_EQ(result.out, due.out) << result.err << saved;
  }
}

TEST(SystemFiles, AreReadAlikeInAnyLocale) {
  const Scratch scratch;
  if (shell("localedef -i de_DE -f UTF-8 " + shell_word(scratch / "de_DE.UTF-8") +
            " 2>/dev/null") != 0) {
    GTEST_SKIP() << "the locales package is not installed";
  }
  const std::string due = trajectory_on(pendulum_file()).out;
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs
  setenv("LOCPATH", (scratch / "").c_str(), 1);
  ASSERT_NE(std::setlocale(LC_ALL, "de_DE.UTF-8"), nullptr);
  const std::string found = trajectory_on(pendulum_file()).out;
  std::setlocale(LC_ALL, "C");
  // NOLINTEND(concurrency-mt-unsafe)
  EXPECT_EQ(found, due);
}

struct Slip {
  std::string from;
  std::string to;
  std::string message;
};

TEST(SystemFiles, WrongOnesGetFileLineAndCause) {
  const std::vector<Slip> slips{
      {"damping =", "dampng =", ":8: dampng: unknown key 'dampng'; did you mean 'damping'?"},
      {"poisson.pairs", "poisson.pair",
       ":6: poisson.pair: unknown key 'pair'; did you mean 'pairs'?"},
      {"T*S\"", "Tt*S\"", ":4: energy: unknown name 'Tt'; did you mean 'T'?"},
      {"cos(q)", "coss(q)", ":4: energy: unknown function 'coss'; did you mean 'cos'?"},
      {"2*m", "2m", ":4: energy: an operator is missing"},
      {"q = 2\n", "", "values: the value of 'q' is missing"},
      {"k = 1\n", "", "ranges.k: there is a range but no value"},
      {"entropy = \"S\"\n", "", "the key 'entropy' is missing"},
      {"q = [-3, 3]", "q = [3, -3]", ":22: ranges.q: the range is reversed"},
      {"= 0.01\n", "= 0,01\n", ":19: values.gamma: a decimal comma"},
      {"m = [0.5, 2]", "m = [0,5, 2]", ":25: a decimal comma"},
      {"m = [0.5, 2]", "m = [0,5,2]", "decimal commas"},
      {"m = [0.5, 2]", "m = [-0.5, 2]", ":25: ranges.m: the "},
      {"m = 1\n", "m = 0\n", "is not finite at"},
      {"m = 1\n", "m = 1/2\n", ":16: '1/2' is not a number"},
      {"m = 1\n", "m = 3-2\n", ":16: '3-2' is not a number"},
      {"m = 1\n", "m = nan\n", ":16: 'nan' is not a number"},
      {"m = 1\n", "m = [1]\n", ":16: values.m: expected a number"},
      {"m = 1\n", "m = 1\nm = 2\n", ":17: this is not TOML"},
      {"m = 1\n", "m = 1\n\"a b\" = 2\n", ":17: values.a b: 'a b' cannot be a name"},
      {"[values]", "[define]\na = \"b\"\nb = \"1 + a\"\n[values]",
       ":13: define.a: the definition refers to itself, through 'b'"},
      {"[values]", "[define]\nm = \"1\"\n[values]", ":13: define.m: this name has a value as well"},
      {"[values]", "[define]\nunused = \"mm\"\n[values]", "did you mean 'm'?"},
      {R"(pairs = [["q", "p"]])", "matrix = [[0, 1, 0], [-1, 0], [0, 0, 0]]",
       ":6: poisson.matrix: expected a row of 3 entries"},
      {R"([["q", "p"]])", R"([["q", "m"]])", "unknown state variable 'm'"},
      {R"([["q", "p"]])", R"([["q", "q"]])", "'q' is paired twice"},
      {R"([["q", "p"]])", "[]", "damping: a damping rate needs poisson.pairs"},
      {R"([["q", "p"]])", "[]\npoisson.matrix = []", "give either pairs or matrix"},
      {R"("p", "S"])", R"("p", "p"])", "'p' is named twice"},
      {"damping = \"gamma\"", "damping = \"q\"", "must not depend on the state"},
      {"t_end = 180", "t_end = -1", ":9: t_end: the time must be positive"},
      {"t_end = 180", "t_end = 180\npositive = [\"q\"]", "range of q is not positive"},
      {"t_end = 180", "t_end = 180\nformat = 2", "this release reads format 1"},
      {"[0.01, 0.5]", "[0, 0.5]", "step sizes must be positive"},
      {"\"pendulum\"", "\"pend\xFCl\"", ":2: this line is not UTF-8"},
      {"\"pendulum\"", "“pendulum”", ":2: curly quotes"},
      {"\"pendulum\"", "\"pendulum", ":2: a quote is not closed"},
      {"\"pendulum\"", R"("\u001b[2J")", "control characters"}};
  for (const auto& [from, to, message] : slips) {
    const Result result = trajectory_on(replaced(pendulum_file(), from, to));
    EXPECT_EQ(result.status, 2) << to;
    EXPECT_TRUE(contains(result.err, "my system.toml:"));
    EXPECT_TRUE(contains(result.err, message));
  }
  EXPECT_TRUE(
      contains(trajectory_on(replaced(pendulum_file(), "m = 1\n", "m = 1\nt_end = 5\n")).err,
               ":17: values.t_end: no formula uses this"));
  EXPECT_TRUE(contains(trajectory_on(scheme_file("rk4")).err, "this is a scheme"));
  EXPECT_TRUE(contains(trajectory_on("").err, "empty"));
  EXPECT_TRUE(contains(run("audit examples/").err, "a folder"));
}

TEST(SystemFiles, PastALimitGetAShortRefusal) {
  const auto repeated = [](const std::string& text, int count) {
    std::string all;
    for (int i = 0; i < count; ++i) all += text;
    return all;
  };
  const std::vector<Slip> slips{{"# A", "#" + std::string(5 << 20, 'x'), "larger than 4 MiB"},
                                {"T*S\"", repeated("(", 100'000) + "\"", "nested more than 200"},
                                {"T*S\"", repeated("-", 100'000) + "\"", "nested more than 200"},
                                {"T*S\"", repeated("1", 100'000) + "\"", "too many digits"},
                                {"180", repeated("[", 100'000), "nested more than 16"},
                                {"t_end", repeated("a.", 100'000) + "a", "nested more than 16"},
                                {"\"S\"]\ne", repeated("\"S\", ", 3000) + "]\ne", "limit of 2000"}};
  for (const auto& [from, to, message] : slips) {
    const Result result = trajectory_on(replaced(pendulum_file(), from, to));
    EXPECT_TRUE(contains(result.err, message));
    EXPECT_LT(result.err.size(), 300);
  }
  EXPECT_TRUE(contains(run("audit /dev/zero").err, "larger than"));
}

TEST(SystemFiles, DefinitionsThatDoubleUpDoNotBlowUp) {
  std::string chain = "[define]\nd0 = \"cos(q)\"\n";
  for (int i = 5000; i > 0; --i)
    chain += fmt::format("d{0} = \"(atan(tan(d{1})) + d{1}) / 2\"\n", i, i - 1);
  const Result result = trajectory_on(
      replaced(replaced(pendulum_file(), "cos(q)", "d5000"), "[values]", chain + "[values]"));
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(words_of(result.out).back().substr(0, 28),
            words_of(trajectory_on(pendulum_file()).out).back().substr(0, 28));
}

Result certificate_of(const std::string& content, const std::string& options = "") {
  const Scratch scratch;
  return run("certify --system pendulum --cases 20 --format json " + options,
             {scratch.file("my scheme.toml", content)});
}

TEST(SchemeFiles, FourteenDigitsKeepTheOrderAndASlipInTheNinthDoesNot) {
  const std::string rounded =
      replaced(replaced(scheme_file("gauss4"), "\"1/4 - sqrt(3)/6\"", "-0.038675134594813"),
               "\"1/4 + sqrt(3)/6\"", "0.53867513459481");
  const Json kept = certificate_of(rounded).properties();
  EXPECT_EQ(kept["order"]["value"], 4);
  EXPECT_EQ(kept["poisson"]["verdict"], "holds");
  EXPECT_GT(kept["order"]["floor"].get<double>(), 1e-16);
  const std::string slipped = replaced(rounded, "0.538675134", "0.538675135");
  const Json lost = certificate_of(slipped).properties();
  EXPECT_EQ(lost["order"]["value"], 1);
  EXPECT_EQ(lost["poisson"]["verdict"], "fails");
  EXPECT_TRUE(contains(lost["order"]["reason"], "without it the order would be 4"));
  EXPECT_EQ(certificate_of(slipped, "--tolerance 1e-7").properties()["order"]["value"], 4);
}

TEST(SchemeFiles, AnOrderEightMethodIsNotSymplectic) {
  const Json found = run("certify examples/schemes/fehlberg8.toml --system pendulum --cases 5 --h "
                         "0.001 --format json")
                         .properties();
  EXPECT_EQ(found["order"]["value"], 8);
  EXPECT_EQ(found["poisson"]["verdict"], "fails");
  EXPECT_GE(found["poisson"]["defect_order"], 9);
}

TEST(SchemeFiles, WrongOnesGetFileLineAndCause) {
  const std::vector<std::pair<const char*, Slip>> slips{
      {"rk4",
       {"runge-kutta", "runge-kuta",
        ":4: kind: unknown kind 'runge-kuta'; did you mean 'runge-kutta'?"}},
      {"rk4", {"order = 4", "order = 4.5", ":3: order: expected a whole number"}},
      {"rk4", {"  [],\n", "", ":5: a: expected 4 rows"}},
      {"rk4", {"[],", "[0, 0, 0, 0, 0],", ":6: a: row 1 has 5 entries"}},
      {"rk4", {"order = 4", "weights = [1]", "kind runge-kutta has no such key"}},
      {"rk4", {"order = 4", "c = [0]", "expected 4 nodes"}},
      {"rk4", {"\"1/3\"", "\"1/x\"", "'x' is not a number"}},
      {"bayab", {"\"Y\"", "\"O\"", "unknown stage 'O'"}},
      {"ybaby-euler", {"\"euler\"", "\"Euler\"", "did you mean 'euler'?"}},
      {"triple-jump",
       {"\"ybaby\"", "\"ybabi\"", ":5: base: unknown scheme 'ybabi'; did you mean 'ybaby'?"}},
      {"triple-jump", {"\"ybaby\"", "\"my scheme.toml\"", ":5: base: the base refers to itself"}},
      {"triple-jump", {"\"ybaby\"", "\"other.toml\"", ":5: base: there is no file"}}};
  for (const auto& [name, slip] : slips) {
    const Result result = certificate_of(replaced(scheme_file(name), slip.from, slip.to));
    EXPECT_EQ(result.status, 2) << slip.to;
    EXPECT_TRUE(contains(result.err, slip.message));
  }
  EXPECT_TRUE(contains(certificate_of(pendulum_file()).err, "this is a system"));
  EXPECT_TRUE(contains(certificate_of(scheme_file("rk4") + "c = [0, 0.5, 0.4, 1]").err,
                       ":12: c: row 3 of a sums to 0.5, not to 0.4"));
}

TEST(SchemeFiles, ComposeFilesRelativeToThemselvesWithinALimit) {
  const Scratch scratch;
  std::string path = scratch.file("0.toml", scheme_file("ybaby-exact"));
  for (int level = 1; level <= 6; ++level) {
    path = scratch.file(
        fmt::format("{}.toml", level),
        replaced(scheme_file("triple-jump"), "ybaby\"", fmt::format("{}.toml\"", level - 1)));
  }
  EXPECT_EQ(check(load_scheme(scratch / "1.toml"), load_system("examples/systems/pendulum.toml"),
                  "order", {.cases = 3})
                .value,
            4);
  EXPECT_TRUE(contains(run("certify", {path}).err, "more than 2000 stages"));
}

}  // namespace
}  // namespace clausius::test
