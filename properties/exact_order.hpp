// The order of a scheme from the expansion of its step, to stand beside a convergence study.
#pragma once

#include "clausius/convergence/study.hpp"
#include "clausius/properties/options.hpp"

namespace clausius {

struct OrderReading {
  std::optional<ExactOrder> order;
  std::string caveat;  // why there is none, or what qualifies it
};

/// At unremarkable states, and at the nominal parameters, which are those of a study.
/// Of the options, the tolerance and the claimed order count.
OrderReading read_exact_order(const Scheme& scheme, const System& system, Options options);

}  // namespace clausius
