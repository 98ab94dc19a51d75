#include "clausius/cli/helpers_test.hpp"
#include "clausius/cli/output/certificate_view.hpp"
#include "clausius/cli/output/escape.hpp"

namespace clausius::test {
namespace {

// Everything holds on two systems. On the first, the properties named do so trivially.
Certificate certificate_with_trivial(const Words& trivial) {
  Certificate certificate{"mine", 2, {}, {"order", "entropy"}, {}, {}};
  for (const std::string system : {"harmonic", "pendulum"}) {
    certificate.systems.push_back({built_in().system(system)});
    for (const PropertyStatement& property : scheme_properties()) {
      Finding& finding = certificate.systems.back().findings.emplace_back();
      finding.property = property.name;
      finding.verdict = Verdict::holds;
      finding.trivial = system == "harmonic" && std::ranges::count(trivial, property.name) > 0;
      if (finding.trivial) finding.reason = "nothing moves";
      if (property.name == "order") finding.value = 2;
      if (property.name == "entropy") finding.margin = finding.trivial ? -0.0 : -1e-9;
    }
  }
  return certificate;
}

TEST(Trivial, IsSaidInEveryFormatAndStillPasses) {
  const Certificate certificate = certificate_with_trivial({"order", "entropy", "casimir"});
  EXPECT_TRUE(certificate.passed());
  const std::string text = to_text(certificate);
  EXPECT_TRUE(contains(text, "  holds trivially  holds 2\n"));
  EXPECT_TRUE(
      contains(text, "on every system. But (ii) holds only trivially on harmonic.\nPASSED"));
  EXPECT_TRUE(
      contains(text, "On harmonic, order, entropy and casimir hold trivially: nothing moves."));
  const Json systems = Json::parse(to_json(certificate))["systems"];
  EXPECT_EQ(systems[0]["properties"]["entropy"]["verdict"], "holds");
  EXPECT_EQ(systems[0]["properties"]["entropy"]["trivial"], true);
  EXPECT_EQ(systems[1]["properties"]["entropy"]["trivial"], false);
  using detail::Format;
  for (const Format format : {Format::markdown, Format::latex, Format::junit})
    EXPECT_TRUE(contains(render(certificate, format, false), "holds trivially"));
  EXPECT_TRUE(contains(render(certificate, Format::csv, false), ",,true\n"));
}

TEST(Trivial, IsSaidOfARequirementOnlyIfOfAllItsProperties) {
  Certificate certificate = certificate_with_trivial({"casimir", "degeneracy"});
  for (Finding& finding : certificate.systems[1].findings) {
    if (finding.property == "poisson") finding.verdict = Verdict::not_applicable;
  }
  EXPECT_TRUE(contains(to_text(certificate), "But (iii) holds only trivially on harmonic."));
  EXPECT_EQ(Json::parse(to_json(certificate))["systems"][1]["properties"]["poisson"]["trivial"],
            false);
  EXPECT_FALSE(contains(to_text(certificate_with_trivial({})), "trivial"));
}

TEST(Formats, PrintNoNegativeZero) {
  const Certificate certificate = certificate_with_trivial({"entropy"});
  EXPECT_TRUE(contains(to_text(certificate), "limit): 0 on harmonic and 0 on pendulum."));
  EXPECT_TRUE(contains(to_json(certificate), "\"margin\": 0.0"));
  EXPECT_EQ(detail::fixed(-0.004, 2), "0.00");
  EXPECT_EQ(detail::fixed(-0.006, 2), "-0.01");
}

TEST(Formats, ShowTheOrderOfAProgramsRequest) {
  Certificate certificate = certificate_with_trivial({});
  certificate.systems[1].precision = Precision{"double", 1e-16, {}};
  EXPECT_TRUE(contains(to_text(certificate),
                       "A request on pendulum is: h friction_scale q p S m k T gamma."));
  EXPECT_EQ(Json::parse(to_json(certificate))["systems"][1]["request"],
            Json(words_of("h friction_scale q p S m k T gamma")));
}

TEST(Formats, JUnitHasDistinctTestsWithTimesAndReasons) {
  const std::string xml = run("converge ybaby --system pendulum --system pendulum --t-end 1 --h "
                              "0.5 --order 2 --format junit")
                              .out;
  for (const char* suite : {"ybaby.pendulum", "ybaby.pendulum (2)"}) {
    EXPECT_TRUE(contains(xml, "classname=\"" + std::string(suite) + R"(" name="order 2" time=")"));
  }
  EXPECT_TRUE(
      contains(xml, "exact order 2\">ybaby on pendulum, to t = 1 in double: no asymptotic"));
  EXPECT_TRUE(contains(render(certificate_with_trivial({}), detail::Format::junit, false, {{}, 3}),
                       R"(skipped="0" time="3.000000">)"));
}

TEST(Formats, LatexKeepsDashesAndAccentsAndLabelsItsTables) {
  EXPECT_EQ(detail::latex_text("Runge–Kutta, Dvořák, Erdős, Łī"),
            R"(Runge{--}Kutta, Dvo\v{r}ák, Erd\H{o}s, \L{}\={\i})");
  EXPECT_TRUE(contains(run("converge ybaby --system pendulum --t-end 1 --h 0.5 --format latex").out,
                       R"(\multicolumn{8}{p{0.9\linewidth}}{ybaby on pendulum, to $t=1$)"));
}

TEST(Formats, JsonCarriesTheWarnings) {
  for (const char* call :
       {"list", "audit pendulum --cases 1", "converge ybaby --system pendulum --h 9"})
    EXPECT_EQ(run(call, {"--format=json"}).json()["warnings"], Json::array()) << call;
  const Scratch scratch;
  const std::string system = scratch.file(
      "spare.toml",
      replaced(read_file("examples/systems/pendulum.toml"), "[values]\n", "[values]\nspare = 1\n"));
  for (const char* call :
       {"audit --cases 1", "certify rk3 --cases 1 --system", "converge rk3 --h 9 --system"}) {
    const Result result = run(call, {system, "--format=json"});
    EXPECT_TRUE(
        contains(result.err, "warning: " + result.json()["warnings"].at(0).get<std::string>()));
  }
}

}  // namespace
}  // namespace clausius::test
