// All of E~(y) - E~(x) vanishes through h^(r+1). Beyond degeneracy, this asks that whatever solves
// the irreversible part be accurate enough not to spoil it.
#include "clausius/properties/detail/modified_energy/energy_balance.hpp"

namespace clausius::detail {

const Property modified_energy_property{
    .name = "modified-energy",
    .statement = "the step conserves the modified energy through its leading order",
    .check = [](Trial& trial) { return check_balance(trial, Balance::whole); },
    .trivial_given = {&idle_energy},
    .needs = {Part::friction},
    .why_not = needs_no_noise};

}  // namespace clausius::detail
