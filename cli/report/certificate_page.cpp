#include <fmt/format.h>

#include "clausius/cli/output/certificate_view.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {
namespace {

Figure evidence_figure(const Certificate& certificate, const std::string& property) {
  Figure figure{property, {}, {}, {}};
  std::multimap<int, Points> guides;
  for (int i = 0; i < std::ssize(certificate.systems); ++i) {
    const Finding& finding = certificate.systems[i][property];
    if (!finding.picture) continue;
    const Picture& picture = *finding.picture;
    if (picture.caption.size() > figure.caption.size()) figure.caption = picture.caption;
    figure.x_label = picture.x_label;
    figure.y_label = picture.y_label;
    figure.logarithmic_x = figure.logarithmic_y = picture.logarithmic;
    figure.add({certificate.systems[i].system.name(), picture.points,
                picture.logarithmic ? Stroke::marked : Stroke::line, i});
    const std::optional<int> slope = finding.value ? finding.value : finding.defect_order;
    if (picture.logarithmic && slope && !finding.value_is_bound)
      guides.emplace(*slope, picture.points);
  }
  figure.add_guides(guides);
  return figure;
}

void add_property(Page& page, const Certificate& certificate, const PropertyStatement& property) {
  page.heading(property.name +
               (property.requirement.empty() ? "" : ", requirement " + property.requirement));
  page.paragraph(
      fmt::format("Statement: {}. {}", property.statement,
                  certificate.is_required(property.name) ? "Required." : "Not required."));
  Table evidence{{"system", "verdict", "evidence"}};
  for (const SystemFindings& found : certificate.systems) {
    const Finding& finding = found[property.name];
    evidence.rows.push_back({found.system.name(), verdict_of(finding), summarise(finding)});
  }
  page.table(evidence);
  page.figures({evidence_figure(certificate, property.name)});
  for (const SystemFindings& found : certificate.systems) {
    if (const auto& example = found[property.name].counterexample) {
      page.paragraph("Counterexample on " + found.system.name() + ", " +
                     counterexample_of(certificate, found.system, *example));
      page.code(example->replay);
    }
  }
}

}  // namespace

Page certificate_page(const Certificate& certificate, const std::string& command,
                      const Remarks& remarks) {
  Page page(certificate.scheme.empty() ? "Audit" : "Certificate of " + certificate.scheme);
  page.paragraph(outcome_sentence(certificate), true);
  const std::string requirements =
      certificate.scheme.empty() ? "" : requirements_sentence(certificate);
  if (!requirements.empty()) page.paragraph(requirements);
  page.table(verdict_table(certificate));
  if (!certificate.scheme.empty()) {
    page.paragraph(
        "h^n is the lowest power of the step size in the defect. The step takes x to y. "
        "Forces and frictions are evaluations in each step.");
  }
  Table obstacles{{"required property", "verdict", "cause"}};
  for (const auto& [system, finding] : obstacles_of(certificate)) {
    obstacles.rows.push_back({finding.property + " on " + system.name(),
                              std::string(to_string(finding.verdict)), finding.reason});
  }
  if (!obstacles.rows.empty()) page.table(obstacles);
  for (const std::string& note : notes_of(certificate)) page.paragraph(note);
  for (const std::string& warning : remarks.warnings) page.paragraph("Warning: " + warning);
  for (const PropertyStatement& property : properties_of(certificate))
    add_property(page, certificate, property);

  page.heading("To repeat this run");
  page.code(command);
  const Options& options = certificate.options;
  Table settings{{"setting", "value"},
                 {{"version", std::string(version())},
                  {"seed", std::to_string(options.seed)},
                  {"cases", std::to_string(options.cases)},
                  {"tolerance", fmt::format("{}", options.tolerance)},
                  {"required", listed(certificate.required)}}};
  if (certificate.claimed_order)
    settings.rows.push_back({"claimed order", std::to_string(*certificate.claimed_order)});
  for (const SystemFindings& found : certificate.systems) {
    settings.rows.push_back(
        {"ranges of " + found.system.name(), ranges_of(found.system, std::string::npos)});
  }
  page.table(settings);
  page.attach("certificate.json", to_json(certificate, remarks.warnings));
  page.attach("certificate.csv", render(certificate, Format::csv, false));
  page.attach("certificate.tex", render(certificate, Format::latex, false));
  return page;
}

}  // namespace clausius::detail
