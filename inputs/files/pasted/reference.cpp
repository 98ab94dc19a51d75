#include <algorithm>

#include "clausius/files/pasted/expression.hpp"

namespace clausius::detail::pasted {
namespace {

bool is_index(const Token& token) {
  return token.text.size() <= 6 && std::ranges::all_of(token.text, is_digit);
}

int subscript(Tokens tokens, Language language) {
  if (tokens.empty()) return Reference::unknown;
  if (tokens.size() == 1 && is_index(tokens[0])) return std::stoi(tokens[0].text);
  Cursor slice{tokens};
  slice.take(language == Language::python ? "0" : "1");
  if (!slice.take(":")) return Reference::unknown;
  if (slice.peek().is_number() || slice.peek().is_name()) slice.next();
  return slice.done() ? Reference::all : Reference::unknown;
}

// Leaves the cursor alone unless the bracket closes soon, which keeps the search linear.
bool read_subscripts(Cursor& cursor, Language language, std::vector<int>& subscripts) {
  std::vector<int> found;
  int depth = 0;
  for (int i = 0, start = 1; i < 24 && !cursor.sees("\n =", i); ++i) {
    if (cursor.peek(i).kind != Token::Kind::sign) continue;
    if (cursor.sees("( [ {", i)) ++depth;
    if (cursor.sees(") ] }", i)) --depth;
    if (depth == 0 || (depth == 1 && cursor.sees(",", i))) {
      found.push_back(subscript(cursor.tokens.subspan(cursor.at + start, i - start), language));
      start = i + 1;
    }
    if (depth == 0) {
      subscripts.insert(subscripts.end(), found.begin(), found.end());
      cursor.at += start;
      return true;
    }
  }
  return false;
}

}  // namespace

std::string Reference::spelling() const {
  std::string text = name;
  for (const int i : subscripts) {
    text += "[" + (i >= 0 ? std::to_string(i) : i == all ? ":" : "...") + "]";
  }
  return text;
}

Reference read_reference(Cursor& cursor, Language language) {
  while (cursor.sees(language == Language::c ? "-> . ::" : "-> . %", 1) &&
         cursor.peek(2).is_name() && !cursor.peek(2).spaced) {
    cursor.at += 2;
  }
  Reference reference{cursor.next().text};
  // On paper, embedded weights are b*[1] or b^*_1.
  if (reference.name == "b" && (language == Language::plain || language == Language::tex)) {
    const int mark = cursor.sees("^") ? 1 : 0;
    const std::string& then = cursor.peek(mark + 1).text;
    if (cursor.sees("* '", mark) && (among(then, "[ =") || then.starts_with('_'))) {
      reference.name = "bstar";
      cursor.at += mark + 1;
      if (then.starts_with('_')) reference.name += cursor.next().text;
    }
  }
  if (reference.name.ends_with('_') && cursor.sees("{")) {
    int end = 1;
    std::string label;
    while (end < 6 && (is_index(cursor.peek(end)) || cursor.sees(",", end))) {
      label += cursor.sees(",", end) ? "_" : cursor.peek(end).text;
      ++end;
    }
    if (cursor.sees("}", end)) reference.name += label, cursor.at += end + 1;
  }
  const bool spaces_separate = language == Language::matlab || language == Language::julia;
  while (reference.subscripts.size() < 4 && cursor.sees("[ (") &&
         !(spaces_separate && cursor.peek().spaced) &&
         read_subscripts(cursor, language, reference.subscripts)) {
  }
  return reference;
}

}  // namespace clausius::detail::pasted
