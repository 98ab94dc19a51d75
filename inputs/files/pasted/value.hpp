// Numbers and lists of them, as formulas that keep every typed digit. Where the language computes
// something else than the formula says, as in C's 1/3, the number is what the language computes.
#pragma once

#include "clausius/files/formula.hpp"
#include "clausius/files/pasted/tokens.hpp"

namespace clausius::detail::pasted {

struct Value {
  enum class Type : std::uint8_t { integer, single, wide };
  /// What the language's arithmetic has done to a formula.
  struct Loss {
    enum class Kind : std::uint8_t { none, kept_single, rounded, cut };
    Kind kind = Kind::none;
    std::string warning{};
  };

  std::size_t line = 0;              // 0 if it was not typed: a zero, or a list that is only room
  std::optional<Formula> formula{};  // nothing for a list
  Type type = Type::wide;            // of a list, that of what is put in it
  double estimate = 0;
  Loss loss{};

  std::vector<Value> items{};
  int first = 0;           // the subscript of the first item
  bool is_sized = false;   // so that it has no room for more
  bool is_plain = false;   // a list of Python's own, which + and * make longer
  bool is_shared = false;  // with a variable, if the language has references

  [[nodiscard]] bool is_list() const { return !formula; }
  [[nodiscard]] bool is_matrix() const { return !items.empty() && items.front().is_list(); }
  /// Was any number of it typed?
  [[nodiscard]] bool has_numbers() const;
  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] std::string text() const { return formula ? spelt(*formula) : ""; }
  [[nodiscard]] std::size_t bytes() const;
};

inline Value blank() { return {.formula = Formula{}}; }

/// Are they typed alike, but for their spelling?
bool same(const Value& left, const Value& right);

// These throw Doubt. On lists they work entry by entry.
Value literal(const Token& token, Language language);
Value negated(Value value);
/// `operation` is one of + - * / ^.
Value combined(Value left, char operation, Value right);
/// Is it sqrt, cos or another function of a formula's that `applied` knows?
bool is_elementary(std::string_view function);
Value applied(std::string_view function, Value value);
Value converted(Value value, Value::Type type);

}  // namespace clausius::detail::pasted
