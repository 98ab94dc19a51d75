// One array, tried as a Butcher matrix in each of its layouts.
#pragma once

#include "clausius/files/pasted/roles/surroundings.hpp"

namespace clausius::detail::pasted {

struct Attempt {
  const Matrix* matrix;
  std::optional<Draft> draft{};
  Doubt doubt{};  // why there is none
  std::set<const Part*> parts{};
  Form form{};
  int evidence = 0;  // the most for any layout
  bool has_named_weights = false;

  [[nodiscard]] const Part& part() const { return *matrix->part; }
  /// Is one made of the other, with no number of its own?
  [[nodiscard]] bool repeats(const Attempt& table) const;
  /// Has an item of its call another role than it has in the file's other tables?
  [[nodiscard]] bool departs_from(const Form& usual) const;
  /// Must it be listed, though it was not read? The others are the tables that are kept like it.
  [[nodiscard]] bool looks_like_a_table(const Form* form_of_others,
                                        const std::set<const Binding*>& taken) const;
};

Attempt attempt_at(Surroundings around);

}  // namespace clausius::detail::pasted
