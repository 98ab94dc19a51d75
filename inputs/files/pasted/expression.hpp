// The expressions that coefficients are written in. Whatever is not known to be harmless is
// refused.
#pragma once

#include <map>
#include <optional>

#include "clausius/files/pasted/value.hpp"

namespace clausius::detail::pasted {

/// What has been assigned so far.
struct Constants {
  std::map<std::string, std::optional<Value>> values;  // nothing, if unreadable or changing
  std::size_t work = 0;                                // bytes of values made

  /// Constants that refer to one another can double in length with each line.
  [[nodiscard]] bool exhausted() const { return work > (128U << 20); }
};

/// A name with its subscripts, as in B->A[1][0], a(2, :) or a_{21}.
struct Reference {
  static constexpr int unknown = -1;  // a subscript that is not a plain number
  static constexpr int all = -2;      // a slice from the first place

  std::string name;  // without its owner
  std::vector<int> subscripts{};

  [[nodiscard]] std::string spelling() const;
};

/// The cursor must be at a name.
Reference read_reference(Cursor& cursor, Language language);

/// Stops before the first token that cannot continue the value, which in a row may be any that
/// follows a space. Throws Doubt.
Value read_value(Cursor& cursor, Language language, Constants& constants, bool in_row = false);

/// Throws a Doubt about the next token.
[[noreturn]] void refuse_next(const Cursor& cursor);

}  // namespace clausius::detail::pasted
