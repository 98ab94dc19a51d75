// With friction off, the Jacobian W of the step carries L along: W L(x) W' = L(y).
//
// In canonical pairs, that is: the two-form is kept, and no other variable depends on the pairs.
#include "clausius/model/samples.hpp"
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/identities/two_form.hpp"

namespace clausius::detail {
namespace {

constexpr const char* poisson_defect = "with friction off, $W L(x) W^T - L(y)$";

Residuals judge_any_matrix(const Trial& trial, const Model<Jet>& model, const Jet& h) {
  const Vector<Jet> x = model.initial_state();
  const Sparse poisson = model.matrix(Quantity::poisson, x);
  Sparse reached;  // W counts only along the variables that L has
  for (const auto& [place, entry] : poisson) reached[{place[0], place[0]}] = 1;
  const Vector<Jet> y = trial.step(model, seeded(x, along_manifold(model, reached)), h);
  const Sparse jacobian = jacobian_of(y);
  const Sparse carried = product(jacobian, product(poisson, transposed(jacobian)));
  const Vector<double>& scales = trial.system().scales();
  Residuals residuals;
  for (const auto& [place, entry] :
       plus(carried, -1, model.matrix(Quantity::poisson, without_slopes(y)))) {
    const auto [i, j] = place;  // the diagonal is zero whatever W is, unless W is not finite
    if (i <= j) residuals.push_back({entry, poisson_defect, {i, j, -1}, scales[i] * scales[j]});
  }
  return residuals;
}

Residuals judge_pairs(const Trial& trial, const Model<Jet>& model, const Jet& h) {
  const System& system = trial.system();
  const auto law = [&](const Directions& along) {
    if (along.variables.front() >= 0 && system.constraints().empty())
      return judge_any_matrix(trial, model, h);  // to name an entry
    const Vector<Jet> y = trial.step(model, seeded(model.initial_state(), along.columns), h);
    Residuals residuals = two_form_residuals(system, along, jacobian_of(y), 1, poisson_defect);
    for (const int i : system.unpaired()) {
      for (int k = 0; k < std::ssize(along.variables); ++k)
        residuals.push_back({y[i].slope(k), poisson_defect});
    }
    return residuals;
  };
  return within_pairs(trial, model, h, law);
}

double gauge_any_matrix(const Probe& at) {
  const Vector<double> sizes = at.sizes();
  Matrix<double> jacobian(sizes.size(), sizes.size());
  for (int k = 0; k < sizes.size(); ++k)
    jacobian.col(k) =
        at.slope(at.model.tangent(at.x, Vector<double>::Unit(sizes.size(), k) * sizes[k])) /
        sizes[k];
  const Vector<double> per_scale = at.trial.system().scales().cwiseInverse();
  const Matrix<double> units = per_scale.lazyProduct(per_scale.transpose());
  const Matrix<double> half = jacobian.lazyProduct(at.model.poisson(at.x));
  const Matrix<double> target = at.model.poisson(at.y);
  return (half.lazyProduct(jacobian.transpose()) - target).cwiseProduct(units).norm() /
         target.cwiseProduct(units).norm();
}

double gauge_pairs(const Probe& at) { return two_form_defect(at, 1, true); }

// Otherwise W is needed across the manifold, where the step has no meaning.
bool keeps_constraints(const Model<Jet>& model, const Vector<Jet>& x) {
  return std::ranges::all_of(model.constraint_gradients(x), [&](const Vector<Jet>& normal) {
    return std::ranges::all_of(model.poisson_times(x, normal), is_rounding);
  });
}

Finding check_poisson(Trial& trial) {
  if (!trial.system().constraints().empty() && !holds_throughout(trial.system(), keeps_constraints))
    return not_applicable(marked("a constraint is no Casimir of $L$"));
  const bool has_pairs = !trial.system().pairs().empty();
  const Identity identity = [&](const Case& at, const Jet& h) {
    return (has_pairs ? judge_pairs : judge_any_matrix)(trial, trial.model(at, 0), h);
  };
  return check_identity(
      trial, identity, Friction::off,
      has_pairs ? Gauge{gauge_pairs, 2} : Gauge{gauge_any_matrix, trial.system().dimension()});
}

}  // namespace

const Property poisson_property{"poisson",
                                "with friction off, the Jacobian $W$ gives $W L(x) W^T = L(y)$",
                                check_poisson,
                                "(i)",
                                {&no_poisson_matrix},
                                {Part::poisson}};

}  // namespace clausius::detail
