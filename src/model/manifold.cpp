#include "clausius/model/manifold.hpp"

namespace clausius::detail {
namespace {

// A Model cannot serve here, since it starts on the manifold.
template <class T>
Vector<T> formulas_at(const System& system, Quantity quantity, const std::vector<Quad>& values) {
  const Program& program = system.program(quantity);
  std::vector<T> slots(program.code.size());
  execute(program, 0, static_cast<int>(slots.size()), slots, [&](const Node& node) {
    return coefficient<T>(values[node.index() + (node.op == Op::input ? 0 : system.dimension())]);
  });
  return outputs_of(program, slots);
}

// The scales cannot serve either, since they are found on a Model.
Vector<double> widths_of(const System& system) {
  Vector<double> widths(system.dimension());
  for (int i = 0; i < widths.size(); ++i) {
    const auto& [low, high] = system.original().coordinates[i].range;
    widths[i] = low != high ? magnitude(high - low) : low != 0 ? magnitude(low) : 1;
  }
  return widths;
}

// Gauss and Newton's method on `count` constraints from `first` on. `freedom` is the metric.
template <class T>
bool settle(const System& system, std::vector<Quad>& values, int first, int count,
            const Vector<double>& freedom, const Vector<double>& widths) {
  constexpr int most_iterations = 60;
  constexpr double least_roundings = 4;
  const int n = system.dimension();
  double last = HUGE_VAL;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const Vector<double> excess =
        converted<double>(formulas_at<T>(system, Quantity::constraints, values));
    const std::vector<Vector<double>> gradients =
        in_pieces<double>(formulas_at<double>(system, Quantity::constraint_gradients, values)
                              .segment(first * n, count * n),
                          n);
    const auto weighted = [&](auto& x) -> Vector<double> { return x.cwiseProduct(freedom); };
    const Vector<double> change = combination_with<double>(
        gradients, collected(gradients, weighted), excess.segment(first, count));
    double size = 0;
    for (int i = 0; i < n; ++i)
      size = std::max(size, std::abs(change[i]) / std::max(widths[i], magnitude(values[i])));
    if (!all_finite(change)) return false;
    // Where the constraints are nearly dependent, the changes stop falling above rounding.
    if (size <= least_roundings * epsilon<T> || (size >= last && size * size < epsilon<T>))
      return true;
    for (int i = 0; i < n; ++i) values[i] -= change[i];
    last = size;
  }
  return false;
}

template <class T>
bool project(const System& system, std::vector<Quad>& values) {
  const int count = static_cast<int>(system.constraints().size());
  const Vector<double> widths = widths_of(system);
  Vector<double> freedom = widths.cwiseAbs2();
  if (system.time()) freedom[*system.time()] = 0;
  if (!settle<T>(system, values, 0, count, freedom, widths)) return false;
  if (!system.derivation().is_held()) return true;
  for (const Pair& pair : system.pairs()) freedom[pair.q] = 0;
  for (const int i : system.unpaired()) freedom[i] = 0;
  return settle<T>(system, values, count, count, freedom, widths);
}

}  // namespace

// A point that has no projection, as the centre of a sphere, first moves towards the nominal one.
template <class T>
std::vector<Quad> on_manifold(const System& system, std::vector<Quad> values) {
  if (!system.derivation().has_constraints()) return values;
  for (const double share : {0.0, 0.125, 0.5, 1.0}) {
    std::vector<Quad> moved = values;
    for (int i = 0; i < system.dimension(); ++i)
      moved[i] += share * (system.original().coordinates[i].value - values[i]);
    if (project<T>(system, moved)) return moved;
  }
  std::fill_n(values.begin(), system.dimension(), std::numeric_limits<Quad>::quiet_NaN());
  return values;
}
template std::vector<Quad> on_manifold<double>(const System&, std::vector<Quad>);
template std::vector<Quad> on_manifold<Quad>(const System&, std::vector<Quad>);

Vector<Jet> projected_jets(const System& system, const std::vector<Quad>& values) {
  const Vector<double> widths = widths_of(system);
  Vector<Jet> x(widths.size());
  for (int i = 0; i < x.size(); ++i) x[i] = Jet(Series(Term(values[i], 0, unit_noise * widths[i])));
  return x;
}

// Each direction is made orthogonal to the earlier gradients, and so spoils no earlier product.
template <class T>
Vector<T> combination_with(const std::vector<Vector<T>>& gradients,
                           std::vector<Vector<T>> directions, const Vector<T>& products) {
  constexpr double least_independent = 1e-12;  // of a pivot, to be more than rounding in double
  Vector<T> sum = Vector<T>::Zero(directions.front().size());
  const auto lengths = collected(directions, converted<double, Vector<T>>);
  for (std::size_t k = 0; k < gradients.size(); ++k) {
    T pivot = gradients[k].dot(directions[k]);
    const double whole = converted<double>(gradients[k]).cwiseAbs().dot(lengths[k].cwiseAbs());
    if (std::abs(to_double(pivot)) < least_independent * whole) pivot = T(NAN);
    sum += directions[k] * T((products[k] - gradients[k].dot(sum)) / pivot);
    for (std::size_t l = k + 1; l < directions.size(); ++l)
      directions[l] -= directions[k] * T(gradients[k].dot(directions[l]) / pivot);
  }
  return sum;
}

template <class T>
Vector<T> tangent_part(const System& system, const std::vector<Vector<T>>& gradients, Vector<T> v) {
  if (gradients.empty()) return v;
  const Vector<T> freedom = converted<T>(Vector<double>(system.scales().cwiseAbs2()));
  Vector<T> products(gradients.size());
  for (std::size_t k = 0; k < gradients.size(); ++k) products[k] = gradients[k].dot(v);
  const auto weighted = [&](const Vector<T>& x) -> Vector<T> { return x.cwiseProduct(freedom); };
  return v - combination_with(gradients, collected(gradients, weighted), products);
}

template <class T>
Vector<T> nearest_image(const System& system, const std::vector<Quad>& values, Vector<T> x,
                        const Vector<double>& near) {
  const Nodes& periodic = system.derivation().periodic();
  if (periodic.empty() || x.size() != near.size()) return x;
  const Vector<Quad> periods = formulas_at<Quad>(system, Quantity::periods, values);
  for (int k = 0; const int i : periodic) {
    const Quad& period = periods[k++];
    const double turns = std::round((to_double(x[i]) - near[i]) / to_double(period));
    if (std::isfinite(turns) && turns != 0) x[i] -= coefficient<T>(turns * period);
  }
  return x;
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define CLAUSIUS_COMPILE(T)                                                                  \
  template Vector<T> combination_with(const std::vector<Vector<T>>&, std::vector<Vector<T>>, \
                                      const Vector<T>&);                                     \
  template Vector<T> tangent_part(const System&, const std::vector<Vector<T>>&, Vector<T>);  \
  template Vector<T> nearest_image(const System&, const std::vector<Quad>&, Vector<T>,       \
                                   const Vector<double>&);
// NOLINTEND(bugprone-macro-parentheses)
CLAUSIUS_EACH_SCALAR(CLAUSIUS_COMPILE)
#undef CLAUSIUS_COMPILE

}  // namespace clausius::detail
