// Where the tables of a file are, by the names of their matrices.
#pragma once

#include "clausius/files/pasted/family.hpp"

namespace clausius::detail::pasted {

/// What an author calls the parts of a table, in lower case and without underscores.
struct Convention {
  std::string_view matrix, weights, nodes, embedded;
};

inline constexpr Convention butcher{"a alower", "b bsol bhigh b0 b1 weights α", "c nodes", ""};
/// For a matrix that is known only by its numbers.
inline constexpr Convention unnamed{"", butcher.weights, butcher.nodes, ""};

/// What one scope assigns, until it starts on another table.
struct Section {
  const Scope* scope;
  std::vector<const Binding*> bindings{};
  std::vector<Family> families{};
  bool has_matrix = false;
  bool is_one_of_several = false;  // in its scope
};

/// A matrix by its name. The other parts have the same text before and after theirs.
struct Candidate {
  const Section* section;
  const Family* matrix;
  const Convention* convention;
  std::string prefix{}, suffix{};
  std::string tag{};  // those two, as typed

  /// Is it one of `words`, with the prefix and the suffix?
  [[nodiscard]] bool names(const Family& family, std::string_view words) const;
};

std::deque<Section> sections_of(const Variables& variables);
std::vector<Candidate> candidates_in(std::deque<Section>& sections);

/// Is it named as something that libraries keep beside a table, such as dense output?
bool is_accessory(const Family& family);

}  // namespace clausius::detail::pasted
