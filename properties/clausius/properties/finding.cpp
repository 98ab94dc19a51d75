#include "clausius/properties/finding.hpp"

namespace clausius {

std::string_view to_string(Verdict verdict) {
  constexpr std::array names{"holds", "fails", "not-applicable", "inconclusive"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string summarise(const Finding& finding) {
  std::string text;
  const auto add = [&](const std::string& clause) { text += (text.empty() ? "" : "; ") + clause; };
  const auto add_number = [&](const char* what, const auto& number, int digits) {
    if (number) add(what + to_string(Quad(*number), digits));
  };
  if (!finding.reason.empty()) add(finding.reason);
  if (finding.verdict == Verdict::holds && finding.cases > 0) {
    add(std::to_string(finding.cases) + (finding.cases == 1 ? " case" : " cases") +
        (finding.searched > 0 ? " and " + std::to_string(finding.searched) + " searched" : ""));
    add_number(finding.value_is_bound ? "order at least " : "order ", finding.value, 3);
  }
  add_number("observed order ", finding.observed, 4);
  add_number("the defect is of order h^", finding.defect_order, 3);
  if (!finding.sense.empty()) add(finding.sense + " sense");
  add_number("decay rate ", finding.decay_rate, 8);
  add_number("found down to h = ", finding.smallest_failing_step, 6);
  add_number("narrowest margin ", finding.margin, 3);
  add_number("floor ", finding.floor, 2);
  add_number("smallest visible defect ", finding.resolution, 2);
  return text;
}

}  // namespace clausius
