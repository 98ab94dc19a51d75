// Is the system itself finite, over its ranges? If not, no scheme can be judged on it.
#pragma once

#include "clausius/ranges/case.hpp"

namespace clausius::detail {

struct DomainFault {
  Case at;
  std::string part;            // its key in a system file, such as "energy"
  std::optional<int> culprit;  // the coordinate that takes it there from the nominal values
  std::string message;
};

/// Tries the nominal values, the edges and corners of the ranges, and points within them.
std::optional<DomainFault> find_domain_fault(const System& system);

bool is_finite_at(const System& system, const Case& at);

/// These throw InputError.
void require_finite(const System& system);
void require_finite(const System& system, const Case& at);

}  // namespace clausius::detail
