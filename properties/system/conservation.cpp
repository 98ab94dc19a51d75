// Each invariant C has grad C . L grad E = 0 and grad C . M grad S = 0, and no noise changes it.
#include "clausius/model/invariants.hpp"
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/identities/invariant_list.hpp"

namespace clausius::detail {
namespace {

Finding check_conservation(Trial& trial) {
  const InvariantList invariants(trial);
  if (invariants.entries.empty())
    return not_applicable("none is declared, and no linear one found");
  Finding finding = check_law(trial, [&](const Model<Jet>& model, const Vector<Jet>& x) {
    const TermRows gradients = invariant_gradients(model, x);
    const std::vector<Vector<Jet>> parts = parts_of_motion(model, x);
    const std::array changes{
        "with friction off, the rate of change",
        trial.system().derivation().is_plain() ? "the rate of change" : "the friction's change",
        "the noise's change"};
    Residuals residuals;
    for (const auto& [name, number, declared] : invariants.entries) {
      if (!declared) continue;  // the list has checked it
      for (int k = 0; const Term& rate : rates_of_change(parts, gradients[number]))
        residuals.push_back(
            {.value = Jet(Series(rate)), .what = changes.at(std::min(k++, 2)), .of = name});
    }
    return residuals;
  });
  invariants.report(finding, "the motion keeps");
  return finding;
}

}  // namespace

const Property conservation_property{.name = "invariants",
                                     .statement = "$grad C . x' = 0$ for each invariant $C$",
                                     .check = check_conservation,
                                     .breach = "declares a wrong invariant"};

}  // namespace clausius::detail
