// A linear map with Gaussian noise. Its means and covariances follow from products of matrices.
#pragma once

#include <optional>

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// y = gain z + shift, plus noise of that covariance. Or dz = (gain z + shift) dt, plus noise that
/// has the covariance in unit time.
template <class T>
struct LinearLaw {
  Matrix<T> gain;
  Vector<T> shift;
  Matrix<T> covariance;

  template <class Other>
  [[nodiscard]] LinearLaw<Other> as() const {
    return {gain.template cast<Other>(), shift.template cast<Other>(),
            covariance.template cast<Other>()};
  }
};
using Transition = LinearLaw<double>;

Transition followed_by(const Transition& first, const Transition& second);
Transition repeated(Transition step, std::int64_t count);
/// The exact solution of a linear equation, over the time t.
Transition transition_over(const LinearLaw<double>& equation, double t);

/// What a transition leads to when it is repeated: it solves Lyapunov's equation.
struct Limit {
  Vector<double> mean;
  Matrix<double> covariance;
  double steps = 1;  // in which the start is forgotten, to rounding
};
/// In more steps than these, rounding alone might forget it.
inline constexpr double most_steps_to_forget = 0x1p46;
/// Nothing, if the start is not forgotten.
std::optional<Limit> limit_of(Transition step);

}  // namespace clausius::detail
