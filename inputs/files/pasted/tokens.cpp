#include "clausius/files/pasted/tokens.hpp"

#include <algorithm>
#include <array>

namespace clausius::detail::pasted {

void pair_brackets(std::vector<Token>& tokens) {
  std::array<std::vector<std::size_t>, 3> open;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    tokens[i].span = 0;
    if (!tokens[i].is("( [ { ) ] }")) continue;
    const std::size_t which = std::string_view("([{)]}").find(tokens[i].text);
    std::vector<std::size_t>& alike = open.at(which % 3);
    if (which < 3) alike.push_back(i);
    if (which < 3 || alike.empty()) continue;
    const std::size_t start = alike.back();
    tokens[start].span = i - start;
    for (std::vector<std::size_t>& places : open) {
      while (!places.empty() && places.back() >= start) places.pop_back();
    }
  }
}

std::size_t find_outside(Tokens tokens, std::string_view words) {
  Cursor in{tokens};
  while (!in.done() && !in.sees(words)) in.pass();
  return std::min(in.at, tokens.size());
}

std::vector<Tokens> split_at(Tokens tokens, std::string_view signs) {
  std::vector<Tokens> parts;
  for (;;) {
    parts.push_back(tokens.first(find_outside(tokens, signs)));
    if (parts.back().size() == tokens.size()) return parts;
    tokens = tokens.subspan(parts.back().size() + 1);
  }
}

bool has_anywhere(Tokens tokens, std::string_view words) {
  return std::ranges::any_of(tokens, [&](const Token& token) { return token.is(words); });
}

bool among(std::string_view word, std::string_view words) {
  if (word.empty()) return false;
  for (std::size_t at = words.find(word); at != words.npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
      return word.find(' ') == word.npos;
    }
  }
  return false;
}

Tokens Cursor::pass() {
  const std::size_t span = next().span;
  if (span == 0 || at + span > tokens.size()) return {};
  at += span;
  return tokens.subspan(at - span, span - 1);
}

const Token& Cursor::peek(int ahead) const {
  static const Token end{Token::Kind::sign, "\n", 0, true};
  return at + ahead < tokens.size() ? tokens[at + ahead] : end;
}

}  // namespace clausius::detail::pasted
