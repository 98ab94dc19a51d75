// The neighbours of a matrix as rows of numbers.
#pragma once

#include "clausius/files/pasted/roles/layouts.hpp"
#include "clausius/files/pasted/roles/names.hpp"

namespace clausius::detail::pasted {

/// How a file keeps its tables, as those that were read show.
struct Form {
  Layout::Kind kind;
  std::map<std::string, Role> roles{};  // by address
  bool steps_with_last_row = false;
};

/// A neighbour that is one row of numbers, or one of the two that it holds.
struct Line : Neighbour {
  std::string title;
  Row row;
  bool is_list;      // and not set entry by entry
  std::size_t room;  // up to here, an entry that is not given is zero
  bool is_piece;
};
using Lines = std::vector<const Line*>;

struct Surroundings {
  const Matrix& matrix;
  Language language;
  std::vector<Neighbour> neighbours;
  const std::set<const Binding*>& taken;  // by other tables
  const Form* form = nullptr;
  std::vector<Line> lines{};

  [[nodiscard]] int first_index() const;
  /// With the roles that the form teaches. Throws Doubt.
  void list_lines();
  /// The closest of that role.
  [[nodiscard]] Lines named(Role role, bool may_borrow = false) const;

 private:
  [[nodiscard]] Rows rows_of(const Neighbour& kin) const;
  void add_lines(const Neighbour& kin);
};

}  // namespace clausius::detail::pasted
