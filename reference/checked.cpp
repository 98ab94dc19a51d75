#include "clausius/reference/checked.hpp"

namespace clausius {
namespace {

// Two errors of one size may nearly cancel in their difference.
constexpr double safety = 8;

// A value with few bits is exact, and stays so: it may be an unstable equilibrium.
std::vector<Quad> rounded_otherwise(std::vector<Quad> values) {
  for (Quad& value : values) {
    if (value != detail::to_double(value)) value *= 1 + Quad(detail::epsilon<Quad>);
  }
  return values;
}

}  // namespace

CheckedReference::CheckedReference(const System& system)
    : first_(system),
      second_(system, rounded_otherwise(system.values()), 0.75),
      least_sizes_(system.scales()) {}

Vector<Quad> CheckedReference::at(const Quad& t) {
  Vector<Quad> x = first_.at(t);
  double error = 1;
  try {
    const Vector<double> sizes = detail::converted<double>(x).cwiseAbs().cwiseMax(least_sizes_);
    error =
        safety *
        detail::converted<double>(x - second_.at(t)).cwiseQuotient(sizes).lpNorm<Eigen::Infinity>();
  } catch (const Singularity& end) {  // the solution ends about now
    if (t - end.time <= accuracy * t) error = 0;
  }
  if (!(error <= accuracy) && !first_miss_) first_miss_ = t;
  error_ = std::max(error_, error);
  return x;
}

std::string CheckedReference::loss() const {
  if (!first_miss_) return {};
  return "from t = " + to_string(*first_miss_, 6) + " the reference is not good to " +
         to_string(accuracy, 1) + ": at worst it " +
         (error_ < 0.1 ? "errs by " + to_string(error_, 1) + " of the state's size"
                       : "has no right digit");
}

}  // namespace clausius
