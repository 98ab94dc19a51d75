// Numbers and lists of them, as formulas. Each number also follows what its
// language would compute, to tell where that differs from what the formula says.
#pragma once

#include "clausius/files/formula.hpp"
#include "clausius/files/pasted/tokens.hpp"

namespace clausius::detail::pasted {

struct Value {
  enum class Type : std::uint8_t { integer, single, wide };

  std::size_t line = 0;
  std::optional<Formula> formula{};  // nothing for a list
  std::vector<Value> items{};
  Type type = Type::wide;
  double estimate = 0;
  std::string warning{};
  std::string name{};  // of the constant that it merely repeats

  [[nodiscard]] bool is_list() const { return !formula; }
  [[nodiscard]] std::string text() const { return formula ? spelt(*formula) : ""; }
  [[nodiscard]] bool is_matrix() const { return !items.empty() && items.front().is_list(); }
  [[nodiscard]] std::size_t bytes() const;
};

// These throw Doubt.
Value literal(const Token& token, Language language);
Value negated(Value value);
/// `operation` is one of + - * / ^. A list may be multiplied or divided by a number.
Value combined(Value left, char operation, Value right);
Value square_root(Value value);
Value converted(Value value, Value::Type type);

}  // namespace clausius::detail::pasted
