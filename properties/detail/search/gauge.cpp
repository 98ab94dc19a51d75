#include "clausius/properties/detail/search/gauge.hpp"

#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// A gauge's reading is worth a test on jets from this many times its own error on, and worth a
// descent from the square root of that.
constexpr double telling_reading = 1000;
// A Jacobian costs a step for each variable, so a large system is surveyed more thinly.
constexpr int steps_for_each_case = 40;

double rounding_of(const Trial& trial) {
  return std::max(epsilon<double>, trial.precision() ? trial.precision()->noise : 0);
}

}  // namespace

Probe::Probe(const Trial& owner, const Case& at, Friction friction)
    : trial(owner),
      model(owner.system(), at.values, friction == Friction::on ? 1 : 0),
      h(to_double(at.h)),
      x(model.initial_state()),
      y(step(x)) {}

Vector<double> Probe::step(Vector<double> from, double share) const {
  trial.scheme().step(model, from, share * h);
  if (from.size() != x.size()) throw std::length_error("the step resizes the state");
  return from;
}

Vector<double> Probe::sizes() const { return x.cwiseAbs().cwiseMax(trial.system().scales()); }

double Probe::size_of(const Vector<double>& change) const {
  return change.cwiseQuotient(trial.system().scales()).cwiseAbs().maxCoeff();
}

double Probe::visible_error(const Vector<double>& end, const Vector<double>& due,
                            double share) const {
  constexpr double least_roundings = 1e4;
  constexpr double least_floors = 100;
  if (!all_finite(end)) throw Unmeasurable("a step from a point of the exact flow is not finite");
  const double floors = least_floors * trial.options().tolerance * share;
  return size_of(end - due) - (least_roundings * rounding_of(trial) + floors) * size_of(sizes());
}

Matrix<double> Probe::jacobian(const std::vector<int>& which) const {
  const Vector<double> shifts = std::sqrt(rounding_of(trial)) * sizes();
  Matrix<double> jacobian(x.size(), which.size());
  for (int k = 0; k < jacobian.cols(); ++k) {
    Vector<double> moved = x;
    moved[which[k]] += shifts[which[k]];
    jacobian.col(k) = (step(moved) - y) / (moved[which[k]] - x[which[k]]);
  }
  return jacobian;
}

double Probe::relative_change(double before, double after, const Vector<double>& gradient) const {
  return std::abs(after - before) / (std::abs(before) + work_of(gradient, sizes()));
}

void search_by_gauge(Finding& finding, const Trial& trial, const Test& test, const Gauge& gauge,
                     Friction friction) {
  const double rounding = rounding_of(trial);
  const double error =
      std::max(gauge.uses_jacobian ? std::sqrt(rounding) : rounding, finding.floor.value_or(0));
  const Margin margin = [&](const Case& at) {
    constexpr double nothing = std::numeric_limits<double>::infinity();
    try {
      const double reading = gauge.defect(Probe(trial, at, friction)) / error;
      return reading > std::sqrt(telling_reading) && reading < nothing ? telling_reading - reading
                                                                       : nothing;
    } catch (const InputError&) {
      throw;
    } catch (...) {
      return nothing;
    }
  };
  const int steps = gauge.uses_jacobian ? trial.system().dimension() + 1 : 1;
  search_for_breach(finding, trial, test, margin,
                    std::clamp(steps_for_each_case / steps, 1, survey_density));
}

}  // namespace clausius::detail
