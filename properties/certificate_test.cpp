#include "clausius/properties/certificate.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <map>

#include "clausius/properties/generators.hpp"
#include "clausius/properties/gtest.hpp"
#include "clausius/schemes/composition.hpp"

namespace clausius {
namespace {

constexpr std::array known_properties{"finite",    "order",      "poisson",         "entropy",
                                      "casimir",   "degeneracy", "modified-energy", "rank",
                                      "conformal", "symmetry",   "energy"};
constexpr std::array known_systems{"harmonic",     "pendulum",   "two-gas",
                                   "henon-heiles", "rigid-body", "two-gas-energies"};

// A word for each system, with a letter for each property: it holds (.), fails (f), is
// inconclusive (i) or does not apply (n). Where nothing is known, a scheme must be finite and have
// its order.
const std::map<std::string, std::vector<std::string>>& known_verdicts() {
  const std::string none = "nnnnnnnnnnn";
  static const std::map<std::string, std::vector<std::string>> verdicts{
      {"ybaby", {".....ff...f", ".....ff...f", ".....ff.nff", ".....ff...f", none, none}},
      {"mybaby", {"..........f", "........f.f", "......f.nff", "........f.f", none, none}},
      {"mybaby-rk4", {"..........f", "........f.f", "........nff", "........f.f", none, none}},
      {"rk3",
       {"..f..nn.fff", "..f..nn.fff", "..f..nn.nff", "..f..nn.fff", "..f..nn.nff", "..fffnn.nff"}},
      {"adg",
       {"...........", "..f..nn.f..", "..f..nn.n.f", "..f..nn.f..", "..f..nn.n.f", "..fffnn.n.."}},
      {"adg-trapezoid",
       {"...........", "..f..nn.f.f", "..f..nn.n.f", "..f..nn.f.f", "..f..nn.n.f", "..fffnn.n.."}},
      {"full-harmonic", {"..........f", none, none, none, none, none}},
      {"myryry", {"..........f", "........f.f", none, "........f.f", none, none}},
      {"verlet", {".f.....i..f", ".f.....i..f", ".f.....in.f", ".f.....i..f", none, none}},
      {"rattle", {".f.....i..f", ".f.....i..f", ".f.....in.f", ".f.....i..f", none, none}},
      {"yryry", {"..........f", ".....ff...f", none, ".....ff...f", none, none}}};
  return verdicts;
}

std::optional<Verdict> known_verdict(const std::string& scheme, const std::string& system,
                                     const std::string& property) {
  if (property == "invariants") return Verdict::not_applicable;  // these systems have none
  const auto row = known_verdicts().find(scheme);
  const auto* column = std::ranges::find(known_systems, system);
  const auto* place = std::ranges::find(known_properties, property);
  if (row == known_verdicts().end() || column == known_systems.end() ||
      place == known_properties.end()) {
    return std::nullopt;
  }
  const char letter =
      row->second.at(column - known_systems.begin()).at(place - known_properties.begin());
  if (letter == 'i') return Verdict::inconclusive;
  return letter == '.' ? Verdict::holds : letter == 'f' ? Verdict::fails : Verdict::not_applicable;
}

const bool built_in_schemes_are_enrolled =
    std::ranges::all_of(built_in().schemes, [](const Scheme& scheme) noexcept {
      return enrol(scheme, {.options = {.cases = 20, .require = {"finite", "order"}},
                            .expected = std::bind_front(known_verdict, scheme.name)});
    });

// The adapter's failures are seen from outside: this program runs itself with wrong schemes
// enrolled. NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs
const bool wrong_schemes_are_enrolled =
    std::getenv("CLAUSIUS_ENROL_WRONG") != nullptr &&
    enrol(Composition<Scheme>{"wrong", 3, built_in().scheme("rk3"), {1}},
          {{built_in().system("pendulum")}, {.cases = 5}}) &&
    enrol(Composition<Scheme>{"wrong-nowhere", 2, built_in().scheme("ybaby"), {1}},
          {{built_in().system("rigid-body")}}) &&
    enrol(Composition<Scheme>{"wrong-alone", 2, built_in().scheme("ybaby"), {1}}, {.systems = {}});

bool passes_when_enrolled(const std::string& filter, const std::string& environment = "") {
  // This run may itself be a shard.
  const std::string command =
      "unset GTEST_TOTAL_SHARDS GTEST_SHARD_INDEX; CLAUSIUS_ENROL_WRONG=1 " + environment +
      " /proc/" + std::to_string(getpid()) + "/exe --gtest_filter='" + filter + "' >/dev/null";
  return std::system(command.c_str()) == 0;
}
// NOLINTEND(concurrency-mt-unsafe)

TEST(Enrolment, FailsWhatIsRequiredAndOnlyThat) {
  EXPECT_FALSE(passes_when_enrolled("wrong/pendulum.poisson"));
  EXPECT_TRUE(passes_when_enrolled("wrong/pendulum.order:wrong/pendulum.energy"));
  EXPECT_FALSE(passes_when_enrolled("wrong_nowhere/rigid_body.order"));
  EXPECT_FALSE(passes_when_enrolled("wrong_alone.*"));
  const std::string two_tests = "wrong/pendulum.order:wrong/pendulum.poisson";
  EXPECT_TRUE(passes_when_enrolled(two_tests, "GTEST_TOTAL_SHARDS=2 GTEST_SHARD_INDEX=0"));
  EXPECT_FALSE(passes_when_enrolled(two_tests, "GTEST_TOTAL_SHARDS=2 GTEST_SHARD_INDEX=1"));
}

TEST(Certificate, PassesOnlyIfEveryRequiredPropertyHoldsSomewhere) {
  const Options quick{.cases = 10};
  const Certificate mybaby =
      certify_where_applicable(built_in().scheme("mybaby"), built_in().systems, quick);
  EXPECT_TRUE(mybaby.passed());
  EXPECT_EQ(mybaby.systems.size(), 4);
  EXPECT_EQ(mybaby.skipped.size(), 2);
  EXPECT_FALSE(
      certify(built_in().scheme("mybaby"), {built_in().system("rigid-body")}, quick).passed());
  EXPECT_FALSE(certify(built_in().scheme("mybaby"), {}, quick).passed());
  EXPECT_THROW(mybaby["pendulum"]["poison"], InputError);
  EXPECT_THROW(mybaby["rigid-body"], InputError);
}

TEST(Certificate, RefusesOptionsThatDecideNothing) {
  for (const Options& options :
       {Options{.cases = 0}, Options{.tolerance = std::nan("")}, Options{.tolerance = 0.5},
        Options{.order = 0}, Options{.require = {}}, Options{.require = {"poison"}}}) {
    EXPECT_THROW(certify(built_in().scheme("rk3"), {built_in().system("pendulum")}, options),
                 InputError);
  }
}

TEST(Certificate, ShrinksToNumbersThatAPersonCanCheck) {
  const Finding finding =
      check(built_in().scheme("rk3"), built_in().system("harmonic"), "poisson", {.cases = 10});
  const Counterexample example = finding.counterexample.value_or(Counterexample{});
  EXPECT_EQ(example.at.values, built_in().system("harmonic").values());
  // The determinant is |1 + z + z^2/2 + z^3/6|^2 at z = i h.
  const auto h = static_cast<double>(example.at.h);
  EXPECT_EQ(h, 0.3);
  EXPECT_NEAR(example.defect, std::pow(h, 4) / 12 - std::pow(h, 6) / 36, 1e-15);
}

TEST(Generators, FillTheRangesWithShortDecimalsAndShrinkWithinThem) {
  const System& system = built_in().system("two-gas");
  rc::Random random(7);
  std::vector<int> low_halves(system.coordinates().size());
  for (int k = 0; k < 400; ++k) {
    const rc::Shrinkable<Case> drawn = cases(system)(random.split(), 0);
    const Case roundest =
        rc::shrinkable::findLocalMin(drawn, [](const Case&) { return true; }).first;
    EXPECT_EQ(roundest.values, system.values());
    for (std::size_t i = 0; i < low_halves.size(); ++i) {
      const auto& [low, high] = system.coordinates()[i].range;
      const Quad value = drawn.value().values[i];
      EXPECT_TRUE(low <= value && value <= high && parse_decimal(to_string(value, 8)) == value)
          << value;
      low_halves[i] += 2 * value < low + high ? 1 : 0;
    }
  }
  EXPECT_NEAR(low_halves[0], 200, 40);  // four standard deviations
  const auto shrunk = rc::shrinkable::findLocalMin(decimals({1e-27, 9e-27}, 0)(random, 0),
                                                   [](const Quad&) { return true; });
  EXPECT_EQ(parse_decimal(to_string(shrunk.first, 1)), parse_decimal(to_string(shrunk.first, 15)));
}

}  // namespace
}  // namespace clausius
