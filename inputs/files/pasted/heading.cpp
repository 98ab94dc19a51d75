// What a heading calls its scope.
#include <algorithm>

#include "clausius/files/pasted/outline.hpp"

namespace clausius::detail::pasted {
namespace {

using Kind = Scope::Kind;

constexpr std::string_view branch_words =
    "if elif elseif else for parfor while do loop switch match select case default otherwise try "
    "catch except finally with where forall";
constexpr std::string_view type_words =
    "class classdef struct namespace mod module submodule impl trait interface enum union";
constexpr std::string_view function_words = "def fn func function subroutine program macro";

// In `if method == "rk4"`, what is compared with.
std::string label_in(Tokens heading) {
  const auto quoted = std::ranges::find(heading, true, &Token::quoted);
  if (quoted != heading.end()) return quoted->text;
  const auto last = std::find_if(heading.rbegin(), heading.rend(), [](const Token& token) {
    return token.kind != Token::Kind::sign && !token.is("then");
  });
  return last == heading.rend() ? "" : last->text;
}

std::vector<std::vector<std::string>> parameters_in(Tokens list, Language language) {
  std::vector<std::vector<std::string>> parameters;
  for (Tokens part : split_at(list, ", ;")) {
    if (has_anywhere(part, "self cls")) continue;
    if (has_outside(part, ">") && !has_outside(part, "<") && !parameters.empty())
      parameters.pop_back();  // the comma was that of array<double, 4>
    parameters.emplace_back();
    Cursor in{part.first(find_outside(part, language == Language::julia ? "= ::" : "= :"))};
    while (!in.done()) {
      if (in.peek().is_name()) parameters.back().push_back(in.peek().text);
      in.at += in.sees("[") ? in.peek().span + 1 : 1;
    }
  }
  return parameters;
}

Scope function_headed(Tokens heading, Language language) {
  if (language == Language::matlab && has_outside(heading, "="))
    heading = heading.subspan(find_outside(heading, "=") + 1);
  Scope scope{Kind::function};
  Cursor in{heading};
  for (int angles = 0; !in.done() && (angles > 0 || !in.sees("(") || scope.name.empty());) {
    angles += in.sees("<") ? 1 : in.sees(">") ? -1 : 0;
    if (angles == 0 && in.peek().is_name() && !in.sees(function_words)) scope.name = in.peek().text;
    if (in.sees("!")) scope.name += '!';
    in.pass();
  }
  if (in.peek().span == 0 && in.peek(1).is_name()) {  // a block in a call: TABLE(RK4, { ... })
    scope.name = in.peek(1).text;
  } else if (!in.done()) {
    const Tokens list = in.pass();
    scope.parameters = parameters_in(list, language);
    const Cursor type{list, find_outside(list, ":: ,")};
    if (language == Language::julia && type.sees("::") &&
        !type.sees("Type DataType Real Number Int Integer Float64 Bool Symbol", 1))
      scope.subject = type.peek(1).text;
  }
  return scope;
}

}  // namespace

Scope scope_headed(Tokens heading, Language language) {
  Cursor in{heading};
  if (language == Language::fortran && in.sees(":", 1)) in.at += 2;  // the construct's name
  if (in.sees(branch_words) || has_outside(heading, "=>")) return {Kind::branch, label_in(heading)};
  if (language == Language::fortran && in.sees("procedure", 1))
    return {Kind::function, in.peek(2).text};
  if (const std::size_t word = find_outside(heading, function_words); word < heading.size())
    return function_headed(heading.subspan(word), language);
  // The last such word, since a template's parameters may be classes.
  std::size_t type = 0;
  for (in.at = 0; !in.done(); in.pass()) {
    if (in.sees(type_words) || (type > 0 && in.sees("for"))) type = in.at + 1;
  }
  const bool is_called = language == Language::c && has_outside(heading.subspan(type), "(");
  if (type > 0 && !is_called) {
    in.at = type;
    if (in.sees("<")) in.at += find_outside(in.rest(), ">") + 1;
    while (in.sees("::", 1)) in.at += 2;
    Scope scope{Kind::type, in.peek().is_name() ? in.peek().text : ""};
    if (const std::size_t end = find_outside(in.rest(), ">");
        in.sees("<", 1) && end < in.rest().size()) {
      for (const Token& x : in.rest().subspan(2, end - 2))
        scope.subject = x.is_name() ? x.text : scope.subject + x.text;
    }
    return scope;
  }
  if (language == Language::julia && heading.size() > 2 && heading.back().is("let begin") &&
      heading.end()[-2].is("="))
    return {Kind::block, heading.end()[-3].text};
  return is_called ? function_headed(heading, language) : Scope{Kind::block};
}

}  // namespace clausius::detail::pasted
