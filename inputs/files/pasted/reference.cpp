#include "clausius/files/pasted/reference.hpp"

#include <algorithm>

namespace clausius::detail::pasted {
namespace {

// On paper, embedded weights are b*[1] or b^*_1, and a_{2,1} is a_2_1.
std::string name_on_paper(Cursor& cursor) {
  std::string name = cursor.next().text;
  const int mark = cursor.sees("^") ? 1 : 0;
  const std::string& then = cursor.peek(mark + 1).text;
  if (name == "b" && cursor.sees("* '", mark) && (among(then, "[ \n") || then.starts_with('_'))) {
    name = "bstar";
    cursor.at += mark + 1;
    if (then.starts_with('_')) name += cursor.next().text;
  }
  if (!name.ends_with('_') || !cursor.sees("{")) return name;
  Cursor after = cursor;
  const Tokens label = after.pass();
  if (!std::ranges::all_of(label, [](auto& x) { return x.is_number() || x.is(","); })) return name;
  for (const Token& token : label) name += token.is(",") ? "_" : token.text;
  cursor = after;
  return name;
}

}  // namespace

std::string Reference::path(std::size_t count) const {
  std::string text;
  for (std::size_t i = 0; i + 1 < count; ++i) {
    text += links[i].name;
    for (const Bracket& bracket : links[i].brackets)
      text += "[" + (bracket.inside.size() == 1 ? bracket.inside[0].text : "") + "]";
    text += '.';
  }
  return text + links[count - 1].name;
}

Reference read_reference(Cursor& cursor, Language language) {
  Reference reference{.line = cursor.peek().line};
  reference.is_own =
      cursor.sees(language == Language::fortran ? "self this me" : "self this cls Self") &&
      cursor.sees(language == Language::fortran ? "%" : ". -> ::", 1) && cursor.peek(2).is_name();
  if (reference.is_own) cursor.at += 2;
  reference.links.push_back({is_text(language) ? name_on_paper(cursor) : cursor.next().text});
  read_links(cursor, language, reference);
  return reference;
}

void read_links(Cursor& cursor, Language language, Reference& reference) {
  constexpr std::size_t most_links = 50;
  const bool spaces_separate =
      is_one_of(language, Language::matlab, Language::julia) || is_text(language);
  const char* joints = language == Language::c         ? "-> . ::"
                       : language == Language::fortran ? "%"
                                                       : ".";
  while (reference.links.size() < most_links && !(spaces_separate && cursor.peek().spaced)) {
    if (language == Language::c && cursor.sees(".") && cursor.sees("at", 1) &&
        cursor.sees("(", 2)) {
      cursor.at += 2;
      reference.links.back().brackets.push_back({false, cursor.pass()});
    } else if (cursor.sees(joints) && cursor.peek(1).is_name() &&
               !(spaces_separate && cursor.peek(1).spaced)) {
      reference.links.push_back({cursor.peek(1).text});
      cursor.at += 2;
    } else if (cursor.sees("[") && cursor.peek(1).quoted && cursor.sees("]", 2)) {
      reference.links.push_back({cursor.pass()[0].text});
    } else if (language == Language::julia && cursor.sees("[") && cursor.sees(":", 1) &&
               cursor.peek(2).is_name() && cursor.sees("]", 3)) {
      reference.links.push_back({cursor.pass()[1].text});
    } else if (cursor.sees("( [") && cursor.peek().span > 0) {
      const bool is_round = cursor.sees("(");
      reference.links.back().brackets.push_back({is_round, cursor.pass()});
    } else if (language == Language::julia && cursor.sees("{") &&
               (reference.last().name == "Rational" ||
                !has_anywhere(Cursor(cursor).pass(), "Float32 Int Int64"))) {
      const Tokens parameters = cursor.pass();  // its size and its type
      if (reference.last().name == "SMatrix")
        reference.links.back().brackets.push_back({false, parameters});
    } else if (language == Language::julia && cursor.sees(".") && cursor.sees("(", 1)) {
      cursor.next();  // entry by entry
    } else if (cursor.sees("!") && !cursor.peek().spaced && cursor.sees("( [", 1)) {
      reference.links.back().name += cursor.next().text;
    } else {
      return;
    }
  }
}

}  // namespace clausius::detail::pasted
