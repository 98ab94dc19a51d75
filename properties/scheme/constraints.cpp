// A step from the manifold ends on it: g(y) = 0, and with canonical pairs g'(y) = 0 too.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_constraints(Trial& trial) {
  const System& system = trial.system();
  const std::vector<std::string>& names = system.constraints();
  if (names.empty()) return not_applicable("the system has no constraints");
  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at);
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> y = trial.step_of(at, h);
    Residuals residuals;
    const Vector<Jet> ends = model.constraints(y);
    for (std::size_t k = 0; const Vector<Jet>& normal : model.constraint_gradients(x)) {
      const double span = work_of(normal, system.scales());
      // A formula forgets what cancels in it, so the tolerance is of what the state contributes.
      const Jet terms = normal.dot(y);
      residuals.push_back({.value = ends[k] + terms - terms,
                           .what = k < names.size() ? "after a step, the value"
                                                    : "after a step, the rate of change",
                           .unit = span,
                           .span = span,
                           .of = names[k % names.size()]});
      ++k;
    }
    return residuals;
  };
  const auto gauge = [](const Probe& at) {
    const Vector<double> ends = at.model.constraints(at.y);
    double largest = 0;
    for (int k = 0; const Vector<double>& normal : at.model.constraint_gradients(at.x))
      largest = std::max(largest, at.relative_change(0, ends[k++], normal));
    return largest;
  };
  return check_identity(trial, identity, Friction::on, {gauge});
}

}  // namespace

const Property constraints_property{
    .name = "constraints",
    .statement = "a step from the manifold of the constraints ends on it",
    .check = check_constraints,
    .trivial_given = {&no_motion},
    .is_declared = [](const Scheme&,
                      const System& system) { return !system.constraints().empty(); },
    .is_of_runs = true};

}  // namespace clausius::detail
