// Every step returns finite numbers, in double and in quad, and every implicit solve converges.
//
// A step is wild before it is infinite, so the search makes for the longest steps, and for those
// that most disturb the energy.
#include "clausius/properties/detail/search/gauge.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

template <class T>
bool steps_finitely(const Trial& trial, const Case& at) {
  const Model<T> model(trial.system(), at.values);
  Vector<T> x = model.initial_state();
  trial.scheme().step(model, x, coefficient<T>(at.h));
  return x.size() == trial.system().dimension() && all_finite(x);
}

double calmness(const Probe& at) {
  if (!all_finite(at.y)) return -1;
  const Vector<double>& scales = at.trial.system().scales();
  const double work = work_of(at.model.energy_gradient(at.x), scales);
  const double disturbance = std::abs(at.model.energy(at.y) - at.model.energy(at.x)) / work;
  return 1 / (1 + (at.y - at.x).cwiseQuotient(scales).norm() + (disturbance > 0 ? disturbance : 0));
}

Finding check_finite(Trial& trial) {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    try {
      const bool finite = steps_finitely<double>(trial, at) && steps_finitely<Quad>(trial, at);
      return finite ? Outcome{} : Outcome::not_finite();
    } catch (const NoConvergence& error) {
      return Outcome::not_finite(error.what());
    }
  };
  const Margin margin = [&](const Case& at) { return calmness({trial, at, Friction::on}); };
  Finding finding = check_and_search(trial, test, {margin}, true);
  finding.margin.reset();
  finding.resolution.reset();
  return finding;
}

}  // namespace

const Property finite_property{
    .name = "finite",
    .statement = "every step is finite, and every implicit solve converges",
    .check = check_finite,
    .is_of_runs = true};

}  // namespace clausius::detail
