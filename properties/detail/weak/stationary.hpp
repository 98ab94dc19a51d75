// How far the stationary distribution of a linear step is from that of its linear system.
//
// With the true mean and covariance put into the step, what is left over drives the error. That is
// computed in quad, so the error has all the digits of a double, however small it is.
#pragma once

#include "clausius/convergence/linear_part.hpp"

namespace clausius::detail {

struct StationaryError {
  double h;
  std::vector<double> variances;  // each variable's relative error; NaN where it has no variance
  double largest;  // in the covariances, over the standard deviations, or in the means
  double noise;
  double steps;  // in which the start is forgotten
};

class Stationary {
 public:
  Stationary(const Scheme& scheme, const System& system, const std::vector<Quad>& values,
             std::vector<int> variables);

  /// In this time the system forgets its start. It is infinite if it never does.
  [[nodiscard]] double memory() const { return memory_; }
  /// The system's fastest rate, roughly.
  [[nodiscard]] double rate() const { return rate_; }
  /// Nothing if the step has no stationary distribution, and NaN if it is not finite. Throws as
  /// linear_step() does.
  [[nodiscard]] std::optional<StationaryError> error_at(const Quad& h) const;

 private:
  const Scheme& scheme_;
  Model<Quad> model_;
  std::vector<int> variables_;
  Vector<Quad> mean_;
  Matrix<Quad> covariance_;
  double memory_ = HUGE_VAL;
  double rate_ = 0;
};

}  // namespace clausius::detail
