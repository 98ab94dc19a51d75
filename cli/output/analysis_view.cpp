#include "clausius/cli/output/analysis_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/junit.hpp"

namespace clausius {
namespace detail {
namespace {

std::string label_of(const ProvedOrder& order) {
  std::string label = order.key;
  std::ranges::replace(label, '_', ' ');
  return label;
}

std::string analysis_junit(const Analysis& analysis, double seconds) {
  std::vector<TestCase> cases;
  for (const ProvedOrder& order : analysis.orders) {
    TestCase& test =
        cases.emplace_back(TestCase{analysis.scheme, order.key, order.claimed ? "" : "skipped",
                                    fmt::format("{} {}", label_of(order), order.value)});
    if (order.is_met()) continue;
    test.outcome = "failure";
    test.message = order.shortfall();
    test.details = fmt::format("{}", fmt::join(faults_of(analysis), "\n"));
  }
  return junit(std::move(cases), seconds);
}

}  // namespace

std::string suspect_sentence(const Suspect& suspect) {
  const bool adds_slip =
      !suspect.typed.empty() && !suspect.slip.empty() && !suspect.slip.starts_with("swapped");
  return fmt::format("Suspect{}: {}{}.",
                     suspect.line > 0 ? fmt::format(" on line {}", suspect.line) : "",
                     suspect.message, adds_slip ? " (" + suspect.slip + ")" : "");
}

std::string outcome_of(const Analysis& analysis) {
  if (!analysis.passed()) return "NOT PASSED.";
  const auto is_claimed = [](const ProvedOrder& order) { return order.claimed.has_value(); };
  if (std::ranges::any_of(analysis.orders, is_claimed))
    return "PASSED: the coefficients meet each claimed order.";
  return "No order is claimed, so none can be missed; --order claims one.";
}

std::string title_of(const Analysis& analysis) {
  if (!analysis.understood.empty())
    return "Analysis of " + analysis.scheme + ", read as: " + analysis.understood;
  return fmt::format("Analysis of {}: {}, {} stage{}{}", analysis.scheme, analysis.kind,
                     analysis.stages, analysis.stages == 1 ? "" : "s",
                     !analysis.is_explicit   ? ""
                     : *analysis.is_explicit ? ", explicit"
                                             : ", implicit");
}

Table analysis_table(const Analysis& analysis) {
  Table table{{"result", "value"}};
  const auto add = [&](const std::string& label, const Message& value) {
    if (!value.empty()) table.rows.push_back({label, value});
  };
  const auto answer = [](std::optional<bool> value) { return !value ? "" : *value ? "yes" : "no"; };
  const auto length = [](double value) {
    return std::isinf(value) ? "no end" : fmt::format("{:.5g}", value);
  };
  double floor = 0;
  for (const ProvedOrder& order : analysis.orders) {
    add(label_of(order),
        fmt::format("{}{}{}", order.is_bound ? "at least " : "", order.value,
                    order.claimed ? fmt::format(" (claimed {})", *order.claimed) : ""));
    floor = std::max(floor, order.floor);
  }
  add("order with quadratic kinetic energy",
      fixed(analysis.order_with_quadratic_kinetic_energy, 0));
  const ProvedOrder& main = analysis.orders.front();
  if (main.is_met()) add(main.is_bound ? "undecided" : "first condition to fail", main.obstacle);
  add("norm of the leading error",
      main.error_norm ? formula(scientific(main.error_norm, 3)) : Message());
  if (floor > 0) add("floor", formula(scientific(floor, 1)));
  add("stage order", fixed(analysis.stage_order, 0));
  add("symmetric", answer(analysis.symmetric));
  add("symplectic", answer(analysis.symplectic));
  for (const Stability& stability : analysis.stability) {
    const std::string part = stability.part.empty() ? "" : " (" + stability.part + ")";
    add("real stability interval" + part, length(stability.real_interval));
    add("imaginary stability interval" + part, length(stability.imaginary_interval));
    add("A-stable" + part, answer(stability.a_stable));
    add("L-stable" + part,
        stability.a_stable && !stability.l_stable
            ? marked(fmt::format("no: $|R|$ tends to {:.3g}", stability.at_infinity))
            : answer(stability.l_stable));
  }
  return table;
}

std::vector<Message> shortfalls_of(const Analysis& analysis) {
  std::vector<Message> lines;
  for (const ProvedOrder& order : analysis.orders) {
    const bool repeats =
        order.key == "order_with_time" && order.value == analysis.orders.front().value;
    if (!order.is_met() && !repeats) lines.emplace_back(order.shortfall() + ".").front() = 'T';
  }
  return lines;
}

std::vector<std::string> faults_of(const Analysis& analysis) {
  std::vector<std::string> lines = collected(shortfalls_of(analysis), plain_text);
  for (const Suspect& suspect : analysis.suspects)
    lines.push_back(plain_text(suspect_sentence(suspect)));
  return lines;
}

std::vector<std::string> conclusions_of(const Analysis& analysis) {
  std::vector<std::string> lines = faults_of(analysis);
  for (const std::string& note : analysis.notes) lines.push_back(plain_text(note + "."));
  lines.push_back(outcome_of(analysis));
  return lines;
}

std::string render(const Analysis& analysis, Format format, const Remarks& remarks) {
  const Table table = analysis_table(analysis);
  const auto lines = [&](const std::string& before, const auto& escape) {
    std::string text;
    for (const std::string& line : conclusions_of(analysis)) text += before + escape(line) + '\n';
    return text;
  };
  switch (format) {
    case Format::json: return to_json(analysis, remarks.warnings);
    case Format::junit: return analysis_junit(analysis, remarks.seconds);
    case Format::markdown:
      return "### " + markdown_text(title_of(analysis)) + "\n\n" + table.markdown() + '\n' +
             lines("- ", markdown_text);
    case Format::latex:
      return "% " + latex_text(title_of(analysis)) + '\n' + lines("% ", latex_text) + table.latex();
    case Format::csv: {
      Table all = table;
      for (const std::string& line : conclusions_of(analysis))
        all.rows.push_back({"conclusion", line});
      return all.csv();
    }
    default:
      return plain_text(title_of(analysis)) + "\n\n" + table.text() + '\n' + lines("", plain_text);
  }
}

}  // namespace detail

std::string to_text(const Analysis& analysis) {
  return detail::render(analysis, detail::Format::text, {});
}

}  // namespace clausius
