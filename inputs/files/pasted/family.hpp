// The assignments that make up one matrix or vector: a21, a31, ..., or A with all its subscripts.
#pragma once

#include "clausius/files/pasted/draft.hpp"

namespace clausius::detail::pasted {

struct Family {
  struct Member {
    const Assignment* assignment;
    std::vector<std::string> label;  // the digits in its name: {"21"} for a21, {"2", "1"} for a2_1
  };

  std::string stem;    // the name without them
  std::string prefix;  // rk4_ of rk4_a
  std::string word;    // the rest, in lower case and without underscores
  bool numbered;
  std::vector<Member> members{};

  [[nodiscard]] bool has_numbers() const;
  [[nodiscard]] bool is_matrix() const;
  /// Of its first number, or failing that of its first member.
  [[nodiscard]] std::size_t line() const;
  [[nodiscard]] std::string title() const;
};

/// In the file's order. They point into `assignments`.
std::vector<Family> group_families(const std::vector<Assignment>& assignments);

/// The numbers of a family, each at its place.
struct Entries {
  struct Place {
    int index;
    bool typed;  // and so counted from the file's first index, not from 0
    auto operator<=>(const Place&) const = default;
  };
  struct Entry {
    Place row, column;  // a vector has one row
    Value value;
  };

  std::string title;
  bool numbered;
  std::vector<Entry> all{};             // never empty
  std::optional<std::size_t> length{};  // if it is given as one list
  bool may_be_shifted = false;          // a1 = [x] may be the row of stage 1 or of stage 2

  [[nodiscard]] std::size_t line() const { return all[0].value.line; }
  /// Throws Doubt if a place has two values.
  [[nodiscard]] std::vector<Row> rows(int first_index) const;
};

/// Throws Doubt if any member is unreadable or has no certain place.
Entries entries_of(const Family& family, bool as_matrix, std::vector<Doubt>& warnings);

struct Parts {
  Entries a;
  std::optional<Entries> b{}, c{}, embedded{};
};

/// There must be weights. Throws Doubt.
Draft fit_together(Parts parts, Language language);

}  // namespace clausius::detail::pasted
