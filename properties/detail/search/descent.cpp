#include "clausius/properties/detail/search/descent.hpp"

#include <random>

namespace clausius::detail {

Descent descend(const std::function<double(const Eigen::VectorXd&)>& f, Eigen::VectorXd start,
                double first_step, int budget, std::uint64_t seed) {
  const auto n = static_cast<double>(start.size());
  constexpr double target_rate = 2.0 / 11;
  const double learning = 2 / (n * n + 6);
  const double memory = 2 / (n + 2);
  // The shape takes some n^2 evaluations to learn, and each of them then costs n^2.
  const Eigen::Index shaped = learning * budget >= 1 ? start.size() : 0;
  std::mt19937_64 random(seed);
  std::normal_distribution<double> normal;

  // The walk is free, and what lies outside the cube counts as its nearest face. Faces thus have
  // thickness, and a minimum on one is reached exactly.
  const auto clamped = [](const Eigen::VectorXd& x) -> Eigen::VectorXd {
    return x.cwiseMax(0).cwiseMin(1);
  };
  Descent best{start, f(start), 1};
  Eigen::VectorXd centre = std::move(start);
  Eigen::MatrixXd shape = Eigen::MatrixXd::Identity(shaped, shaped);
  Eigen::VectorXd path = Eigen::VectorXd::Zero(centre.size());  // of recent successes
  double step = first_step;
  double rate = target_rate;
  for (; best.evaluations < budget && best.value >= 0 && step > 1e-4; ++best.evaluations) {
    const Eigen::VectorXd z =
        Eigen::VectorXd::NullaryExpr(centre.size(), [&] { return normal(random); });
    const Eigen::VectorXd trial = centre + step * (shaped > 0 ? shape.lazyProduct(z).eval() : z);
    const double value = f(clamped(trial));
    const bool success = value < best.value;
    rate += ((success ? 1 : 0) - rate) / 12;
    if (success) {
      best.point = clamped(trial);
      best.value = value;
      centre = trial.cwiseMax(best.point - Eigen::VectorXd::Constant(trial.size(), 2 * step))
                   .cwiseMin(best.point + Eigen::VectorXd::Constant(trial.size(), 2 * step));
    }
    if (success && shaped > 0) {
      path = (1 - memory) * path + std::sqrt(memory * (2 - memory)) * z;
      const double stretch = std::sqrt(1 + learning * path.squaredNorm() / (1 - learning)) - 1;
      const Eigen::VectorXd along = shape.lazyProduct(path) * (stretch / path.squaredNorm());
      shape = std::sqrt(1 - learning) * (shape + along.lazyProduct(path.transpose())).eval();
    }
    step = std::min(0.5, step * std::exp((rate - target_rate) / ((1 + n / 2) * (1 - target_rate))));
  }
  return best;
}

}  // namespace clausius::detail
