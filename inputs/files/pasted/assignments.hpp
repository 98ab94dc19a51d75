// Everything in a file that gives a name a value, in order. Nothing else in the file is understood.
#pragma once

#include "clausius/files/pasted/expression.hpp"

namespace clausius::detail::pasted {

struct Assignment {
  Reference target;
  std::size_t line;
  std::optional<Value> value{};
  Doubt doubt{};           // why there is no value
  bool mention = false;    // the target only occurs, and so should be assigned somewhere
  bool allocates = false;  // the value is only room for entries, such as zeros(6, 6)
};

/// Throws Doubt if the file is past a limit.
std::vector<Assignment> find_assignments(const Source& source);

/// Are they typed alike, but for their spelling?
bool same(const Value& left, const Value& right);

}  // namespace clausius::detail::pasted
