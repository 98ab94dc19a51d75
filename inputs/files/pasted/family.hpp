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

  std::string stem;                // the name without them
  std::vector<std::string> words;  // of the stem: rk4, B and hat of rk4_B_hat
  std::string key;                 // the words together, in lower case
  bool numbered;
  std::vector<Member> members{};

  /// Even if they could not be read.
  [[nodiscard]] bool has_numbers() const;
  [[nodiscard]] bool is_matrix() const;
  /// Is any of these among its words?
  [[nodiscard]] bool is_called(std::string_view any) const;
  [[nodiscard]] const Binding& front() const { return *members.front().binding; }
  [[nodiscard]] std::string title() const;
};

/// In the file's order. A list such as a3 is a family of its own, and also a row of the family a.
std::vector<Family> families_of(const std::vector<const Binding*>& bindings);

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
  std::size_t room = 0;                 // up to here, an entry that is not given is zero
  bool has_blanks = false;              // so it was made with its zeros
  bool may_be_shifted = false;          // a1 = [x] may be the row of stage 1 or of stage 2

  [[nodiscard]] std::size_t line() const { return all[0].value.line; }
  /// Throws Doubt if a place has two values.
  [[nodiscard]] std::vector<Row> rows(int first_index) const;
};

/// Throws Doubt if any member is unreadable or has no certain place.
Entries entries_of(const Family& family, bool as_matrix, std::vector<Doubt>& warnings);

struct Parts {
  Entries a;
  bool is_flat = false;
  std::optional<Entries> diagonal{}, b{}, c{}, embedded{};
  bool is_error = false;  // the embedded part is a difference of weights
};

/// Throws Doubt.
Draft fit_together(Parts parts, Language language);

}  // namespace clausius::detail::pasted
