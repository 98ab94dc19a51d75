#include "clausius/convergence/order_fit.hpp"

#include <span>

namespace clausius::detail {
namespace {

constexpr double least_slope = 0.5;  // below this the error does not fall: a floor, or chaos
constexpr double agreement = 0.04;   // between slopes, relative
constexpr double saturation = 0.3;   // an error this large is as large as the state
// A slope p + c h changes by c h for each unit of log h, so that rate is how far it has still to
// go. Relative to the slope, it must be under the shortfall that an observed order is allowed.
constexpr double most_drift = 0.025;
constexpr double relative_shortfall = 0.03;
constexpr double least_shortfall = 0.1;
// An error may be amplified rounding, or a solver's tolerance, unless it is above both of these.
constexpr double highest_floor = 1e-9;
constexpr double most_amplification = 1e6;
// Rounding does not take an error this far below the fitted line: a higher order does.
constexpr double undershoot = 0.5;
// An error that falls by 2 or more from row to row feels a floor only in the last two above it.
constexpr std::size_t rows_bent_by_a_floor = 2;

double log_ratio(const Row& a, const Row& b) { return std::log(magnitude(a.h / b.h)); }

double slope_between(const Row& a, const Row& b) {
  return std::log(a.relative_error / b.relative_error) / log_ratio(a, b);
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

bool drifts(const Row& fine, const Row& middle, const Row& coarse) {
  const double slope = slope_between(fine, middle);
  const double gap = log_ratio(coarse, fine) / 2;
  // A run stops up to a step short of its end, which moves its error by about 1 / steps.
  const double jitter = 1 / (static_cast<double>(coarse.steps) * gap);
  return std::abs(slope - slope_between(middle, coarse)) >
         most_drift * std::max(slope, 2.0) * gap + jitter;
}

// How many rows, from the first on, have slopes that agree and do not drift.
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
    if (length > 1 && drifts(*rows[length - 2], *rows[length - 1], row)) break;
  }
  return length;
}

// Rows that are finer than a range may have met a floor, where the error stops falling. If they
// leave its line in any other way, the range was only a passing one. `rows` ends with its first.
bool is_passing(std::span<Row* const> rows, double order, double noise) {
  const auto above_floor = std::ranges::find(rows, Regime::coarse, &Row::regime);
  const std::span<Row* const> rest(above_floor, rows.end());
  if (rest.size() == 1) return false;
  const bool meets_floor = above_floor != rows.begin();
  const double error = rest.front()->relative_error;
  const double line =
      rest.back()->relative_error * std::exp(order * log_ratio(*rest.front(), *rest.back()));
  if (error < undershoot * line) return true;
  if (!meets_floor && error > std::max(highest_floor, most_amplification * noise)) return true;
  // Rounding makes slopes waver before it shows as a floor, but their mean stays.
  const double mean = slope_between(*rest.front(), *rest.back());
  if (std::abs(mean - order) < most_drift * std::max(order, 2.0)) return false;
  const auto levels = [](const Row* a, const Row* b) {
    return !(slope_between(*a, *b) > least_slope);
  };
  const bool keeps_falling = std::ranges::adjacent_find(rest, levels) == rest.end();
  return keeps_falling && (!meets_floor || rest.size() - 1 > rows_bent_by_a_floor);
}

std::string why_no_range(std::span<Row* const> rows) {
  const auto count = [&](Regime regime) { return std::ranges::count(rows, regime, &Row::regime); };
  if (rows.size() < 3) return "it takes at least three step sizes";
  if (count(Regime::coarse) >= 3) {
    return std::string("the orders between rows do not settle; try ") +
           (rows.front()->regime == Regime::floor ? "quad precision" : "smaller steps") +
           " or a shorter run";
  }
  return count(Regime::floor) > count(Regime::breakdown)
             ? "the error is at the rounding floor; try larger steps, quad precision or a state "
               "that moves"
             : "the runs break down; try smaller steps";
}

}  // namespace

void fit_order(Study& study, double noise, double floor) {
  study.observed_order.reset();
  study.reason.clear();
  std::vector<Row*> finest_first;
  for (Row& row : study.rows) {
    // Roundings add up at worst in proportion to the number of steps.
    const bool at_floor = row.relative_error <= noise * static_cast<double>(row.steps) + 10 * floor;
    row.regime = !row.rmse ? Regime::breakdown : at_floor ? Regime::floor : Regime::coarse;
    if (!finest_first.empty() && row.rmse && finest_first.back()->rmse) {
      const Row& before = *finest_first.back();
      const double slope = std::log(before.rmse->state / row.rmse->state) / log_ratio(before, row);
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
    if (is_passing(std::span(finest_first).first(first + 1), order, noise)) break;
    for (Row* row : std::span(finest_first).first(first)) {
      // Rounding makes a slope waver long before it is the larger part of the error.
      const bool on_line =
          std::abs(slope_between(*row, *range.front()) - order) < most_drift * order;
      if (row->regime == Regime::coarse && row->relative_error < highest_floor && !on_line)
        row->regime = Regime::floor;
    }
    for (Row* row : range) row->regime = Regime::asymptotic;
    study.observed_order = order;
    return;
  }
  study.reason = "no asymptotic range: " + why_no_range(finest_first);
}

bool is_observed(const Study& study, int order) {
  return study.observed_order >= order - std::max(least_shortfall, relative_shortfall * order);
}

}  // namespace clausius::detail
