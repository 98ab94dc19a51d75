#include "clausius/cli/output/junit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "clausius/cli/output/escape.hpp"

namespace clausius::detail {

namespace {

// Two systems may share a name, and a server shows only one of two tests that do.
void number_repeats(std::vector<TestCase>& cases) {
  std::set<std::pair<std::string, std::string>> taken;
  for (TestCase& test : cases) {
    const std::string suite = test.suite;
    for (int n = 2; !taken.emplace(test.suite, test.name).second; ++n)
      test.suite = fmt::format("{} ({})", suite, n);
  }
}

// Some servers show only the attribute, and some only the content.
std::string outcome_xml(const TestCase& test) {
  const std::string message = xml_text(test.message);
  if (test.outcome.empty()) return "<system-out>" + message + "</system-out>";
  return fmt::format("<{0} message=\"{1}\">{1}{2}</{0}>", test.outcome, message,
                     test.details.empty() ? "" : '\n' + xml_lines(test.details));
}

}  // namespace

std::string junit(std::vector<TestCase> cases, double seconds) {
  number_repeats(cases);
  const double share = seconds / std::max(1.0, static_cast<double>(cases.size()));
  const auto counts = [share](auto first, auto last) {
    return fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}" time="{:.6f}")",
                       last - first, std::ranges::count(first, last, "failure", &TestCase::outcome),
                       std::ranges::count(first, last, "skipped", &TestCase::outcome),
                       share * static_cast<double>(last - first));
  };
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"clausius\" " +
                    counts(cases.begin(), cases.end()) + ">\n";
  for (auto test = cases.begin(); test != cases.end();) {
    const auto last = std::find_if(test, cases.end(),
                                   [&](const TestCase& next) { return next.suite != test->suite; });
    xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_text(test->suite), counts(test, last));
    for (; test != last; ++test) {
      xml +=
          fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.6f}\">{}</testcase>\n",
                      xml_text(test->suite), xml_text(test->name), share, outcome_xml(*test));
    }
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace clausius::detail
