// With friction off, the Jacobian W of the step carries L along: W L(x) W' = L(y).
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

double poisson_gauge(const Probe& at) {
  const auto per_scale = at.trial.system().scales().cwiseInverse().eval();
  const Matrix<double> jacobian = per_scale.asDiagonal() * at.jacobian(all_variables(at.x.size()));
  const Matrix<double> half = jacobian.lazyProduct(at.model.poisson(at.x));
  const Matrix<double> target =
      per_scale.asDiagonal() * at.model.poisson(at.y) * per_scale.asDiagonal();
  return (half.lazyProduct(jacobian.transpose()) - target).norm() / target.norm();
}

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
  return check_identity(trial, identity, Friction::off, {poisson_gauge, true});
}

}  // namespace

const Property poisson_property{"poisson",
                                "with friction off, the Jacobian W gives W L(x) W^T = L(y)",
                                check_poisson,
                                "(i)",
                                {&no_poisson_matrix},
                                {Part::poisson}};

}  // namespace clausius::detail
