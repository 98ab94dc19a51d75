#include "clausius/properties/detail/identities/two_form.hpp"

#include <set>

namespace clausius::detail {

Residuals within_pairs(const Trial& trial, const Model<Jet>& model, const Jet& h,
                       const std::function<Residuals(const Directions&)>& law) {
  std::vector<int> variables;
  for (const auto& [q, p] : model.pairs()) variables.insert(variables.end(), {q, p});
  const auto poisson = [&] { return model.matrix(Quantity::poisson, model.initial_state()); };
  return along_directions(trial, poisson, variables, Variance::vector, h, [&](Directions along) {
    along.columns = along_manifold(model, along.columns);
    return law(along);
  });
}

Sparse two_form(const System& system, const Sparse& columns) {
  Sparse half;  // J is this, less its transpose
  for (const auto& [q, p] : system.pairs()) half[{q, p}] = 1;
  half = product(transposed(columns), product(half, columns));
  return plus(half, -1, transposed(half));
}

Residuals two_form_residuals(const System& system, const Directions& along, const Sparse& moved,
                             const Jet& factor, const char* what) {
  Residuals residuals;
  for (const auto& [place, entry] :
       plus(two_form(system, moved), -factor, two_form(system, along.columns))) {
    const auto [u, v] = place;
    if (u >= v) continue;
    residuals.push_back({entry,
                         what,
                         {along.variables[u], along.variables[v], -1},
                         1 / (along.scales[u] * along.scales[v])});
  }
  return residuals;
}

TwoFormReading read_two_form(const Probe& at, double area) {
  const System& system = at.trial.system();
  const Vector<double> sizes = at.sizes();
  Vector<double> u = Vector<double>::Zero(sizes.size());
  Vector<double> v = u;
  double largest = 0;
  for (const auto& [q, p] : system.pairs()) {  // each pair turned by its own angle
    if (system.scales()[q] * system.scales()[p] > area) continue;
    u[q] = dense_component(0, q) * sizes[q];
    u[p] = dense_component(0, p) * sizes[p];
    v[q] = -dense_component(0, p) * sizes[q] * dense_component(1, q);
    v[p] = dense_component(0, q) * sizes[p] * dense_component(1, q);
    largest = std::max(largest, sizes[q] * sizes[p]);
  }
  u = at.model.tangent(at.x, u);
  v = at.model.tangent(at.x, v);
  const Vector<double> moved_u = at.slope(u);
  const Vector<double> moved_v = at.slope(v);
  TwoFormReading reading;
  for (const auto& [q, p] : system.pairs()) {
    reading.before += (u[q] * v[p] - u[p] * v[q]) / largest;
    reading.after += (moved_u[q] * moved_v[p] - moved_u[p] * moved_v[q]) / largest;
  }
  for (const int i : system.unpaired()) reading.leak += std::abs(moved_u[i]) / sizes[i];
  return reading;
}

double two_form_defect(const Probe& at, double factor, bool counts_leak) {
  const Vector<double>& scales = at.trial.system().scales();
  std::set<double> areas;
  for (const auto& [q, p] : at.model.pairs()) areas.insert(scales[q] * scales[p]);
  double defect = 0;
  while (!areas.empty()) {
    const auto [before, after, leak] = read_two_form(at, *areas.rbegin());
    defect += std::abs(after - factor * before) + (counts_leak ? leak : 0);
    areas.erase(areas.lower_bound(*areas.rbegin() / 16), areas.end());
  }
  return defect;
}

}  // namespace clausius::detail
