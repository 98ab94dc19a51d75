#include "clausius/properties/detail/identities/directions.hpp"

#include "clausius/formula/scramble.hpp"

namespace clausius::detail {

// From 1/2 to 1 in size, so that no variable is left out.
double dense_component(int k, int i) {
  const double centred = scatter(k, i) - 0.5;
  return centred + std::copysign(0.5, centred);
}

Residuals along_directions(const Trial& trial, const std::vector<int>& variables, Variance variance,
                           const Jet& h, const std::function<Residuals(const Directions&)>& law) {
  constexpr std::size_t most_entrywise = 16;  // where a failure can afford to name its entry
  const Vector<double>& scales = trial.system().scales();
  // Along a dense direction, the noises of a program would add up beyond their bound.
  if (variables.size() > most_entrywise && !trial.precision()) {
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
  return along_directions(trial, all_variables(x.size()), Variance::covector, h, law);
}

}  // namespace clausius::detail
