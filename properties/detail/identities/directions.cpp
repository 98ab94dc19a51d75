#include "clausius/properties/detail/identities/directions.hpp"

#include "clausius/formula/scramble.hpp"

namespace clausius::detail {
namespace {

// A sum shows a defect of the tolerance only in terms that are within 5e15 of its largest. Those of
// Jacobi's identity go as the square of a row.
bool has_rows_of_one_size(const Sparse& matrix, const Vector<double>& scales) {
  constexpr double widest_spread = 1e7;
  Vector<double> rows = Vector<double>::Zero(scales.size());
  for (const auto& [place, entry] : matrix) {
    const auto [i, j] = place;
    for (const Term& term : entry.series().terms())
      rows[i] = std::max(rows[i], term.size / scales[i] / scales[j]);
  }
  return (rows.array() == 0 || rows.array() > rows.maxCoeff() / widest_spread).all();
}

}  // namespace

// From 1/2 to 1 in size, so that no variable is left out.
double dense_component(int k, int i) {
  const double centred = scatter(k, i) - 0.5;
  return centred + std::copysign(0.5, centred);
}

Residuals along_directions(const Trial& trial, const std::function<Sparse()>& matrix,
                           const std::vector<int>& variables, Variance variance, const Jet& h,
                           const std::function<Residuals(const Directions&)>& law) {
  constexpr std::size_t most_entrywise = 16;  // where a failure can afford to name its entry
  const Vector<double>& scales = trial.system().scales();
  // Along a dense direction, the noises of a program would add up beyond their bound.
  if (variables.size() > most_entrywise && !trial.precision() &&
      has_rows_of_one_size(matrix(), scales)) {
    Directions dense{{}, {-1, -1, -1}, {1, 1, 1}};
    for (const int i : variables) {
      for (int k = 0; k < std::ssize(dense.variables); ++k)
        dense.columns[{i, k}] =
            dense_component(k, i) * std::pow(scales[i], static_cast<int>(variance));
    }
    Residuals residuals = law(dense);
    // A floor of the whole sum could be a defect of an entry whose own terms are small.
    const int terms = h.series().known();
    if (trial.judge(residuals, terms == Series::exact ? 0 : terms - 1).floor == 0) return residuals;
  }
  Directions entrywise{unit_vectors(variables), variables, {}};
  for (const int i : variables) entrywise.scales.push_back(scales[i]);
  return law(entrywise);
}

Sparse along_manifold(const Model<Jet>& model, const Sparse& columns) {
  if (model.system().constraints().empty()) return columns;
  const Vector<Jet> x = model.initial_state();
  std::map<int, Vector<Jet>> dense;
  for (const auto& [place, entry] : columns)
    dense.try_emplace(place[1], x.size()).first->second[place[0]] = entry;
  Sparse tangent;
  for (const auto& [k, column] : dense) {
    for (int i = 0; const Jet& entry : model.tangent(x, column)) {
      if (!is_rounding(entry)) tangent[{i, k}] = entry;
      ++i;
    }
  }
  return tangent;
}

Residuals gradient_residuals(const Trial& trial, const Vector<Jet>& offset, const Sparse& matrix,
                             const std::function<Jet(const Vector<Jet>&)>& f, const Vector<Jet>& x,
                             const Jet& h, const char* what) {
  const auto law = [&](const Directions& along) {
    const Jet value = f(seeded(x, product(transposed(matrix), along.columns)));
    const Vector<Jet> offsets = product(transposed(along.columns), offset);
    Residuals residuals;
    for (int k = 0; k < std::ssize(along.variables); ++k) {
      residuals.push_back({offsets[k] + value.slope(k),
                           what,
                           {along.variables[k], -1, -1},
                           along.scales[k],
                           along.scales[k]});
    }
    return residuals;
  };
  return along_directions(
      trial, [&] { return matrix; }, all_variables(x.size()), Variance::covector, h, law);
}

}  // namespace clausius::detail
