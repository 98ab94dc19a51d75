// Minimises a function on the unit cube without derivatives, by the (1+1) evolution strategy with
// covariance adaptation of Igel, Suttorp and Hansen. It follows narrow valleys, and uses only the
// order of the values, so it does not care how they are scaled.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <functional>

namespace clausius::detail {

struct Descent {
  Eigen::VectorXd point;
  double value = 0;
  int evaluations = 0;
};

/// Stops at a negative value, when the steps have shrunk to nothing, or after `budget` evaluations.
Descent descend(const std::function<double(const Eigen::VectorXd&)>& f, Eigen::VectorXd start,
                double first_step, int budget, std::uint64_t seed);

}  // namespace clausius::detail
