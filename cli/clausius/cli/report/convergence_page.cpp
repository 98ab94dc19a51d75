#include <fmt/core.h>

#include "clausius/cli/output/study_view.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {
namespace {

std::string quantity_of(double Errors::*error) {
  return error == &Errors::state ? "state" : error == &Errors::energy ? "energy" : "entropy";
}

// The rows of a study in one regime, or all that did not break down, by increasing x.
Points points_of(const Study& study, double Errors::*error,
                 const std::function<double(const Row&)>& x, std::optional<Regime> regime = {}) {
  Points points;
  for (const Row& row : study.rows) {
    if (regime ? row.regime == *regime : row.rmse.has_value())
      points.push_back({x(row), row.rmse ? *row.rmse.*error : 1});
  }
  std::ranges::sort(points);
  return points;
}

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

Figure error_figure(std::string name, const std::vector<Study>& studies, double Errors::*error,
                    bool against_cost) {
  const bool counted = std::ranges::all_of(studies, [](const Study& study) {
    return std::ranges::all_of(study.rows,
                               [](const Row& row) { return !row.rmse || row.cost.force > 0; });
  });
  const auto x = [&](const Row& row) {
    return against_cost ? static_cast<double>(counted ? row.cost.force : row.steps)
                        : to_double(row.h);
  };
  Figure figure{std::move(name),
                fmt::format("Error of the {} against {}, on {}.", quantity_of(error),
                            against_cost ? "cost" : "step size", studies.front().system),
                !against_cost ? "step size h"
                : counted     ? "force evaluations"
                              : "steps",
                "RMSE of the " + quantity_of(error),
                true,
                true};
  for (int i = 0; i < std::ssize(studies); ++i) {
    figure.add({studies[i].scheme, points_of(studies[i], error, x), Stroke::hollow, i});
    figure.add({"", points_of(studies[i], error, x, Regime::asymptotic), Stroke::filled, i});
  }
  Points floor;
  std::multimap<int, Points> guides;
  for (int i = 0; i < std::ssize(studies); ++i) {
    // The energy or the entropy may converge faster than the state, or be conserved.
    const Points fitted = points_of(studies[i], error, x, Regime::asymptotic);
    if (fitted.size() > 1) {
      const double slope =
          std::log(fitted.back()[1] / fitted[0][1]) / std::log(fitted.back()[0] / fitted[0][0]);
      if (std::abs(slope) > 0.75 && std::abs(slope - std::round(slope)) < 0.25) {
        guides.emplace(std::lround(slope), fitted);
      }
    }
    std::ranges::copy(points_of(studies[i], error, x, Regime::floor), std::back_inserter(floor));
  }
  figure.add_guides(guides);
  figure.add({"rounding floor", floor, Stroke::ringed});
  for (int i = 0; i < std::ssize(studies) && !against_cost; ++i) {
    figure.add({studies[i].scheme + " breaks", points_of(studies[i], error, x, Regime::breakdown),
                Stroke::crossed, i});
  }
  return figure;
}

Figure history_figure(std::string name, const std::vector<Study>& studies, double Errors::*error,
                      std::size_t row) {
  Figure figure{std::move(name),
                fmt::format("Error of the {} against time, on {}, with h = {}.", quantity_of(error),
                            studies.front().system, to_string(studies.front().rows[row].h, 6)),
                "time",
                "error of the " + quantity_of(error),
                false,
                true};
  for (int i = 0; i < std::ssize(studies); ++i) {
    Curve curve{studies[i].scheme, {}, Stroke::line, i};
    for (const auto& [time, errors] : studies[i].rows[row].history)
      curve.points.push_back({time, errors.*error});
    figure.add(std::move(curve));
  }
  return figure;
}

Page convergence_page(const std::vector<Study>& studies, const std::string& command) {
  Page page("Convergence");
  for (const Study& study : studies) page.paragraph(headline_of(study), true);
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
      figures.push_back(error_figure(quantity_of(error) + "-against-step" + suffix, group, error));
    }
    figures.push_back(error_figure("state-against-cost" + suffix, group, &Errors::state, true));
    for (const auto error : {&Errors::state, &Errors::energy}) {
      figures.push_back(history_figure(quantity_of(error) + "-against-time" + suffix, group, error,
                                       telling_row(group)));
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
  page.attach("convergence.json", to_json(studies));
  page.attach("convergence.csv", study_data(studies).csv());
  page.attach("convergence.tex", render(studies, Format::latex, {}));
  return page;
}

}  // namespace clausius::detail
