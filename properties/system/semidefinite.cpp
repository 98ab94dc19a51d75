// M >= 0.
//
// M is singular, so its least eigenvalue is zero everywhere and guides no search. The margin is the
// least eigenvalue that is not zero: once in the system's scales, which sees a process die out, and
// once with the diagonal scaled to one, which sees two processes cancel. Both can settle where a
// process merely pauses, as damping does at p = 0, so some diagonal entries serve as margins too.
#include <Eigen/Eigenvalues>

#include "clausius/properties/detail/residuals/definiteness.hpp"
#include "clausius/properties/detail/search/search.hpp"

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
  const Matrix<double> scaled =
      friction(active, active).cwiseQuotient(units.lazyProduct(units.transpose()));
  // In two steps, which spares the compiler all the code for eigenvectors.
  const Eigen::Tridiagonalization<Matrix<double>> band(scaled / scaled.cwiseAbs().maxCoeff());
  Eigen::SelfAdjointEigenSolver<Matrix<double>> solver;
  solver.computeFromTridiagonal(band.diagonal(), band.subDiagonal(), Eigen::EigenvaluesOnly);
  const Vector<double> values = scaled.cwiseAbs().maxCoeff() * solver.eigenvalues();
  for (const double value : values) {
    if (std::abs(value) > 1e-11 * values.cwiseAbs().maxCoeff()) least = std::min(least, value);
  }
  return least;
}

// Up to eight diagonal entries that are not zero, evenly spread.
std::vector<int> watched_entries(const System& system) {
  const Model<double> model(system, system.sample(0));
  const Vector<double> diagonal = model.friction(model.initial_state()).diagonal();
  std::vector<int> active;
  for (int i = 0; i < diagonal.size(); ++i) {
    if (diagonal[i] != 0) active.push_back(i);
  }
  std::vector<int> watched(std::min<std::size_t>(active.size(), 8));
  for (std::size_t k = 0; k < watched.size(); ++k)
    watched[k] = active[k * active.size() / watched.size()];
  return watched;
}

Finding check_semidefinite(Trial& trial) {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    const Model<Jet> model = trial.model(at);
    return judge_semidefinite(trial.system(),
                              model.matrix(Quantity::friction, model.initial_state()), "$M$",
                              trial.options().tolerance);
  };
  const auto margin = [&](bool unit_diagonal) -> Margin {
    return [&, unit_diagonal](const Case& at) {
      return least_eigenvalue(trial.system(), at, unit_diagonal);
    };
  };
  std::vector<Margin> margins{margin(false), margin(true)};
  const Vector<double> fixed =
      Model<double>(trial.system(), trial.system().sample(0)).initial_state();
  for (const int i : watched_entries(trial.system())) {
    margins.emplace_back([&, i](const Case& at) {
      // Over its value at a fixed state, or the search would only turn the friction's strength
      // down.
      const Model<double> model(trial.system(), at.values);
      const Vector<double> unit = Vector<double>::Unit(fixed.size(), i);
      const double usual = std::abs(model.friction_times(fixed, unit)[i]);
      return model.friction_times(model.initial_state(), unit)[i] / (usual > 0 ? usual : 1);
    });
  }
  Finding finding = check_and_search(trial, test, margins, false);
  finding.margin.reset();
  return finding;
}

}  // namespace

const Property semidefinite_property{"semidefinite",
                                     "$M$ is positive semidefinite",
                                     check_semidefinite,
                                     "",
                                     {&no_friction_matrix, &given_as_factors},
                                     {Part::friction}};

}  // namespace clausius::detail
