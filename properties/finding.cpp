#include "clausius/properties/finding.hpp"

namespace clausius {

std::string_view to_string(Verdict verdict) {
  constexpr std::array names{"holds", "fails", "not-applicable", "inconclusive"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::vector<Detail> details_of(const Finding& finding) {
  std::vector<Detail> all;
  // The number takes the place of # in the words. A key that is `always` there is null if it has no
  // number.
  const auto add = [&](const char* key, const auto& number, std::string words, int digits,
                       bool always = false) {
    if (number)
      all.push_back(
          {key, *number + 0,
           detail::marked(words.replace(words.find('#'), 1, to_string(Quad(*number), digits)))});
    if (!number && always) all.push_back({key, nullptr});
    return number.has_value();
  };
  const bool of_order = finding.property == "order" || finding.property == "weak-order";
  if (add("value", finding.value, finding.value_is_bound ? "order at least #" : "order #", 3,
          of_order)) {
    all.back().label = std::to_string(*finding.value) + (finding.value_is_bound ? "+" : "");
    if (finding.verdict != Verdict::holds) all.back().words.clear();  // the reason has it
    if (*finding.value == 0 && !finding.details.empty())
      all.back().label = finding.details[0].label;
  }
  if (of_order) all.push_back({"value_is_bound", finding.value_is_bound});
  add("observed", finding.observed, "observed order #", 4, finding.property == "order");
  if (add("defect_order", finding.defect_order, "the defect is of order $h^#$", 3,
          finding.verdict == Verdict::fails)) {
    all.back().label = detail::formula("h^" + std::to_string(*finding.defect_order));
  }
  if (const auto& c = finding.temperature_correction) {
    all.push_back({"temperature_correction", *c, "", "rescaled",
                   finding.property == "degeneracy" ? "(iii) holds " + finding.reason : Message()});
  }
  if (!finding.sense.empty())
    all.push_back({"sense", finding.sense, finding.sense + " sense", finding.sense});
  add("decay_rate", finding.decay_rate, "decay rate #", 8);
  if (const auto& h = finding.smallest_failing_step) {
    add("smallest_failing_h", std::optional(detail::to_double(*h)), "found down to $h = #$", 6);
  }
  add("margin", finding.margin, "narrowest margin #", 3);
  add("floor", finding.floor, "floor $#$", 2, true);
  add("resolution", finding.resolution, "smallest visible defect $#$", 2);
  all.insert(all.end(), finding.details.begin(), finding.details.end());
  return all;
}

Message summarise(const Finding& finding) {
  Message text = finding.reason;
  const auto add = [&](const Message& clause) {
    if (!clause.empty()) text += (text.empty() ? "" : "; ") + clause;
  };
  if (finding.verdict == Verdict::holds && finding.cases > 0) {
    add(std::to_string(finding.cases) + (finding.cases == 1 ? " case" : " cases") +
        (finding.searched > 0 ? " and " + std::to_string(finding.searched) + " searched" : ""));
  }
  for (const Detail& detail : details_of(finding)) add(detail.words);
  return text;
}

}  // namespace clausius
