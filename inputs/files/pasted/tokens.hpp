// Source text as tokens, without its comments and continuation marks.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "clausius/files/unicode.hpp"

namespace clausius::detail::pasted {

/// Why something cannot be read for certain.
struct Doubt {
  std::size_t line;
  std::string cause;
};

/// Languages share one grammar. They differ in comments, and in what a few signs mean.
enum class Language : std::uint8_t { plain, c, fortran, python, julia, matlab, tex };

struct Token {
  enum class Kind : std::uint8_t { name, number, sign };
  Kind kind;
  std::string text;  // "\n" ends a line
  std::size_t line;
  bool spaced;  // from the token before
  bool quoted = false;

  [[nodiscard]] bool is_name() const { return kind == Kind::name; }
  [[nodiscard]] bool is_number() const { return kind == Kind::number; }
};

using Tokens = std::span<const Token>;

struct Source {
  Language language;
  std::vector<Token> tokens;
};

/// Throws Doubt.
Source tokenize(std::string_view text, const std::string& file_name);

/// Is `word` one of `words`, which spaces separate?
bool among(std::string_view word, std::string_view words);

/// A place among tokens. Past either end there are only line ends.
struct Cursor {
  Tokens tokens;
  std::size_t at = 0;

  [[nodiscard]] bool done() const { return at >= tokens.size(); }
  [[nodiscard]] const Token& peek(int ahead = 0) const;
  [[nodiscard]] bool sees(std::string_view words, int ahead = 0) const {
    return among(peek(ahead).text, words);
  }
  const Token& next() { return ++at, peek(-1); }
  bool take(std::string_view words) { return !done() && sees(words) && (++at, true); }
  void skip_line_ends() {
    while (take("\n")) continue;
  }
};

}  // namespace clausius::detail::pasted
