// With friction off, the Jacobian W of the step carries L along: W L(x) W' = L(y).
#include "clausius/properties/detail/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_poisson(Trial& trial) {
  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at, 0);
    const Vector<Jet> x = model.initial_state();
    const int n = static_cast<int>(x.size());
    const Vector<Jet> y = trial.step(model, seeded(x), h);
    const Matrix<Jet> jacobian = jacobian_of(y, n);
    const Matrix<Jet> carried =
        sparse_product(jacobian, sparse_product(model.poisson(x), jacobian.transpose()));
    const Matrix<Jet> target = model.poisson(without_slopes(y));
    const Vector<double>& scales = trial.system().scales();
    Residuals residuals;
    // The diagonal is zero whatever W is, unless W is not finite.
    for (int i = 0; i < n; ++i) {
      for (int j = i; j < n; ++j) {
        residuals.push_back({carried(i, j) - target(i, j),
                             "with friction off, W L(x) W^T - L(y)",
                             {i, j, -1},
                             scales[i] * scales[j]});
      }
    }
    return residuals;
  };
  return check_identity(trial, identity, Friction::off);
}

}  // namespace

const Property poisson_property{
    "poisson", "with friction off, the Jacobian W gives W L(x) W^T = L(y)", check_poisson, "(i)"};

}  // namespace clausius::detail
