// For all i, j, k the sum over l of L_il d_l L_jk, and its cyclic permutations, add up to zero.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_jacobi(Trial& trial) {
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    const Matrix<Jet> poisson = model.poisson(seeded(x));
    const int n = static_cast<int>(x.size());
    const auto bracket = [&](int i, int j, int k) {
      Jet sum;
      for (int l = 0; l < std::ssize(poisson(j, k).slopes()); ++l) {
        sum += poisson(i, l).without_slopes() * poisson(j, k).slope(l);
      }
      return sum;
    };
    Residuals residuals;
    if (std::all_of(poisson.data(), poisson.data() + poisson.size(),
                    [](const Jet& a) { return a.slopes().empty(); })) {
      return residuals;  // constant
    }
    for (int i = 0; i < n; ++i) {
      for (int j = i + 1; j < n; ++j) {
        for (int k = j + 1; k < n; ++k) {
          const Jet sum = bracket(i, j, k) + bracket(j, k, i) + bracket(k, i, j);
          if (!is_zero(sum)) residuals.push_back({sum, "the Jacobi sum", {i, j, k}});
        }
      }
    }
    return residuals;
  });
}

}  // namespace

const Property jacobi_property{
    "jacobi",       "L satisfies the Jacobi identity", check_jacobi, "", {&constant_poisson},
    {Part::poisson}};

}  // namespace clausius::detail
