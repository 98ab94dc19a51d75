#include "clausius/cli/output/study_view.hpp"
#include "clausius/cli/report/pages.hpp"
#include "clausius/cli/report/study_figures.hpp"

namespace clausius::detail {
namespace {

// The largest step that the most schemes survive, and have in their fitted ranges.
std::size_t telling_row(const std::vector<Study>& studies) {
  const std::vector<Row>& rows = studies.front().rows;
  const auto merit = [&](std::size_t i) {
    const auto count = [&](Regime regime) {
      return std::ranges::count_if(
          studies, [&](const Study& study) { return study.rows[i].regime == regime; });
    };
    return std::tuple{-count(Regime::breakdown), count(Regime::asymptotic), rows[i].h};
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) best = merit(best) < merit(i) ? i : best;
  return best;
}

}  // namespace

Page convergence_page(const std::vector<Study>& studies, const std::string& command,
                      const Remarks& remarks) {
  Page page("Convergence");
  for (const Study& study : studies) page.paragraph(headline_of(study), true);
  for (const std::string& warning : remarks.warnings) page.paragraph("Warning: " + warning);
  page.paragraph(
      "Errors are root-mean-square over all steps, against a reference in quad precision. Filled "
      "marks are the range used for the fit, and hollow ones are outside it. A ring marks the "
      "rounding floor, and a cross at the top a run that broke down. Against time, each point is "
      "the largest error in a short stretch.");
  int systems = 0;
  for (auto first = studies.begin(); first != studies.end();) {
    const auto last = std::find_if(first, studies.end(), [&](const Study& next) {
      return next.system != first->system || next.rows.size() != first->rows.size();
    });
    const std::vector<Study> group(first, last);
    const std::string suffix = ++systems == 1 ? "" : "-" + std::to_string(systems);
    page.heading(first->system);
    std::vector<Figure> figures;
    for (const auto error : {&Errors::state, &Errors::energy, &Errors::entropy}) {
      if (!first->measures(error)) continue;
      figures.push_back(error_figure(quantity_of(error) + "-against-step" + suffix, group, error));
    }
    figures.push_back(error_figure("state-against-cost" + suffix, group, &Errors::state, true));
    for (const auto error : {&Errors::state, &Errors::energy, &Errors::entropy}) {
      if (!first->measures(error)) continue;
      figures.push_back(history_figure(quantity_of(error) + "-against-time" + suffix, group, error,
                                       telling_row(group)));
    }
    constexpr std::size_t most_invariants = 12;
    for (std::size_t k = 0; k < std::min(first->invariants.size(), most_invariants); ++k) {
      figures.push_back(
          invariant_figure("invariant-" + std::to_string(k + 1) + "-against-time" + suffix, group,
                           k, telling_row(group)));
    }
    page.figures(std::move(figures));
    for (; first != last; ++first) {
      page.paragraph(headline_of(*first), true);
      page.table(study_table(*first));
      for (const Row& row : first->rows) {
        if (!row.reason.empty())
          page.paragraph("h = " + to_string(row.h, 6) + " breaks down: " + row.reason + ".");
      }
    }
  }
  page.heading("To repeat this run");
  page.code(command);
  page.attach("convergence.json", to_json(studies, remarks.warnings));
  page.attach("convergence.csv", study_data(studies).csv());
  page.attach("convergence.tex", render(studies, Format::latex, {}));
  return page;
}

}  // namespace clausius::detail
