// Requirement (iii). With r the order of the map with friction off, a modified energy
// E~ = E + h^r E_r is one whose flow matches that map through h^(r+1). The balance is
// E~(y) - E~(x), through h^(r+1), as a function of the friction scale.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

enum class Balance : std::uint8_t {
  linear,  // the part that is linear in the friction scale
  whole
};

/// `also` is checked in each case after the balance; it gets the highest power that counts.
Finding check_balance(Trial& trial, Balance balance,
                      const std::function<Outcome(const Case&, int through)>& also = {});

}  // namespace clausius::detail
