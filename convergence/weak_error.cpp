#include "clausius/convergence/weak_error.hpp"

#include <numeric>

#include "clausius/convergence/linear_part.hpp"

namespace clausius::detail {
namespace {

constexpr std::int64_t most_times = 64;  // at which the error is taken

std::vector<int> linear_variables(const System& system) {
  std::vector<int> all(system.dimension());
  std::iota(all.begin(), all.end(), 0);
  for (const std::vector<int>& variables : {all, acting_variables(system)}) {
    if (is_linear_in(system, variables)) return variables;
  }
  throw NotLinear("the system is not linear with additive noise");
}

// The mean over the run of the squared error, in the system's units and in those of the scales.
std::array<double, 2> mean_squares(const Transition& step, const Transition& exact,
                                   const Vector<double>& scales, std::int64_t steps) {
  const Matrix<double> areas = scales.lazyProduct(scales.transpose());
  const std::int64_t times = std::min(steps, most_times);
  const std::int64_t stride = steps / times;
  const std::array strides{repeated(step, stride), repeated(exact, stride)};
  std::array runs{repeated(step, 0), repeated(exact, 0)};
  std::array<double, 2> squares{};
  for (std::int64_t k = 1, done = 0; k <= times; ++k) {
    const bool is_longer = k * steps / times - std::exchange(done, k * steps / times) > stride;
    for (const int i : {0, 1}) {
      runs.at(i) = followed_by(runs.at(i), strides.at(i));
      if (is_longer) runs.at(i) = followed_by(runs.at(i), i == 0 ? step : exact);
    }
    const Vector<double> mean = runs[0].shift - runs[1].shift;
    const Matrix<double> covariance = runs[0].covariance - runs[1].covariance;
    squares[0] +=
        mean.cwiseProduct(scales).squaredNorm() + covariance.cwiseProduct(areas).squaredNorm();
    squares[1] += mean.squaredNorm() + covariance.squaredNorm();
  }
  return {squares[0] / static_cast<double>(times), squares[1] / static_cast<double>(times)};
}

}  // namespace

WeakError::WeakError(const Scheme& scheme, const System& system)
    : scheme_(scheme),
      system_(system),
      variables_(linear_variables(system)),
      model_(with_draws_of(scheme, system)),
      equation_(equation_of(model_, variables_).as<double>()) {}

void WeakError::measure(Row& row) const {
  try {
    Trajectory(scheme_, system_, row.h, Arithmetic::double_precision).advance();
  } catch (const Breakdown& breakdown) {
    row.reason = breakdown.what();
    return;
  }
  const auto [own, relative] = mean_squares(
      linear_step(scheme_, model_, variables_, row.h).law.as<double>(),
      transition_over(equation_, to_double(row.h)), system_.scales()(variables_), row.steps);
  if (!std::isfinite(own + relative)) {
    row.reason = "the moments overflow";
    return;
  }
  row.rmse = Errors{std::sqrt(own)};
  row.relative_error = std::sqrt(relative);
}

}  // namespace clausius::detail
