// The arrays of a file, in the groups that a table's parts are sought in.
#pragma once

#include "clausius/files/pasted/roles/family.hpp"

namespace clausius::detail::pasted {

struct Section;

/// A matrix or a vector, which may be a part of a table.
struct Part : Family {
  const Section* section;
  std::vector<std::string> words;  // in lower case
  std::optional<Entries> entries{};
  Doubt doubt{};  // why there are none

  [[nodiscard]] std::size_t line() const { return front().line; }
  /// From its own first index. None if it has no entries.
  [[nodiscard]] Rows rows() const {
    return entries ? entries->rows(entries->first_index.value_or(0)) : Rows{};
  }
  /// Is any of these among its words?
  [[nodiscard]] bool is_called(std::string_view any) const;
  /// Is it named as something that libraries keep beside a table, such as dense output?
  [[nodiscard]] bool is_accessory() const;
  /// Its name, or else its place in a call: what the same part of the file's other tables has too.
  [[nodiscard]] std::string address() const { return stem.empty() ? front().place : name(); }
  /// Do both stand in one bracket?
  [[nodiscard]] bool stands_with(const Part& other) const;
  /// Is `other` among its variables, or among those that it was made of?
  [[nodiscard]] bool takes_in(const Part& other) const;
};

/// What one scope assigns, until it starts on another table.
struct Section {
  const Scope* scope;
  std::vector<const Binding*> bindings{};
  std::vector<Part> parts{};
  bool is_one_of_several = false;  // in its scope
};

/// Throws Doubt if the file is past a limit.
std::deque<Section> sections_of(const Variables& variables, Language language);

}  // namespace clausius::detail::pasted
