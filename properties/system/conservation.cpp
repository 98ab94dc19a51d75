// Each invariant C has grad C . L grad E = 0 and grad C . M grad S = 0.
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
    Residuals residuals;
    for (const auto& [name, number, declared] : invariants.entries) {
      if (!declared) continue;  // the list has checked it
      const auto [reversible, irreversible] = rates_of_change(model, x, gradients[number]);
      residuals.push_back({.value = Jet(Series(reversible)),
                           .what = "with friction off, the rate of change",
                           .of = name});
      const bool is_plain = trial.system().derivation().is_plain();
      residuals.push_back({.value = Jet(Series(irreversible)),
                           .what = is_plain ? "the rate of change" : "the friction's change",
                           .of = name});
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
