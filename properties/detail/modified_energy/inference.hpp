// The modified energy of a step that declares none.
//
// With friction off, the leading local error gives the gradient of E_r on a leaf, but for one
// unknown for each Casimir. The balance at h^(r+1) is
//
//   [E(y) - E(x)] + grad E_r . x' = 0,
//
// which is linear in those. It is written down at more points of the leaf than there are unknowns.
// What is left after eliminating them must vanish.
#pragma once

#include "clausius/properties/detail/modified_energy/energy_balance.hpp"

namespace clausius::detail {

struct InferredBalance {
  Residuals residuals;
  /// Where E_r depends on an unpaired u through a term c(u) alone: dc/du times the step^(r+1).
  std::vector<std::pair<int, double>> rescaling;
};

/// `h` is a series, and `order` is r.
InferredBalance infer_balance(const Trial& trial, const Case& at, const Jet& h, int order,
                              Balance balance);

/// Says so if the balance needs a rescaled temperature, and by how much in the nominal case.
void note_temperature(Finding& finding, const Trial& trial, int order, Balance balance);

}  // namespace clausius::detail
