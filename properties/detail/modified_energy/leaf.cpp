#include "clausius/properties/detail/modified_energy/leaf.hpp"

#include "clausius/properties/detail/residuals/definiteness.hpp"
#include "clausius/ranges/domain.hpp"
#include "clausius/stepping/quadrature.hpp"

namespace clausius::detail {
namespace {

constexpr int most_halvings = 24;

// A power of two, as in scaled_terms().
Term unit_of(const System& system, int i) {
  return Term(std::ldexp(1.0, std::ilogb(system.scales()[i])));
}

TermRows scaled_poisson(const Model<Jet>& model, const Vector<Jet>& x) {
  TermRows rows;
  for (const SparseRow& entries :
       scaled_terms(model.system(), model.matrix(Quantity::poisson, x))) {
    TermRow& row = rows.emplace_back(x.size());
    for (const auto& [j, entry] : entries) row[j] = entry;
  }
  return rows;
}

Jet as_jet(const Term& term) { return Jet(Series(term)); }

bool is_all_rounding(const Vector<Jet>& vector) { return std::ranges::all_of(vector, is_rounding); }

// A w for which L w points along `shift` as far as the leaf allows. It is `shift` itself in
// canonical pairs. All is in units of the scales.
Vector<double> towards(const Matrix<double>& poisson, const Vector<double>& shift) {
  const Vector<double> squares = poisson.rowwise().squaredNorm();
  const Vector<double> weighted = (squares.array() > 0).select(shift.cwiseQuotient(squares), 0);
  const Vector<double> w = poisson.transpose().lazyProduct(weighted);
  const double length = poisson.lazyProduct(w).cwiseAbs().maxCoeff();
  return length > 0 ? Vector<double>(w * std::min(1.0, shift.cwiseAbs().maxCoeff() / length)) : w;
}

std::vector<Quad> with_state(std::vector<Quad> values, const Vector<Jet>& x) {
  for (int i = 0; i < x.size(); ++i) values[i] = x[i].constant();
  return values;
}

}  // namespace

Leaf::Leaf(const Trial& trial, const Case& at, const Jet& h, int top)
    : trial_(trial),
      h_(h),
      top_(top),
      off_(trial.model(at, 0)),
      base_(off_.initial_state()),
      across_(all_variables(base_.size())) {
  TermRows rows = scaled_poisson(off_, base_);
  for (const int pivot : eliminate(rows, trial.system().dimension(), 0)) std::erase(across_, pivot);
}

bool Leaf::is_usable(const Vector<Jet>& x) const {
  const std::vector<Quad> values = with_state(off_.values(), x);
  if (!is_finite_at(trial_.system(), {0, values}) || trial_.is_at_kink(values)) return false;
  // E_r jumps at a kink, and beyond a cut-off a point would add no condition.
  return off_.branch_at(x) == off_.branch_at(base_);
}

Leaf::Point Leaf::point(int k) const {
  const System& system = trial_.system();
  if (k == 0) return {base_, Vector<Jet>::Zero(base_.size())};
  const Model<double>& plain = off_.in_double();
  const Vector<double> per_scale = system.scales().cwiseInverse();
  const Vector<double> base = converted<double>(base_);
  const Vector<double> target = Model<double>(system, system.sample(k)).initial_state();
  Vector<double> w = towards(per_scale.asDiagonal() * plain.poisson(base) * per_scale.asDiagonal(),
                             (target - base).cwiseProduct(per_scale) / 3)
                         .cwiseProduct(per_scale);
  for (int halving = 0; halving < most_halvings; ++halving, w /= 2) {
    const Vector<Jet> x = off_.along_leaf(base_, converted<Jet>(w), 1);
    if (!is_usable(x)) continue;
    return {trial_.model({0, with_state(off_.values(), x)}).initial_state(), converted<Jet>(w)};
  }
  return point(0);
}

// The derivative by u of the integral of w . e.
Vector<Jet> Leaf::loss_by_u(const Vector<Jet>& w) const {
  const auto integrand = [&](const Jet& s) {
    const Vector<Jet> z = off_.along_leaf(seeded(base_, unit_vectors(across_)), w, s);
    const Vector<Jet> error = trial_.step(off_, z, h_) - off_.exact_flow(z, h_);
    Jet rate;
    for (int i = 0; i < w.size(); ++i) rate += w[i] * error[i].coefficient(top_);
    Vector<Jet> gradient(across_.size());
    for (int j = 0; j < gradient.size(); ++j) gradient[j] = rate.slope(j);
    return gradient;
  };
  // In a bath at fixed temperature the step does not depend on u. From outside that is only seen to
  // within noise, so it is seen twice.
  Vector<Jet> one = integrand(0.375);
  if (std::ranges::all_of(one, [](const Jet& slope) { return is_zero(slope); })) return one;
  if (is_all_rounding(one) && is_all_rounding(integrand(0.8125))) return one;
  return mean_over_unit_interval<Jet>(integrand, trial_.system().scales()(across_));
}

Leaf::Gradient Leaf::gradient_at(const Point& point, const Vector<Jet>& error) const {
  const System& system = trial_.system();
  const int n = system.dimension();
  const auto unknowns = static_cast<int>(across_.size());
  // A caller that looks for lower terms gives a shorter series, and is spared the integral.
  const bool moved =
      unknowns > 0 && !is_all_rounding(point.w) && isfinite(error[0].coefficient(top_));
  const Vector<Jet> loss = moved ? loss_by_u(point.w) : Vector<Jet>::Zero(unknowns);
  const Vector<Jet> carried = off_.along_leaf(seeded(base_, unit_vectors(across_)), point.w, 1);

  // Rows of [matrix | unknowns | constant], for the gradient in units of the scales.
  TermRows rows = scaled_poisson(off_, point.x);
  for (int i = 0; i < n; ++i) {
    rows[i].resize(n + unknowns);
    rows[i].push_back(error[i].coefficient(top_).series()[0] / unit_of(system, i));
  }
  for (int j = 0; j < unknowns; ++j) {
    TermRow& row = rows.emplace_back(n + unknowns + 1);
    for (int i = 0; i < n; ++i) row[i] = carried[i].slope(j).series()[0] / unit_of(system, i);
    row[n + j] = Term(1);
    row.back() = -loss[j].series()[0];
  }
  if (std::ssize(eliminate(rows, n, trial_.options().tolerance)) < n) {
    throw NoConvergence("the rank of L changes here");
  }

  Gradient gradient{Vector<Jet>(n), Matrix<Jet>(n, unknowns), {}};
  for (int i = 0; i < n; ++i) {
    const Term pivot = rows[i][i] * unit_of(system, i);
    gradient.known[i] = as_jet(rows[i].back() / pivot);
    for (int j = 0; j < unknowns; ++j) gradient.slopes(i, j) = as_jet(rows[i][n + j] / pivot);
  }
  for (int j = 0; j < unknowns; ++j) {
    gradient.unexplained.push_back(rows[n + j].back());
    gradient.coupled =
        gradient.coupled || !loss[j].series()[0].vanishes(trial_.options().tolerance);
  }
  return gradient;
}

}  // namespace clausius::detail
