#include "clausius/properties/detail/identities/round_trip.hpp"

namespace clausius::detail {
namespace {

// Does a short step move about as the field says? A wall or a cap is far from that.
bool steps_from(const Trial& trial, const Model<double>& model, const Vector<double>& x) {
  const double h = to_double(trial.system().description().steps.high) / 256;
  const Vector<double>& scales = trial.system().scales();
  const Vector<double> move = h * model.field(x);
  Vector<double> y = x;
  trial.scheme().step(model, y, h);
  return (y - x - move).cwiseQuotient(scales).norm() <= move.cwiseQuotient(scales).norm() / 2;
}

}  // namespace

Residuals round_trip_residuals(const Trial& trial, const Model<Jet>& model, const Vector<Jet>& turn,
                               const Vector<Jet>& error, const char* what) {
  Residuals residuals;
  add_components(residuals, trial.system(), error, what);
  if (!trial.precision() || !trial.judge(residuals).violated()) return residuals;
  const Model<double>& plain = model.in_double();
  const Vector<double> from = converted<double>(turn);
  if (is_beyond_ranges(trial.system(), from) && !steps_from(trial, plain, from) &&
      steps_from(trial, plain, plain.initial_state()))
    throw Declined("the program takes no step from where its first one ends");
  return residuals;
}

}  // namespace clausius::detail
