// L grad S = 0: the reversible part produces no entropy.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_entropy_degeneracy(Trial& trial) {
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    Residuals residuals;
    add_components(residuals, model.system(),
                   product(model.matrix(Quantity::poisson, x), model.entropy_gradient(x)),
                   "$L grad S$");
    return residuals;
  });
}

}  // namespace

const Property entropy_degeneracy_property{"entropy-degeneracy",
                                           "$L grad S = 0$",
                                           check_entropy_degeneracy,
                                           "",
                                           {&no_poisson_matrix, &constant_entropy},
                                           {Part::poisson, Part::entropy}};

}  // namespace clausius::detail
