#include <fmt/format.h>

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

const char* remedy_for(const Study& study, std::optional<int> order) {
  const std::optional<ExactOrder>& exact = study.exact_order;
  if (exact && !exact->is_bound && exact->value < order.value_or(1))
    return "the expansion of one step has too low an order, so no step size will help. Check the "
           "scheme with certify or analyse.";
  if (study.rows.empty())
    return "certify gives the weak order. A linear system also gives the error against h.";
  if (study.rows.back().regime == Regime::floor)
    return "rounding hides the error of the smallest steps. Try --precision quad, or larger steps "
           "with --h.";
  return "try more and smaller steps with --h, or a shorter run with --t-end.";
}

void add_orders(Page& page, const std::vector<Study>& studies, std::optional<int> order) {
  std::map<std::string, std::vector<std::string>> by_remedy;
  std::vector<Markup> headlines;
  int short_ones = 0;
  for (const Study& study : studies) {
    headlines.emplace_back(headline_of(study) + ".");
    if (order ? reaches(study, *order) : study.observed_order.has_value()) continue;
    by_remedy[remedy_for(study, order)].push_back(study.scheme + " on " + study.system);
    ++short_ones;
  }
  const bool all_reach = short_ones == 0;
  const std::string where = studies.size() == 1 ? "."
                            : all_reach
                                ? " in every study."
                                : fmt::format(" in {} of {} studies.", short_ones, studies.size());
  if (order) {
    page.verdict(all_reach,
                 {all_reach ? fmt::format("PASSED: order {} is reached{}", *order, where)
                            : fmt::format("NOT PASSED: order {} is not reached{}", *order, where)});
  } else {
    page.verdict(std::nullopt,
                 {(all_reach ? "An order is observed" : "No order is observed") + where,
                  "None was required, so nothing can fail; --order requires one."});
  }
  page.list(headlines);
  if (!all_reach) page.heading("What to do");
  for (const auto& [remedy, names] : by_remedy)
    page.paragraph(fmt::format("For {}: {}", listed(names), remedy));
}

}  // namespace

Page convergence_page(const std::vector<Study>& studies, std::optional<int> order,
                      const Record& run) {
  Page page("Convergence");
  add_orders(page, studies, order);
  add_warnings(page, run);
  int systems = 0;
  for (auto first = studies.begin(); first != studies.end();) {
    const auto last = std::find_if(first, studies.end(), [&](const Study& next) {
      return next.system != first->system || next.rows.size() != first->rows.size();
    });
    if (first->rows.empty()) {
      first = last;
      continue;
    }
    const std::vector<Study> group(first, last);
    const std::string suffix = ++systems == 1 ? "" : "-" + std::to_string(systems);
    page.heading("Errors on " + first->system);
    if (first->is_weak) {
      page.add(Markup("The error is that of the means and the covariances, root-mean-square over "
                      "the run. It is computed from the linear step, without sampling. Filled "
                      "marks are the range used for the fit.")
                   .in("p", "aside"));
    } else if (systems == 1) {
      page.add(
          Markup("Errors are root-mean-square over all steps, against a reference in quad "
                 "precision. Filled marks are the range used for the fit, and hollow ones are "
                 "outside it. A ring marks the rounding floor, and a cross at the top a run that "
                 "broke down. Against time, each point is the largest error in a short stretch.")
              .in("p", "aside"));
    }
    std::vector<Figure> figures;
    for (const auto error : {&Errors::state, &Errors::energy, &Errors::entropy}) {
      if (!first->measures(error)) continue;
      figures.push_back(error_figure(quantity_of(error) + "-against-step" + suffix, group, error));
    }
    figures.push_back(error_figure("state-against-cost" + suffix, group, &Errors::state, true));
    for (const auto error : {&Errors::state, &Errors::energy, &Errors::entropy}) {
      if (!first->measures(error) || first->is_weak) continue;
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
      page.fold("The table of " + first->scheme);
      page.table(study_table(*first));
      for (const Row& row : first->rows) {
        if (!row.reason.empty())
          page.paragraph(formula("h = " + to_string(row.h, 6)) +
                         (" breaks down: " + row.reason + "."));
      }
      page.end_fold();
    }
  }
  add_subject(page, "What was run", run);
  add_record(page, run);
  page.attach("convergence.json", to_json(studies, run.warnings));
  page.attach("convergence.csv", study_data(studies).csv());
  page.attach("convergence.tex", render(studies, Format::latex, {}));
  return page;
}

}  // namespace clausius::detail
