#include <complex>

#include "clausius/cli/output/analysis_view.hpp"
#include "clausius/cli/report/advice.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {
namespace {

bool is_stable_at(const Stability& stability, std::complex<double> z) {
  const auto size = [&](const std::vector<double>& polynomial) {
    std::complex<double> sum = 0;
    for (std::size_t k = polynomial.size(); k-- > 0;) sum = sum * z + polynomial[k];
    return std::abs(sum);
  };
  return size(stability.numerator) <= size(stability.denominator);
}

// Where |R| crosses 1 on the lines of a grid.
Points boundary_of(const Stability& stability) {
  constexpr int cells = 120;  // to each side of an axis
  constexpr int halvings = 12;
  constexpr double usual_reach = 4;
  constexpr double unbounded_reach = 15;
  const double longest =
      std::max({usual_reach, stability.real_interval, stability.imaginary_interval});
  const double cell = (std::isinf(longest) ? unbounded_reach : 1.25 * longest) / cells;
  Points points;
  for (int i = -cells; i < cells; ++i) {
    for (int j = -cells; j < cells; ++j) {
      for (std::complex<double> span : {std::complex(cell, 0.0), std::complex(0.0, cell)}) {
        std::complex<double> z((i + 0.5) * cell, (j + 0.5) * cell);
        const bool inside = is_stable_at(stability, z);
        if (is_stable_at(stability, z + span) == inside) continue;
        for (int k = 0; k < halvings; ++k) {
          span /= 2;
          if (is_stable_at(stability, z + span) == inside) z += span;
        }
        points.push_back({z.real(), z.imag()});
      }
    }
  }
  return points;
}

Figure stability_figure(const Stability& stability) {
  const std::string part = stability.part.empty() ? "" : " of the " + stability.part + " part";
  Figure figure{
      "stability" + (stability.part.empty() ? "" : "-" + stability.part),
      "The edge of the stability region" + part +
          marked(", where $|R(z)| = 1$. The region is on the side that lies just left of 0."),
      "Re z", "Im z"};
  figure.add({"", boundary_of(stability), Stroke::filled, 0});
  return figure;
}

}  // namespace

Page analysis_page(const Analysis& analysis, const Record& run) {
  Page page("Analysis of " + analysis.scheme);
  const auto is_claimed = [](const ProvedOrder& order) { return order.claimed.has_value(); };
  std::vector<Markup> lines{outcome_of(analysis)};
  for (const Message& shortfall : shortfalls_of(analysis)) lines.emplace_back(shortfall);
  for (const std::string& note : analysis.notes) lines.emplace_back(note + ".");
  page.verdict(std::ranges::any_of(analysis.orders, is_claimed) ? std::optional(analysis.passed())
                                                                : std::nullopt,
               lines);
  add_warnings(page, run);
  if (!analysis.passed()) {
    page.heading("What to do");
    page.paragraph(analysis.suspects.empty()
                       ? advice_on("order-conditions", Verdict::fails, true)
                       : "Compare the suspects with the source of the method. The likeliest is "
                         "first, and each change was checked.");
    page.list(collected(analysis.suspects, [](auto& x) { return Markup(suspect_sentence(x)); }));
  }
  add_subject(page, "What was analysed", run,
              analysis.suspects.empty() ? "" : analysis.suspects.front().entry);
  page.heading("Results");
  page.paragraph(title_of(analysis) + ".");
  page.table(analysis_table(analysis));
  if (run.schemes.front().coefficients->is_tableau()) {
    page.add((Markup("In an order condition, ") + math::symbol("a") +
              " acts as a matrix on what follows it. Other products and powers are entry by entry.")
                 .in("p", "aside"));
  }
  page.figures(collected(analysis.stability, stability_figure));
  add_record(page, run);
  page.attach("analysis.json", to_json(analysis, run.warnings));
  page.attach("analysis.tex", render(analysis, Format::latex, {}));
  return page;
}

Page tables_page(const FileAnalysis& file, const Record& run) {
  Page page("Tables of " + file.file);
  page.verdict(file.passed() && !file.has_claim() ? std::nullopt : std::optional(file.passed()),
               {outcome_of(file)});
  add_warnings(page, run);
  page.table(overview_of(file));
  for (const TableResult& table : file.tables) {
    page.heading(table.name + ", in line " + std::to_string(table.line));
    const std::vector<std::string> details = details_of(table);
    page.list({details.begin(), details.end()});
    if (table.analysis) page.table(analysis_table(*table.analysis));
  }
  add_record(page, run);
  page.attach("analysis.json", render(file, Format::json, {run.warnings}));
  page.attach("analysis.tex", render(file, Format::latex, {}));
  return page;
}

}  // namespace clausius::detail
