#include "clausius/properties/detail/order/run_errors.hpp"

#include "clausius/properties/detail/branches/path.hpp"

namespace clausius::detail {
namespace {

// An error of this share of the state, and so many times that of a like run, is gross.
constexpr double gross_error = 0.05;
constexpr double gross_growth = 16;

bool is_gross_beside(double error, double other) {
  return error > gross_error && error > gross_growth * other;
}

// Is a run that ends at a finite state far off after one of its steps alone, or not finite there?
bool has_spike(const std::function<double(int)>& error_after) {
  std::array<double, 3> latest{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  for (int n = 1; n <= fewest_steps; ++n) {
    latest = {latest[1], latest[2], error_after(n)};
    if (!std::isfinite(latest[2]) || is_gross_beside(latest[1], std::max(latest[0], latest[2])))
      return true;
  }
  return false;
}

}  // namespace

std::vector<double> RunErrors::sizes() const {
  std::vector<double> all;
  for (const Vector<double>& error : at_end) {
    if (!(error.norm() > std::ldexp(noise, static_cast<int>(all.size())))) break;
    all.push_back(error.norm());
  }
  return all;
}

const char* RunErrors::gross_fault() const {
  const std::vector<double> all = sizes();
  if (all.empty() ? is_cut_short
                  : is_gross_beside(all.back(), is_cut_short ? 0 : std::ranges::min(all)))
    return "the error grows with the number of steps, as if the method were not zero-stable";
  return has_spike ? "however short its steps are, a run is far off after one of them" : nullptr;
}

RunErrors RunErrors::without_power(int power) const {
  const double ratio = std::ldexp(1.0, power);
  RunErrors rest{{}, noise * (2 * ratio + 1) / (ratio - 1)};
  for (std::size_t k = 1; k < at_end.size(); ++k)
    rest.at_end.emplace_back((ratio * at_end[k] - at_end[k - 1]) / (ratio - 1));
  return rest;
}

std::optional<RunErrors> measure_runs(const Trial& trial, const Case& stretch, int runs) {
  const Model<double> model(trial.system(), trial.model(stretch).values());
  const double longest = to_double(trial.step_size(stretch.h));
  const Path path(trial.system(), model.values(), fewest_steps * longest);
  const auto crosses = [&](const Path::Point& point) {
    return model.branch_at(point.x) != model.branch_at(model.initial_state());
  };
  if (!path.is_whole() || std::ranges::any_of(path.points(), crosses)) return std::nullopt;
  const auto error_of = [&](int steps, double h, const Vector<double>& due) -> Vector<double> {
    Vector<double> x = model.initial_state();
    trial.scheme().run_of(steps).stepper(model, x, h)(x);
    if (!all_finite(x)) return x;
    return (model.nearest_image(x, due) - due)
        .cwiseQuotient(due.cwiseAbs().cwiseMax(trial.system().scales()));
  };
  const auto error_after = [&](int n) {
    return error_of(n, longest, path.state_at(n * longest)).norm();
  };
  const double noise =
      std::max(trial.precision()->noise_at(longest / (1 << runs)), epsilon<double>);
  RunErrors errors{{}, noises_per_step * fewest_steps * noise};
  try {
    for (int k = 0; k < runs && std::ssize(errors.sizes()) == k; ++k) {
      const Vector<double> error =
          error_of(fewest_steps << k, longest / (1 << k), path.points().back().x);
      if (!all_finite(error)) throw Declined("");
      errors.at_end.push_back(error);
      if (k == 0) errors.has_spike = has_spike(error_after);
    }
  } catch (const Declined&) {
    errors.is_cut_short = true;
  }
  return errors;
}

std::vector<Case> quarters_of(const Trial& trial, const Case& stretch) {
  const double length = to_double(stretch.h) * fewest_steps / 4;
  Case quarter{stretch.h / 4, trial.model(stretch).values()};
  std::vector<Case> quarters;
  for (int k = 0; k < 4; ++k) {
    const Path path(trial.system(), quarter.values, length);
    const auto leaves = [&](const Path::Point& at) {
      return is_beyond_ranges(trial.system(), at.x);
    };
    if (k == 0 || std::ranges::none_of(path.points(), leaves)) quarters.push_back(quarter);
    if (!path.is_whole()) break;
    std::ranges::copy(path.points().back().x, quarter.values.begin());
  }
  return quarters;
}

}  // namespace clausius::detail
