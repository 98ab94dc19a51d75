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

void add_orders(Page& page, const std::vector<Study>& studies, std::optional<int> order) {
  const auto falls_short = [&](const Study& study) {
    return order ? !reaches(study, *order) : !study.observed_order;
  };
  const auto short_ones = std::ranges::count_if(studies, falls_short);
  const std::string which = short_ones == 0 ? "every study"
                                            : fmt::format("{} of {}", short_ones, studies.size()) +
                                                  (studies.size() == 1 ? " study" : " studies");
  std::vector<Markup> lines{
      !order ? (short_ones == 0 ? "An order is observed in " : "No order is observed in ") + which +
                   "."
             : fmt::format("{}PASSED: order {} is {}reached in {}.", short_ones > 0 ? "NOT " : "",
                           *order, short_ones > 0 ? "not " : "", which)};
  for (const Study& study : studies) lines.push_back(page.sentence(headline_of(study) + "."));
  if (!order) lines.emplace_back("No order was required; --order requires one.");
  page.verdict(order ? std::optional(short_ones == 0) : std::nullopt, lines);
  std::vector<Markup> advice;
  for (const Study& study : studies) {
    if (!falls_short(study)) continue;
    const bool is_lower = order && study.exact_order && !study.exact_order->is_bound &&
                          study.exact_order->value < *order;
    advice.emplace_back(
        study.scheme + " on " + study.system + ": " +
        (is_lower ? "the expansion of one step has a lower order, so no step size will help. Check "
                    "the scheme with certify or analyse."
         : study.rows.back().regime == Regime::floor
             ? "rounding hides the error of the smallest steps. Try --precision quad, or larger "
               "steps with --h."
             : "try more and smaller steps with --h, or a shorter run with --t-end."));
  }
  if (!advice.empty()) page.heading("What to do");
  page.list(advice);
}

}  // namespace

Page convergence_page(const std::vector<Study>& studies, std::optional<int> order,
                      const Record& run) {
  Page page("Convergence", run.names());
  add_orders(page, studies, order);
  add_warnings(page, run);
  int systems = 0;
  for (auto first = studies.begin(); first != studies.end();) {
    const auto last = std::find_if(first, studies.end(), [&](const Study& next) {
      return next.system != first->system || next.rows.size() != first->rows.size();
    });
    const std::vector<Study> group(first, last);
    const std::string suffix = ++systems == 1 ? "" : "-" + std::to_string(systems);
    page.heading("Errors on " + first->system);
    if (systems == 1) {
      page.add(Markup("Errors are root-mean-square over all steps, against a reference in quad "
                      "precision. Filled "
                      "marks are the range used for the fit, and hollow ones are outside it. A "
                      "ring marks the "
                      "rounding floor, and a cross at the top a run that broke down. Against time, "
                      "each point is "
                      "the largest error in a short stretch.")
                   .in("p", "aside"));
    }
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
      page.fold("The table of " + first->scheme);
      page.table(study_table(*first));
      for (const Row& row : first->rows) {
        if (!row.reason.empty())
          page.paragraph(prose("h = " + to_string(row.h, 6)) +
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
