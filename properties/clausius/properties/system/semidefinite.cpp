// M >= 0.
//
// M is singular, so its least eigenvalue is zero everywhere and guides no search. The margin is the
// least eigenvalue that is not zero: once in the system's scales, which sees a process die out, and
// once with the diagonal scaled to one, which sees two processes cancel.
#include <Eigen/Eigenvalues>

#include "clausius/properties/detail/elimination.hpp"
#include "clausius/properties/detail/search.hpp"

namespace clausius::detail {
namespace {

double least_eigenvalue(const System& system, const Case& at, bool unit_diagonal) {
  const Model<double> model(system, at.values);
  const Matrix<double> friction = model.friction(model.initial_state());
  if (!all_finite(friction)) return -1;
  std::vector<int> active;
  for (int i = 0; i < friction.rows(); ++i) {
    if (!friction.row(i).isZero(0)) active.push_back(i);
  }
  double least = std::numeric_limits<double>::max();
  if (active.empty()) return least;
  Vector<double> units = system.scales()(active);
  for (int k = 0; unit_diagonal && k < units.size(); ++k) {
    if (friction(active[k], active[k]) <= 0) return -1;
    units[k] = std::sqrt(friction(active[k], active[k]));
  }
  const Matrix<double> scaled = friction(active, active).cwiseQuotient(units.lazyProduct(units.transpose()));
  const Vector<double> values =
      Eigen::SelfAdjointEigenSolver<Matrix<double>>(scaled, Eigen::EigenvaluesOnly).eigenvalues();
  for (const double value : values) {
    if (std::abs(value) > 1e-11 * values.cwiseAbs().maxCoeff()) least = std::min(least, value);
  }
  return least;
}

Finding check_semidefinite(Trial& trial) {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    const Model<Jet> model = trial.model(at);
    return judge_semidefinite(trial.system(), model.friction(model.initial_state()), "M",
                              trial.options().tolerance);
  };
  const auto margin = [&](bool unit_diagonal) -> Margin {
    return [&, unit_diagonal](const Case& at) {
      return least_eigenvalue(trial.system(), at, unit_diagonal);
    };
  };
  Finding finding = check_and_search(trial, test, {margin(false), margin(true)}, false);
  finding.margin.reset();
  return finding;
}

}  // namespace

const Property semidefinite_property{"semidefinite", "M is positive semidefinite", check_semidefinite};

}  // namespace clausius::detail
