// The ways in which one array may hold a Butcher matrix.
#pragma once

#include "clausius/files/pasted/roles/sections.hpp"

namespace clausius::detail::pasted {

struct Layout {
  struct Kind {
    bool is_folded = false;  // from a flat list
    bool by_columns = false;
    bool has_nodes = false;    // in its first column
    bool has_weights = false;  // in its last rows
    bool omits_first_row = false;

    bool operator==(const Kind&) const = default;
    /// Lengths alone tell such a one.
    [[nodiscard]] bool is_simple() const {
      return *this == Kind{.omits_first_row = omits_first_row};
    }
  };

  Kind kind;
  Rows a;  // never empty
  Row nodes{};
  Rows weights{};
};

/// Whatever its shape allows, the plainest first. The part must have entries. Throws Doubt.
std::vector<Layout> layouts_of(const Part& matrix, Language language);

}  // namespace clausius::detail::pasted
