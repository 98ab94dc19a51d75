#include "clausius/convergence/order_fit.hpp"

#include <span>

namespace clausius::detail {
namespace {

constexpr double least_slope = 0.5;  // below this the error does not fall: a floor, or chaos
constexpr double agreement = 0.04;   // between slopes, relative
constexpr double saturation = 0.3;   // an error this large is as large as the state

double slope_between(const Row& a, const Row& b) {
  return std::log(a.relative_error / b.relative_error) / std::log(magnitude(a.h / b.h));
}

double least_squares_slope(std::span<Row* const> rows) {
  Eigen::ArrayXd x(rows.size());
  Eigen::ArrayXd y(rows.size());
  for (int i = 0; i < x.size(); ++i) {
    x[i] = std::log(magnitude(rows[i]->h));
    y[i] = std::log(rows[i]->relative_error);
  }
  x -= x.mean();
  return (x * (y - y.mean())).sum() / x.square().sum();
}

// How many rows, from the first on, have slopes that agree.
std::size_t settled_length(std::span<Row* const> rows) {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = 0;
  std::size_t length = 0;
  for (; length < rows.size(); ++length) {
    const Row& row = *rows[length];
    if (row.regime != Regime::coarse || !(row.relative_error < saturation)) break;
    if (length == 0) continue;
    const double slope = slope_between(*rows[length - 1], row);
    lowest = std::min(lowest, slope);
    highest = std::max(highest, slope);
    if (!(slope > least_slope) || highest - lowest > agreement * std::max(highest, 2.0)) break;
  }
  return length;
}

}  // namespace

void fit_order(Study& study, double noise, double floor) {
  std::vector<Row*> finest_first;
  for (Row& row : study.rows) {
    // Roundings add up at worst in proportion to the number of steps.
    const bool at_floor = row.relative_error <= noise * static_cast<double>(row.steps) + 10 * floor;
    row.regime = !row.rmse ? Regime::breakdown : at_floor ? Regime::floor : Regime::coarse;
    if (!finest_first.empty() && row.rmse && finest_first.back()->rmse) {
      const Row& before = *finest_first.back();
      const double slope =
          std::log(before.rmse->state / row.rmse->state) / std::log(magnitude(before.h / row.h));
      if (std::isfinite(slope)) row.order = slope;
    }
    finest_first.push_back(&row);
  }
  std::ranges::sort(finest_first, {}, &Row::h);
  const auto repeated = std::ranges::unique(finest_first, {}, &Row::h);
  finest_first.erase(repeated.begin(), repeated.end());

  for (std::size_t first = 0; first < finest_first.size(); ++first) {
    const std::span<Row* const> rest = std::span(finest_first).subspan(first);
    const std::span<Row* const> range = rest.first(settled_length(rest));
    if (range.size() < 3) continue;
    const double order = least_squares_slope(range);
    // Finer rows that level off have met a floor. Finer rows that still fall, but more slowly and
    // far above rounding, show that this range was only a passing one.
    const Row& finest = *finest_first.front();
    if (first > 0 && finest.regime == Regime::coarse && finest.relative_error > 1e6 * noise &&
        finest.relative_error > 1e-9 && slope_between(finest, *finest_first[1]) < order - 0.15) {
      study.reason = "no asymptotic range: the error falls more slowly at the smallest steps";
      return;
    }
    for (Row* row : std::span(finest_first).first(first)) {
      if (row->regime == Regime::coarse && row->relative_error < 1e-9) row->regime = Regime::floor;
    }
    for (Row* row : range) row->regime = Regime::asymptotic;
    study.observed_order = order;
    return;
  }
  const auto count = [&](Regime regime) {
    return std::ranges::count(study.rows, regime, &Row::regime);
  };
  study.reason = "no asymptotic range: ";
  if (finest_first.size() < 3) {
    study.reason += "it takes at least three step sizes";
  } else if (count(Regime::coarse) >= 3) {
    study.reason += "the orders between rows do not settle; try smaller steps or a shorter run";
  } else {
    study.reason += count(Regime::floor) > count(Regime::breakdown)
                        ? "the error is at the rounding floor; try larger steps, quad precision or "
                          "a state that moves"
                        : "the runs break down; try smaller steps";
  }
}

}  // namespace clausius::detail
