// The invariants that a trial is about: the linear ones that were found, and the declared ones.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

struct InvariantList {
  /// A linear invariant that some case's rates refute is none, and is left out.
  explicit InvariantList(const Trial& trial);

  /// Names them: "`verb` a + b (found) and spin".
  void report(Finding& finding, const std::string& verb) const;

  struct Entry {
    std::string name;
    int number;  // among the gradients
    bool declared;
  };
  std::vector<Entry> entries;
};

/// grad C times each of the parts of the motion.
std::vector<Term> rates_of_change(const std::vector<Vector<Jet>>& parts,
                                  const std::vector<Term>& gradient);

extern const Absence idle_invariants;

}  // namespace clausius::detail
