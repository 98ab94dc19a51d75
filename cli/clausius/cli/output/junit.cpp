#include "clausius/cli/output/junit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clausius/cli/output/escape.hpp"

namespace clausius::detail {

namespace {

// Keeps the line breaks that xml_text() would drop.
std::string xml_lines(std::string_view text) {
  const std::size_t end = text.find('\n');
  if (end == std::string_view::npos) return xml_text(text);
  return xml_text(text.substr(0, end)) + '\n' + xml_lines(text.substr(end + 1));
}

}  // namespace

std::string junit(const std::vector<TestCase>& cases) {
  const auto counts = [](auto first, auto last) {
    return fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}")", last - first,
                       std::ranges::count(first, last, "failure", &TestCase::outcome),
                       std::ranges::count(first, last, "skipped", &TestCase::outcome));
  };
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"clausius\" " +
                    counts(cases.begin(), cases.end()) + ">\n";
  for (auto test = cases.begin(); test != cases.end();) {
    const auto last = std::find_if(test, cases.end(),
                                   [&](const TestCase& next) { return next.suite != test->suite; });
    xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_text(test->suite), counts(test, last));
    for (; test != last; ++test) {
      xml += fmt::format(R"(    <testcase classname="{}" name="{}">)", xml_text(test->suite),
                         xml_text(test->name));
      xml += test->outcome.empty() ? "<system-out>" + xml_text(test->message) + "</system-out>"
                                   : fmt::format("<{0} message=\"{1}\">{2}</{0}>", test->outcome,
                                                 xml_text(test->message), xml_lines(test->details));
      xml += "</testcase>\n";
    }
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace clausius::detail
