#include <fmt/format.h>

#include "clausius/cli/output/analysis_view.hpp"
#include "clausius/cli/output/certificate_view.hpp"
#include "clausius/cli/report/advice.hpp"
#include "clausius/cli/report/pages.hpp"
#include "clausius/cli/subject/equations.hpp"
#include "clausius/files/formula.hpp"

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
    for (const auto& [name, points] : picture.curves) {
      const std::string where =
          certificate.systems.size() > 1 ? " on " + certificate.systems[i].system.name() : "";
      figure.add({name + where, points, Stroke::line, static_cast<int>(figure.curves.size())});
    }
    const std::optional<int> slope = finding.value ? finding.value : finding.defect_order;
    if (picture.logarithmic && slope && !finding.value_is_bound)
      guides.emplace(*slope, picture.points);
  }
  figure.add_guides(guides);
  return figure;
}

// Systems of which the same is said.
struct Alike {
  const SystemFindings* first;
  std::vector<std::string> names{};
};

std::vector<Alike> grouped(const Certificate& certificate, const std::string& property,
                           const std::function<std::string(const Finding&)>& words) {
  std::vector<Alike> groups;
  for (const SystemFindings& found : certificate.systems) {
    const auto known = std::ranges::find(groups, words(found[property]), [&](const Alike& group) {
      return words((*group.first)[property]);
    });
    (known == groups.end() ? groups.emplace_back(Alike{&found}) : *known)
        .names.push_back(found.system.name());
  }
  return groups;
}

// "holds 2" and "fails h^3", for a reader who has not met the terminal's table.
Message outcome_in_words(const Finding& finding) {
  if (finding.verdict == Verdict::not_applicable || holds_trivially(finding))
    return cell_of(finding);
  for (const Detail& detail : details_of(finding)) {
    if (detail.label.empty()) continue;
    return verdict_of(finding) +
           (detail.key == "defect_order" ? " at "
            : detail.key == "value"      ? " with order "
                                         : ", ") +
           detail.label;
  }
  return verdict_of(finding);
}

void add_counterexample(Page& page, const Certificate& certificate, const System& system,
                        const Counterexample& example) {
  constexpr std::size_t most_values = 16;
  constexpr int digits = 17;
  std::vector<Math> values;
  const auto add = [&](const std::string& name, const Quad& value) {
    values.push_back((is_name(name) ? math::symbol(name) : math::literal(name)) + math::sign("=") +
                     decimal_math(value, digits));
  };
  if (!certificate.scheme.empty()) add("h", example.at.h);
  for (std::size_t i = 0; i < std::min(example.at.values.size(), most_values); ++i)
    add(system.coordinates()[i].name, example.at.values[i]);
  if (example.at.values.size() > most_values) values.push_back(math::sign("..."));
  const Message defect = std::isnan(example.defect)
                             ? ""
                             : " with the defect " + formula(scientific(example.defect, 2));
  page.paragraph(Markup("Counterexample on " + system.name() + ": ") + Markup::series(values) +
                 defect + ". This replays it:");
  page.code(example.replay);
}

// Each obstacle once, with the first counterexample.
void add_advice(Page& page, const Certificate& certificate) {
  page.heading("What to do");
  for (const std::string& property : certificate.required) {
    const Verdict verdict = certificate.verdict(property);
    if (verdict == Verdict::holds) continue;
    // What has no meaning is a fault only where nothing else explains the verdict.
    if (verdict == Verdict::not_applicable && !obstacles_of(certificate).empty()) continue;
    std::vector<Alike> groups = grouped(certificate, property, [](const Finding& finding) {
      return std::string(to_string(finding.verdict));
    });
    const Alike& group = *std::ranges::find(
        groups, verdict, [&](const Alike& alike) { return (*alike.first)[property].verdict; });
    const Finding& finding = (*group.first)[property];
    const char* verb = verdict == Verdict::fails          ? " fails on "
                       : verdict == Verdict::inconclusive ? " is inconclusive on "
                                                          : " has no meaning on ";
    page.add(Markup(property + verb + listed(group.names)).in("h3"));
    page.paragraph("On " + group.names.front() + ", " + finding.reason + ". " +
                   advice_on(property, verdict, !certificate.scheme.empty()));
    if (property == "order-conditions" && certificate.analysis)
      page.list(collected(certificate.analysis->suspects,
                          [](auto& x) { return Markup(suspect_sentence(x)); }));
    if (finding.counterexample)
      add_counterexample(page, certificate, group.first->system, *finding.counterexample);
  }
}

void add_property(Page& page, const Certificate& certificate, const PropertyStatement& property) {
  const std::vector<Alike> outcomes = grouped(certificate, property.name, outcome_in_words);
  Markup chips;
  for (const auto& [first, names] : outcomes) {
    const Finding& finding = (*first)[property.name];
    const std::string where = outcomes.size() > 1 ? " on " + listed(names) : "";
    chips += Markup(outcome_in_words(finding) + where)
                 .in("span", css_of_verdict(to_string(finding.verdict)));
  }
  const Markup name = Markup(property.name).in("b") +
                      (property.requirement.empty() ? "" : " " + property.requirement);
  page.fold((name.in("span") + Markup(property.statement).in("span") + chips.in("span", "outcomes"))
                .in("span", "property"));
  Table evidence{{"system", "verdict", "evidence"}};
  for (const auto& [first, names] : grouped(certificate, property.name, [](const Finding& finding) {
         return verdict_of(finding) + summarise(finding);
       })) {
    const Finding& finding = (*first)[property.name];
    evidence.rows.push_back({listed(names), verdict_of(finding), summarise(finding)});
  }
  page.table(evidence);
  page.figures({evidence_figure(certificate, property.name)});
  for (const SystemFindings& found : certificate.systems) {
    if (const auto& example = found[property.name].counterexample)
      add_counterexample(page, certificate, found.system, *example);
  }
  page.end_fold();
}

void add_properties(Page& page, const Certificate& certificate) {
  Glossary statements;
  for (const bool required : {true, false}) {
    std::vector<PropertyStatement> properties = properties_of(certificate);
    std::erase_if(properties, [&](const PropertyStatement& property) {
      return certificate.is_required(property.name) != required;
    });
    if (properties.empty()) continue;
    page.heading(required ? "Required properties" : "Checked, but not required");
    if (required) {
      const Markup notation = marked(
          "A step of size $h$ takes the state $x$ to $y$. A failure names the lowest power of $h$ "
          "in its defect. ");
      page.add(((certificate.scheme.empty() ? "" : notation) + "Open a property for its evidence.")
                   .in("p", "aside"));
    }
    for (const PropertyStatement& property : properties) {
      add_property(page, certificate, property);
      statements.add(property.name, {Markup(property.statement)});
    }
  }
  page.attach("properties.tex", statements.markup().latex);
}

std::string scope_sentence(const Certificate& certificate,
                           const std::vector<std::string>& systems) {
  if (systems.empty())
    return "Name a system that has what the scheme needs. The notes say what is missing.";
  const int cases = certificate.options.cases;
  return fmt::format("Checked in {} random case{} on {}{}.{}", cases, cases == 1 ? "" : "s",
                     systems.size() > 1 ? "each of " : "", listed(systems),
                     certificate.passed()
                         ? " Cite this with the ranges below, since it says nothing beyond them."
                         : "");
}

}  // namespace

Page certificate_page(const Certificate& certificate, const Record& run) {
  const bool is_audit = certificate.scheme.empty();
  Record examined = run;
  examined.systems.clear();
  std::vector<std::string> names;
  for (const SystemFindings& found : certificate.systems) {
    if (!found.inapplicable.empty()) continue;
    examined.systems.push_back(found.system);
    names.push_back(found.system.name());
  }
  const Options& options = certificate.options;
  Page page(is_audit ? "Audit of " + listed(names) : "Certificate of " + certificate.scheme);
  page.verdict(certificate.passed(),
               {outcome_sentence(certificate), is_audit ? "" : requirements_sentence(certificate),
                scope_sentence(certificate, names)});
  add_warnings(page, run);
  if (!certificate.passed() && !names.empty()) add_advice(page, certificate);
  add_properties(page, certificate);

  page.heading("Notes");
  const std::vector<Message> notes = notes_of(certificate);
  page.list({notes.begin(), notes.end()});
  page.fold(is_audit ? "The verdicts as a table"
                     : "The verdicts as a table, with the evaluations in each step");
  page.table(verdict_table(certificate));
  page.end_fold();

  const bool has_suspect = certificate.analysis && !certificate.analysis->suspects.empty();
  add_subject(page, is_audit ? "What was audited" : "What was certified", examined,
              has_suspect ? certificate.analysis->suspects.front().entry : "");
  Glossary settings;
  settings.add("seed", {std::to_string(options.seed)});
  settings.add("tolerance", {formula(fmt::format("{}", options.tolerance))});
  if (certificate.claimed_order)
    settings.add("claimed order", {std::to_string(*certificate.claimed_order)});
  add_record(page, run, settings);
  page.attach("certificate.json", to_json(certificate, run.warnings));
  page.attach("certificate.csv", render(certificate, Format::csv, false));
  page.attach("certificate.tex", render(certificate, Format::latex, false));
  return page;
}

}  // namespace clausius::detail
