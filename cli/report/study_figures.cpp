#include "clausius/cli/report/study_figures.hpp"

#include <fmt/format.h>

namespace clausius::detail {

namespace {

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

Figure against_time(std::string name, const std::string& what, const std::vector<Study>& studies,
                    std::size_t row,
                    const std::function<double(const Row&, std::size_t stretch)>& error) {
  Figure figure{
      std::move(name),
      fmt::format("Error of {} against time, on {}, with ", what, studies.front().system) +
          formula("h = " + to_string(studies.front().rows[row].h, 6)) + ".",
      "time",
      "error of " + what,
      false,
      true};
  for (int i = 0; i < std::ssize(studies); ++i) {
    const Row& run = studies[i].rows[row];
    Curve curve{studies[i].scheme, {}, Stroke::line, i};
    for (std::size_t k = 0; k < run.history.size(); ++k)
      curve.points.push_back({run.history[k].first, error(run, k)});
    figure.add(std::move(curve));
  }
  return figure;
}

}  // namespace

std::string quantity_of(double Errors::*error) {
  return error == &Errors::state ? "state" : error == &Errors::energy ? "energy" : "entropy";
}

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
  const std::string quantity = studies.front().is_weak ? "moments" : quantity_of(error);
  Figure figure{std::move(name),
                fmt::format("Error of the {} against {}, on {}.", quantity,
                            against_cost ? "cost" : "step size", studies.front().system),
                !against_cost ? "step size h"
                : counted     ? "force evaluations"
                              : "steps",
                "RMSE of the " + quantity,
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
  return against_time(std::move(name), "the " + quantity_of(error), studies, row,
                      [&](const Row& run, std::size_t k) { return run.history[k].second.*error; });
}

Figure invariant_figure(std::string name, const std::vector<Study>& studies, std::size_t number,
                        std::size_t row) {
  return against_time(
      std::move(name), studies.front().invariants[number], studies, row,
      [&](const Row& run, std::size_t k) { return run.invariant_history[k][number]; });
}

}  // namespace clausius::detail
