#include "clausius/convergence/transition.hpp"

namespace clausius::detail {

Transition followed_by(const Transition& first, const Transition& second) {
  const Matrix<double> half = second.gain.lazyProduct(first.covariance);
  return {second.gain.lazyProduct(first.gain), second.gain.lazyProduct(first.shift) + second.shift,
          half.lazyProduct(second.gain.transpose()) + second.covariance};
}

namespace {

Transition standstill(Eigen::Index n) {
  return {Matrix<double>::Identity(n, n), Vector<double>::Zero(n), Matrix<double>::Zero(n, n)};
}

}  // namespace

Transition repeated(Transition step, std::int64_t count) {
  Transition whole = standstill(step.shift.size());
  for (; count > 0; count /= 2) {
    if (count % 2 == 1) whole = followed_by(whole, step);
    if (count > 1) step = followed_by(step, step);
  }
  return whole;
}

// Taylor's series over a short time, and then doubling.
Transition transition_over(const LinearLaw<double>& equation, double t) {
  constexpr int terms = 20;
  const int halvings = std::clamp(std::ilogb(1 + equation.gain.norm() * t) + 2, 0, 62);
  t = std::ldexp(t, -halvings);
  const Matrix<double> a = t * equation.gain;
  Transition sum = standstill(a.rows());
  Transition term{a, t * equation.shift, t * equation.covariance};
  for (int k = 2; k <= terms; ++k) {
    sum = {sum.gain + term.gain, sum.shift + term.shift, sum.covariance + term.covariance};
    const Matrix<double> half = a.lazyProduct(term.covariance);
    term = {a.lazyProduct(term.gain) / k, a.lazyProduct(term.shift) / k,
            (half + half.transpose()) / k};
  }
  return repeated(sum, std::int64_t{1} << halvings);
}

std::optional<Limit> limit_of(Transition step) {
  for (double steps = 1; steps <= most_steps_to_forget && all_finite(step.gain); steps *= 2) {
    if (step.gain.norm() < epsilon<double>) return Limit{step.shift, step.covariance, steps};
    step = followed_by(step, step);
  }
  return std::nullopt;
}

}  // namespace clausius::detail
