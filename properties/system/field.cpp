// A plain field conserves the energy that is given with it, and does not lower the entropy.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

Vector<Jet> both_gradients(const Model<Jet>& model, const Vector<Jet>& x) {
  return model.energy_gradient(x).cwiseAbs() + model.entropy_gradient(x).cwiseAbs();
}
const Absence neither_is_given{"neither is given", both_gradients};

Finding check_field(Trial& trial) {
  if (!trial.system().derivation().is_plain())
    return not_applicable(marked("the system is given by $L$ and $M$"));
  return check_law(trial, [](const Model<Jet>& model, const Vector<Jet>& x) {
    const Jet production = model.entropy_gradient(x).dot(model.field(x));
    return Residuals{
        {model.energy_gradient(x).dot(model.field(x)), "the rate of change of the energy"},
        {production >= 0 ? Jet() : production, "the loss of entropy"}};
  });
}

}  // namespace

const Property field_property{
    .name = "field",
    .statement = "a plain field conserves its energy, and does not lower its entropy",
    .check = check_field,
    .trivial_given = {&neither_is_given},
    .breach = "gives an energy or an entropy that its field does not respect",
    .why_not = needs_no_noise};

}  // namespace clausius::detail
