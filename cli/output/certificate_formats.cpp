#include <fmt/format.h>

#include "clausius/cli/output/certificate_view.hpp"
#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/junit.hpp"

namespace clausius {
namespace detail {
namespace {

// Calls `show` for each finding that keeps the certificate from passing.
void for_each_obstacle(const Certificate& certificate, const auto& show) {
  for (const auto& [system, finding] : obstacles_of(certificate)) {
    show(fmt::format("{} {} on {}: {}", finding.property,
                     finding.verdict == Verdict::fails ? "fails" : "is inconclusive", system.name(),
                     summarise(finding)),
         system, finding.counterexample);
  }
}

std::string sentences_of(const Certificate& certificate, std::string_view between) {
  const std::string first = certificate.scheme.empty() ? "" : requirements_sentence(certificate);
  return (first.empty() ? "" : plain_text(first).append(between)) + outcome_sentence(certificate);
}

std::string as_markdown(const Certificate& certificate) {
  std::string text = "### " + markdown_text(title_of(certificate)) + "\n\n" +
                     verdict_table(certificate).markdown() + '\n' +
                     markdown_text(sentences_of(certificate, " ")) + '\n';
  for_each_obstacle(certificate, [&](const std::string& headline, const System& system,
                                     const auto& example) {
    text +=
        '\n' +
        markdown_text(headline +
                      (example ? "; " + counterexample_of(certificate, system, *example) : "")) +
        '\n';
    if (example) text += '\n' + markdown_code(example->replay);
  });
  text += '\n';
  for (const std::string& note : notes_of(certificate)) text += "- " + markdown_text(note) + '\n';
  for (const SystemFindings& found : certificate.systems) {
    text += "- " +
            markdown_text("Ranges of " + found.system.name() + ": " + ranges_of(found.system, 40)) +
            '\n';
  }
  return text;
}

std::string as_csv(const Certificate& certificate) {
  Table table{{"scheme", "system", "property", "required", "verdict", "cases", "value", "observed",
               "defect_order", "floor", "details", "replay", "trivial"}};
  for (const SystemFindings& found : certificate.systems) {
    for (const Finding& finding : found.findings) {
      table.rows.push_back({certificate.scheme, found.system.name(), finding.property,
                            certificate.is_required(finding.property) ? "true" : "false",
                            std::string(to_string(finding.verdict)), std::to_string(finding.cases),
                            fixed(finding.value, 0), fixed(finding.observed, 3),
                            fixed(finding.defect_order, 0), scientific(finding.floor, 1),
                            summarise(finding),
                            finding.counterexample ? finding.counterexample->replay : "",
                            holds_trivially(finding) ? "true" : "false"});
    }
  }
  return table.csv();
}

// There is a failure in it exactly when the certificate does not pass.
std::string as_junit(const Certificate& certificate, double seconds) {
  const std::string subject = certificate.scheme.empty() ? "audit" : certificate.scheme;
  std::vector<TestCase> cases;
  for (const SystemFindings& found : certificate.systems) {
    for (const Finding& finding : found.findings) {
      TestCase& test = cases.emplace_back(
          TestCase{subject + "." + found.system.name(), finding.property, "",
                   fmt::format("{}: {}", verdict_of(finding), summarise(finding))});
      if (finding.verdict == Verdict::holds) continue;
      const bool required = certificate.is_required(finding.property);
      test.outcome = required && is_obstacle(finding) ? "failure" : "skipped";
      if (!required) test.message.insert(0, "not required; ");
      if (const auto& example = finding.counterexample) {
        test.details =
            counterexample_of(certificate, found.system, *example) + "\nreplay: " + example->replay;
      }
    }
  }
  for (const std::string& property : certificate.required) {
    if (certificate.verdict(property) != Verdict::not_applicable) continue;
    cases.push_back({subject, property, "failure", "required, but it applies to no system"});
  }
  return junit(std::move(cases), seconds);
}

}  // namespace

std::string render(const Certificate& certificate, Format format, bool colour,
                   const Remarks& remarks) {
  switch (format) {
    case Format::json: return to_json(certificate, remarks.warnings);
    case Format::junit: return as_junit(certificate, remarks.seconds);
    case Format::markdown: return as_markdown(certificate);
    case Format::csv: return as_csv(certificate);
    case Format::latex:
      return "% " + latex_text(title_of(certificate)) + "\n% " +
             latex_text(sentences_of(certificate, " ")) + '\n' + verdict_table(certificate).latex();
    default: return to_text(certificate, colour);
  }
}

}  // namespace detail

std::string_view version() { return CLAUSIUS_VERSION; }

std::string to_text(const Certificate& certificate, bool colour) {
  using detail::plain_text;
  std::string text = plain_text(detail::title_of(certificate)) + "\n\n" +
                     detail::verdict_table(certificate).text(colour) + '\n' +
                     detail::sentences_of(certificate, "\n") + '\n';
  detail::for_each_obstacle(
      certificate, [&](const std::string& headline, const System& system, const auto& example) {
        text += '\n' + plain_text(headline) + '\n';
        if (!example) return;
        text += "  " + detail::counterexample_of(certificate, system, *example) +
                "\n  replay: " + example->replay + '\n';
      });
  text += '\n';
  for (const std::string& note : detail::notes_of(certificate)) text += plain_text(note) + '\n';
  for (const SystemFindings& found : certificate.systems) {
    text += "Ranges of " + plain_text(found.system.name()) + ": " +
            detail::ranges_of(found.system, 10) + '\n';
  }
  return text;
}

}  // namespace clausius
