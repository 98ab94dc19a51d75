#include "clausius/properties/detail/search/gauge.hpp"

#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// In units of a gauge's own error: from the first on a case is worth a closer look, and a descent
// has found something at the second.
constexpr double least_reading = 30;
constexpr double telling_reading = 1000;

// An impulse of constraint is a change of position over h.
double rounding_of(const Trial& trial, double h) {
  const bool is_held = trial.system().derivation().is_held();
  const Precision in_double{"", epsilon<double>, "", is_held ? magnitude(trial.full_step()) : 0};
  return std::max(epsilon<double>,
                  (trial.precision() ? *trial.precision() : in_double).noise_at(h) * trial.span());
}

// In units of its own error, or of the floor. NaN if there is none.
double reading_at(const Trial& trial, const Case& at, const Gauge& gauge, Friction friction,
                  double floor = 0) {
  const double rounding = rounding_of(trial, to_double(at.h));
  const double error = gauge.slopes > 0 ? std::sqrt(rounding) : rounding;
  return or_nan([&] { return gauge.defect(Probe(trial, at, friction)); }) / std::max(error, floor);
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
  return size_of(end - due) -
         (least_roundings * rounding_of(trial, share * h) + floors) * size_of(sizes());
}

Vector<double> Probe::slope(const Vector<double>& direction) const {
  const double shift = std::sqrt(rounding_of(trial, h));
  return (step(x + shift * direction) - y) / shift;
}

double Probe::relative_change(double before, double after, const Vector<double>& gradient) const {
  return std::abs(after - before) / (std::abs(before) + work_of(gradient, sizes()));
}

std::vector<double> eighth_differences(std::vector<Vector<double>> curve,
                                       const Vector<double>& units) {
  for (int round = 0; round < 8; ++round, curve.pop_back()) {
    for (std::size_t k = 0; k + 1 < curve.size(); ++k) curve[k] -= curve[k + 1];
  }
  return collected(curve, [&](const Vector<double>& x) {
    return all_finite(x) ? x.cwiseQuotient(units).cwiseAbs().maxCoeff() : HUGE_VAL;
  });
}

Test screened(const Trial& trial, const Test& test, const Gauge& gauge, Friction friction) {
  if (!trial.precision() || !gauge.defect) return test;
  return [&trial, test, gauge, friction](const Case& at, bool thorough) {
    const bool is_quiet = !thorough && reading_at(trial, at, gauge, friction) < least_reading;
    return is_quiet ? Outcome{} : test(at, thorough);
  };
}

Finding check_screened(const Trial& trial, const Test& test, const Gauge& gauge, Friction friction,
                       int thorough) {
  if (!trial.precision() || !gauge.defect) return trial.check(test, {}, thorough);
  Finding first = trial.check(test, trial.options().unscreened(), thorough);
  if (first.verdict == Verdict::fails || first.cases == std::ssize(trial.cases())) return first;
  first.cases = static_cast<int>(trial.cases().size());
  return graver(first, trial.check(screened(trial, test, gauge, friction), {}, 0));
}

void search_by_gauge(Finding& finding, const Trial& trial, const Test& test, const Gauge& gauge,
                     Friction friction) {
  const Margin margin = [&](const Case& at) {
    const double reading = reading_at(trial, at, gauge, friction, finding.floor.value_or(0));
    return reading > least_reading && reading < HUGE_VAL ? telling_reading - reading : HUGE_VAL;
  };
  search_for_breach(finding, trial, test, margin, 1 + gauge.slopes);
}

}  // namespace clausius::detail
