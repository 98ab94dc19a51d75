#include "clausius/properties/gtest.hpp"

#include <gtest/gtest.h>

#include "clausius/properties/detail/trial/requirement.hpp"

namespace clausius {
namespace {

// GoogleTest's filters give '-', ':' and '*' meanings of their own.
std::string test_name(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c > 127 || std::isalnum(c) == 0; }, '_');
  return name;
}

std::string report(const System& system, const Finding& finding) {
  std::string text = finding.property + " " + std::string(to_string(finding.verdict)) + " on " +
                     system.name() + ": " + summarise(finding);
  if (const auto& example = finding.counterexample) {
    text += "\n  at h = " + to_string(example->at.h) + ", " + describe(system, example->at) +
            "\n  replay: " + example->replay;
  }
  return text;
}

struct Subject {
  Scheme scheme;
  Enrolment enrolment;

  [[nodiscard]] bool applies_anywhere(const std::string& property) const {
    Options glance = enrolment.options;
    glance.cases = 1;
    return std::ranges::any_of(enrolment.systems, [&](const System& system) {
      return check(scheme, system, property, glance).verdict != Verdict::not_applicable;
    });
  }

  void test(const System& system, const std::string& property) const {
    const bool required =
        std::ranges::count(required_properties(scheme, enrolment.options, {system}), property) > 0;
    const Finding finding = check(scheme, system, property, enrolment.options);
    testing::Test::RecordProperty("verdict", std::string(to_string(finding.verdict)));
    testing::Test::RecordProperty("cases", finding.cases);
    const auto expected =
        enrolment.expected ? enrolment.expected(system.name(), property) : std::nullopt;
    if (expected) {
      EXPECT_EQ(to_string(finding.verdict), to_string(*expected)) << report(system, finding);
    } else if (finding.verdict != Verdict::holds) {
      const bool excused =
          finding.verdict == Verdict::not_applicable &&
          (detail::may_apply_nowhere(property, enrolment.options) || applies_anywhere(property));
      if (required && !excused) FAIL() << report(system, finding);
      GTEST_SKIP() << report(system, finding);
    }
  }
};

class BodyTest : public testing::Test {
 public:
  explicit BodyTest(std::function<void()> body) : body_(std::move(body)) {}
  void TestBody() override { body_(); }

 private:
  std::function<void()> body_;
};

void register_test(const std::string& suite, const std::string& name, std::function<void()> body) {
  testing::RegisterTest(
      suite.c_str(), name.c_str(), nullptr, nullptr, __FILE__, __LINE__,
      [body = std::move(body)]() -> testing::Test* { return new BodyTest(body); });
}

}  // namespace

bool enrol(const Scheme& scheme, const Enrolment& enrolment) noexcept {
  const auto subject = std::make_shared<const Subject>(Subject{scheme, enrolment});
  if (enrolment.systems.empty()) {
    register_test(test_name(scheme.name), "has_a_system",
                  [] { FAIL() << "no system was enrolled"; });
  }
  for (const System& system : enrolment.systems) {
    for (const PropertyStatement& property : scheme_properties()) {
      register_test(test_name(scheme.name) + "/" + test_name(system.name()),
                    test_name(property.name),
                    [subject, system, name = property.name] { subject->test(system, name); });
    }
  }
  return true;
}

}  // namespace clausius
