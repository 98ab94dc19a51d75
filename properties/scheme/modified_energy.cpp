// All of E~(y) - E~(x) vanishes through h^(r+1). Beyond degeneracy, this asks that whatever solves
// the irreversible part be accurate enough not to spoil it.
#include "clausius/properties/detail/modified_energy/energy_balance.hpp"

namespace clausius::detail {

const Property modified_energy_property{
    "modified-energy",
    "the step conserves the modified energy through its leading order",
    [](Trial& trial) { return check_balance(trial, Balance::whole); },
    "",
    {&idle_energy},
    {Part::friction}};

}  // namespace clausius::detail
