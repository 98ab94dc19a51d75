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

/// Is `word` one of `words`, which spaces separate?
bool among(std::string_view word, std::string_view words);

inline bool is_one_of(Language language, auto... languages) {
  return ((language == languages) || ...);
}
/// Written for people, or in a language that is not known.
inline bool is_text(Language language) {
  return is_one_of(language, Language::plain, Language::tex);
}

struct Token {
  enum class Kind : std::uint8_t { name, number, sign };
  Kind kind;
  std::string text;  // "\n" ends a line
  std::size_t line;
  bool spaced;  // from the token before
  bool quoted = false;
  std::size_t column = 0;
  std::size_t span = 0;  // from an opening bracket to its partner

  [[nodiscard]] bool is_name() const { return kind == Kind::name; }
  [[nodiscard]] bool is_number() const { return kind == Kind::number; }
  [[nodiscard]] bool is(std::string_view words) const { return !quoted && among(text, words); }
};

inline bool is_of_a_fraction(const Token& x) {
  return x.is("/ //") ||
         (x.is_number() && x.text.find_first_of("123456789", x.text.find('.')) != x.text.npos);
}

using Tokens = std::span<const Token>;

struct Source {
  Language language;
  std::string extension;  // in lower case
  std::vector<Token> tokens;
};

/// Throws Doubt.
Source tokenize(std::string_view text, const std::string& file_name);

/// Sets each `span`. A bracket with no partner is a sign like any other.
void pair_brackets(std::vector<Token>& tokens);

// These look only outside brackets.
/// The place of the first of `words`, or the size.
std::size_t find_outside(Tokens tokens, std::string_view words);
inline bool has_outside(Tokens tokens, std::string_view words) {
  return find_outside(tokens, words) < tokens.size();
}
std::vector<Tokens> split_at(Tokens tokens, std::string_view signs);

bool has_anywhere(Tokens tokens, std::string_view words);

/// A place among tokens. Past either end there are only line ends.
struct Cursor {
  Tokens tokens;
  std::size_t at = 0;

  [[nodiscard]] bool done() const { return at >= tokens.size(); }
  [[nodiscard]] const Token& peek(int ahead = 0) const;
  [[nodiscard]] bool sees(std::string_view words, int ahead = 0) const {
    return peek(ahead).is(words);
  }
  const Token& next() { return ++at, peek(-1); }
  bool take(std::string_view words) { return !done() && sees(words) && (++at, true); }
  /// Passes one token, or a pair of brackets with what they hold. Returns the latter.
  Tokens pass();
  [[nodiscard]] Tokens rest() const { return tokens.subspan(std::min(at, tokens.size())); }
};

}  // namespace clausius::detail::pasted
