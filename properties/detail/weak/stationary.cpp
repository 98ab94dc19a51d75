#include "clausius/properties/detail/weak/stationary.hpp"

namespace clausius::detail {

// Each round solves for what the one before has left, and gains the digits of a double.
Stationary::Stationary(const Scheme& scheme, const System& system, const std::vector<Quad>& values,
                       std::vector<int> variables)
    : scheme_(scheme), model_(system, values), variables_(std::move(variables)) {
  const auto [gain, shift, diffusion] = equation_of(model_, variables_);
  rate_ = magnitude(gain.norm());
  mean_ = Vector<Quad>::Zero(shift.size());
  covariance_ = Matrix<Quad>::Zero(shift.size(), shift.size());
  for (int round = 0; round < 3 && rate_ > 0; ++round) {
    const Matrix<Quad> half = gain.lazyProduct(covariance_);
    const LinearLaw<Quad> rest{gain, shift + gain.lazyProduct(mean_),
                               diffusion + half + half.transpose()};
    const std::optional<Limit> limit = limit_of(transition_over(rest.as<double>(), 1 / rate_));
    if (!limit) return;
    mean_ += limit->mean.cast<Quad>();
    covariance_ +=
        (limit->covariance.cast<Quad>() + limit->covariance.transpose().cast<Quad>()) / Quad(2);
    memory_ = limit->steps / rate_;
  }
}

std::optional<StationaryError> Stationary::error_at(const Quad& h) const {
  const auto [step, rounding] = linear_step(scheme_, model_, variables_, h);
  if (!std::isfinite(magnitude(step.gain.sum() + step.covariance.sum())))
    return StationaryError{to_double(h), std::vector<double>(variables_.size(), NAN), NAN, 0, 0};
  const Matrix<Quad> half = step.gain.lazyProduct(covariance_);
  const LinearLaw<Quad> rest{
      step.gain, step.shift + step.gain.lazyProduct(mean_) - mean_,
      step.covariance + half.lazyProduct(step.gain.transpose()) - covariance_};
  const std::optional<Limit> limit = limit_of(rest.as<double>());
  if (!limit) return std::nullopt;

  const Vector<double> variances = converted<double>(Vector<Quad>(covariance_.diagonal()));
  const auto is_spread = (variances.array() > epsilon<double> * variances.maxCoeff()).eval();
  const Vector<double> per_deviation = is_spread.select(variances.cwiseSqrt().cwiseInverse(), 1.0);
  const Matrix<double> relative =
      limit->covariance.cwiseProduct(per_deviation.lazyProduct(per_deviation.transpose()));
  StationaryError error{to_double(h), {}, 0, 0, limit->steps};
  for (int i = 0; i < variances.size(); ++i)
    error.variances.push_back(is_spread[i] ? relative(i, i) : NAN);
  if (!std::isfinite(relative.sum() + limit->mean.sum())) return std::nullopt;
  const double widest = std::sqrt(variances.maxCoeff());
  error.largest =
      std::max(relative.norm(), limit->mean.norm() / (1 + widest + magnitude(mean_.norm())));
  // An error in each step adds up over about a fortieth of those in which the start is forgotten.
  const double steps = 1 + limit->steps / 16;
  error.noise = steps * (rounding * std::max(1.0, widest * per_deviation.maxCoeff()) +
                         epsilon<double> * error.largest) +
                std::sqrt(steps) * rounding * per_deviation.maxCoeff();
  return error;
}

}  // namespace clausius::detail
