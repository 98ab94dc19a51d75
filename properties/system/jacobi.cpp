// For all i, j, k the sum over l of L_il d_l L_jk, and its cyclic permutations, add up to zero.
#include "clausius/properties/detail/identities/directions.hpp"
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Residuals jacobi_sums(const Model<Jet>& model, const Vector<Jet>& x, const Directions& along) {
  const Sparse rows = product(transposed(model.matrix(Quantity::poisson, x)), along.columns);
  // Entry (j, k) has the sum over l as its derivative along direction i.
  const Sparse brackets =
      product(transposed(along.columns),
              product(model.matrix(Quantity::poisson, seeded(x, rows)), along.columns));
  std::map<std::array<int, 3>, Jet> sums;
  for (const auto& [place, entry] : brackets) {
    for (int i = 0; i < std::ssize(entry.slopes()); ++i) {
      std::array cycle{i, place[0], place[1]};
      std::ranges::rotate(cycle, std::ranges::min_element(cycle));
      if (cycle[0] < cycle[1] && cycle[1] < cycle[2]) sums[cycle] += entry.slope(i);
    }
  }
  Residuals residuals;
  for (const auto& [cycle, sum] : sums) {
    const auto [i, j, k] = cycle;
    residuals.push_back(
        {sum, "the Jacobi sum", {along.variables[i], along.variables[j], along.variables[k]}});
  }
  return residuals;
}

Finding check_jacobi(Trial& trial) {
  return check_law(trial, [&](const Model<Jet>& model, const Vector<Jet>& x) {
    const auto poisson = [&] { return model.matrix(Quantity::poisson, x); };
    return along_directions(trial, poisson, all_variables(x.size()), Variance::covector, {},
                            std::bind_front(jacobi_sums, std::cref(model), std::cref(x)));
  });
}

}  // namespace

const Property jacobi_property{"jacobi", "$L$ satisfies the Jacobi identity",  check_jacobi,
                               "",       {&constant_poisson, &given_as_pairs}, {Part::poisson}};

}  // namespace clausius::detail
