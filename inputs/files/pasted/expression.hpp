// The expressions that coefficients are written in. Whatever is not known is refused.
#pragma once

#include <functional>
#include <map>

#include "clausius/files/pasted/arrays.hpp"
#include "clausius/files/pasted/reference.hpp"

namespace clausius::detail::pasted {

/// Bytes of values made. Constants that refer to one another can double in length with each line.
struct Work {
  std::size_t bytes = 0;
  [[nodiscard]] bool is_exhausted() const { return bytes > (256U << 20); }
};

/// Where an expression stands. Its members throw Doubt.
struct Evaluator {
  Language language;
  Work& work;
  /// The value of the first so many links, or null if no variable has that name.
  std::function<const Value*(const Reference&, std::size_t)> look_up{};
  const std::map<std::string, Value::Type>* type_names = nullptr;  // that the file defines
  std::size_t depth = 0;

  [[nodiscard]] bool is(auto... languages) const { return is_one_of(language, languages...); }
  /// The first subscript of a list.
  [[nodiscard]] int origin() const {
    return is(Language::fortran, Language::julia, Language::matlab) ? 1 : 0;
  }
  void charge(std::size_t bytes, std::size_t line) const;

  /// Stops before the first token that cannot continue the value, which in a row may be any that
  /// follows a space.
  Value read(Cursor& cursor, bool in_row = false) const;
  /// Of all the tokens.
  [[nodiscard]] Value value_of(Tokens tokens) const;
  /// What brackets hold: `close` is the closing one.
  [[nodiscard]] Value list_of(Tokens inside, char close, std::size_t line) const;
  /// [f(x) for x in list], without its brackets.
  [[nodiscard]] Value comprehension(Tokens inside, std::size_t line) const;
  /// The body, with the values of each round for the parameters.
  [[nodiscard]] Value mapped(Tokens parameters, Tokens body,
                             const std::vector<std::vector<Value>>& rounds, std::size_t line) const;
  [[nodiscard]] Value combine(Value left, char operation, Value right) const;
  [[nodiscard]] int whole_number(Tokens tokens) const;
  [[nodiscard]] std::vector<Subscript> subscripts_in(Tokens inside) const;
  /// A variable, a part of one, or the result of a known function.
  [[nodiscard]] Value value_of(const Reference& reference) const;
  /// With the brackets and methods of `reference`, from those of the link `first` on.
  [[nodiscard]] Value followed(const Value& start, const Reference& reference, std::size_t first,
                               std::size_t brackets_taken = 0) const;
};

/// The arithmetic that a type or a declaration names, if it names one.
std::optional<Value::Type> type_named(const std::string& name, Language language);
std::optional<Value::Type> type_in(Tokens words, Language language);

/// Throws a Doubt about the next token.
[[noreturn]] void refuse_next(const Cursor& cursor);

}  // namespace clausius::detail::pasted
