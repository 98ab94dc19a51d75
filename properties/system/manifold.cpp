// The motion stays on the manifold of the constraints, and is the same a period further on.
#include "clausius/model/invariants.hpp"
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_tangency(Trial& trial) {
  const std::vector<std::string>& names = trial.system().constraints();
  if (names.empty()) return not_applicable("none is declared");
  return check_law(trial, [&](const Model<Jet>& model, const Vector<Jet>& x) {
    const std::vector<Vector<Jet>> parts = parts_of_motion(model, x);
    Residuals residuals;
    for (std::size_t k = 0; const Vector<Jet>& normal : model.constraint_gradients(x)) {
      const std::string& name = names[k++ % names.size()];
      for (const Vector<Jet>& rate : parts)
        residuals.push_back({.value = normal.dot(rate), .what = "the change", .of = name});
    }
    return residuals;
  });
}

// The probes of other branches cannot tell: they scramble a function by its argument.
Finding check_periodic(Trial& trial) {
  const System& system = trial.system();
  if (system.derivation().periodic().empty()) return not_applicable("no period is declared");
  return trial.check([&](const Case& at, bool /*thorough*/) {
    const Model<Jet> model = trial.model(at);
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> periods = model.evaluate(Quantity::periods, x);
    Residuals residuals;
    for (int k = 0; const int i : system.derivation().periodic()) {
      Vector<Jet> turned = x;
      turned[i] += periods[k++];
      for (const auto& [quantity, what] :
           {std::pair{Quantity::field, "the change of the field over a period"},
            {Quantity::noise, "the change of the noise over a period"},
            {Quantity::energy, "the change of $E$ over a period"},
            {Quantity::entropy, "the change of $S$ over a period"},
            {Quantity::constraints, "the change of a constraint over a period"}}) {
        const Vector<Jet> changes = model.evaluate(quantity, turned, nullptr, {1}) -
                                    model.evaluate(quantity, x, nullptr, {1});
        for (const Jet& change : changes)
          residuals.push_back({.value = change, .what = what, .of = system.coordinates()[i].name});
      }
    }
    return trial.judge(residuals);
  });
}

}  // namespace

const Property tangency_property{.name = "constraints",
                                 .statement = "the motion keeps each constraint",
                                 .check = check_tangency,
                                 .breach = "declares a constraint that its motion does not keep"};

const Property periodic_property{.name = "periodic",
                                 .statement = "the field, $E$ and $S$ repeat with each period",
                                 .check = check_periodic,
                                 .breach = "declares a wrong period"};

}  // namespace clausius::detail
