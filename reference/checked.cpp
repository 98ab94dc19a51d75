#include "clausius/reference/checked.hpp"

#include "clausius/model/jumps.hpp"

namespace clausius {
namespace {

// Two errors of one size may nearly cancel in their difference.
constexpr double safety = 8;
constexpr double no_digit = 0.1;

}  // namespace

CheckedReference::CheckedReference(const System& system)
    : model_(system),
      last_state_(model_.initial_state()),
      first_(system),
      second_(Reference::perturbed(system)) {}

Vector<Quad> CheckedReference::advance_to(const Quad& t) {
  constexpr std::array generators{detail::Quantity::energy, detail::Quantity::entropy};
  const Vector<Quad> before = std::exchange(last_state_, first_.at(t));
  if (jump_.empty() && !model_.system().derivation().is_plain()) {
    if (const auto words = jump_between(model_, generators, before, last_state_); !words.empty()) {
      jump_ = "by t = " + to_string(t, 4) + " the solution has crossed a kink at which " + words +
              ": it follows the gradient on either side, and feels no impulse";
    }
  }
  return last_state_;
}

double CheckedReference::error_at(const Quad& t, const Vector<Quad>& x) {
  try {
    const Vector<double> sizes =
        detail::converted<double>(x).cwiseAbs().cwiseMax(model_.system().scales());
    const Vector<double> difference = detail::converted<double>(x - second_.at(t));
    return safety * difference.cwiseQuotient(sizes).lpNorm<Eigen::Infinity>();
  } catch (const Singularity& end) {
    return t - end.time <= accuracy * t ? 0 : 1;  // unless the solution ends about now
  }
}

Vector<Quad> CheckedReference::at(const Quad& t) {
  const auto note = [&](const Quad& time, double error) {
    if (!(error <= accuracy) && !first_miss_) first_miss_ = time;
    error_ = std::max(error_, error);
  };
  // Two solutions that have parted may meet again, at a state that is not the true one.
  while (error_ < no_digit && first_.end_of_step() < t) {
    const Quad time = std::min<Quad>(t, first_.end_of_step() * (1 + 0x1p-20) + 0x1p-20 * t);
    if (const double error = error_at(time, advance_to(time)); error >= no_digit) note(time, error);
  }
  Vector<Quad> x = advance_to(t);
  if (error_ < no_digit) note(t, error_at(t, x));
  return x;
}

std::string CheckedReference::loss() const {
  if (!first_miss_) return {};
  return "from t = " + to_string(*first_miss_, 6) + " the reference is not good to " +
         to_string(accuracy, 1) + ": at worst it " +
         (error_ < no_digit ? "errs by " + to_string(error_, 1) + " of the state's size"
                            : "has no right digit");
}

}  // namespace clausius
