// A declared rate gamma means that the irreversible part is q' = 0, p' = -gamma p, and that the
// motion of (q, p) depends on no other variable.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_damping(Trial& trial) {
  if (!trial.system().damped()) return not_applicable("no damping rate is declared");
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    const std::vector<int>& others = model.system().unpaired();
    const Vector<Jet> rate = model.irreversible(x);
    const Vector<Jet> motion = model.field(seeded(x, unit_vectors(others)));
    const Jet gamma = model.damping();
    Residuals residuals;
    for (const auto& [q, p] : model.pairs()) {
      residuals.push_back({rate[q], "$M grad S$", {q, -1, -1}});
      residuals.push_back({rate[p] + gamma * x[p], "$M grad S + gamma p$", {p, -1, -1}});
      for (int k = 0; k < std::ssize(others); ++k) {
        for (const int i : {q, p}) {
          residuals.push_back(
              {motion[i].slope(k), "the Jacobian of the motion", {i, others[k], -1}});
        }
      }
    }
    return residuals;
  });
}

}  // namespace

const Property damping_property{
    .name = "damping",
    .statement = "the irreversible part is $p' = -gamma p$, and $(q, p)$ moves on its own",
    .check = check_damping,
    .breach = "declares a wrong damping rate"};

}  // namespace clausius::detail
