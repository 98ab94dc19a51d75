// The variables that make up one matrix or vector: a21, a31, ..., or A alone.
#pragma once

#include "clausius/files/pasted/draft.hpp"
#include "clausius/files/pasted/variables.hpp"

namespace clausius::detail::pasted {

struct Family {
  struct Member {
    const Binding* binding;
    std::vector<std::string> label;  // the digits in its name: {"21"} for a21, {"2", "1"} for a2_1
  };

  std::string stem;  // the name without them, and with its owners
  bool numbered;
  std::vector<Member> members{};

  /// Even if they could not be read.
  [[nodiscard]] bool has_numbers() const;
  [[nodiscard]] bool is_matrix() const;
  [[nodiscard]] const Binding& front() const { return *members.front().binding; }
  [[nodiscard]] std::string name() const { return stem.substr(stem.rfind('.') + 1); }
  [[nodiscard]] std::string title() const;
};

/// In the file's order. A list such as a3 is a family of its own, and also a row of the family a.
std::vector<Family> families_of(const std::vector<const Binding*>& bindings);

/// rk4, B and hat of rk4_B_hat, without words that only say what kind of thing it is.
std::vector<std::string> words_of(const std::string& name);

/// The numbers of a family, each at its place.
struct Entries {
  struct Place {
    int index;
    bool typed;  // and so counted from the table's first index, not from 0
  };
  struct Entry {
    Place row, column;  // a vector has one row
    Cell value;
  };

  std::vector<Entry> all{};
  std::optional<std::size_t> length{};  // if it is given as one list
  std::size_t room = 0;                 // up to here, an entry that is not given is zero
  bool has_blanks = false;              // so it was made with its zeros
  std::optional<int> first_index{};     // as its own subscripts tell, if it has any
  bool has_index_zero = false;
  std::vector<Doubt> warnings{};

  /// Throws Doubt if a place has two values.
  [[nodiscard]] Rows rows(int first) const;
};

/// Throws Doubt if any member is unreadable or has no certain place.
Entries entries_of(const Family& family, Language language);

}  // namespace clausius::detail::pasted
