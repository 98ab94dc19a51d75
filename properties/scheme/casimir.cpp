// With friction off, S(y) = S(x): the degeneracy L grad S = 0, as the step shows it.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Finding check_casimir(Trial& trial) {
  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at, 0);
    const Vector<Jet> x = model.initial_state();
    return Residuals{{.value = model.entropy(trial.step(model, x, h)) - model.entropy(x),
                      .what = "with friction off, $S(y) - S(x)$",
                      .span = work_of(model.entropy_gradient(x), trial.system().scales())}};
  };
  const auto gauge = [](const Probe& at) {
    return at.relative_change(at.model.entropy(at.x), at.model.entropy(at.y),
                              at.model.entropy_gradient(at.x));
  };
  return check_identity(trial, identity, Friction::off, {gauge});
}

}  // namespace

const Property casimir_property{
    "casimir", "with friction off, $S(y) = S(x)$",         check_casimir,
    "(iii)",   {&constant_entropy, &no_reversible_motion}, {Part::poisson, Part::entropy}};

}  // namespace clausius::detail
