// What a declaration says of a variable: its type, its shape, and its first value.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/files/pasted/interpreter.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Type = Value::Type;

bool has_a_decimal(Tokens tokens) {
  return std::ranges::any_of(
      tokens, [](const Token& x) { return x.is_number() && x.text.find('.') != x.text.npos; });
}

// As in a21{0.5}.
bool has_spare_braces(const Value& list, const std::string& name, Tokens words, bool has_shape) {
  if (list.items.size() != 1) return false;
  return !has_shape && (list.is_matrix() ? has_outside(words, "array") : is_digit(name.back()));
}

}  // namespace

// Does it start with a type, or a word such as const?
bool Interpreter::declares(Tokens tokens) const {
  Cursor in{tokens};
  if (is(fortran)) {
    if (!in.sees("real double doubleprecision integer dimension complex logical type class"))
      return false;
    read_reference(in, language_);
    return in.peek().is_name() || (in.sees("* , ::") && in.rest().size() > 1);
  }
  while (in.sees("# [")) in.pass();  // attributes
  if (!is(c) || !in.peek().is_name() || in.sees("delete goto throw new undef")) return false;
  read_reference(in, language_);
  const bool is_template = in.sees("<") && !in.sees("<", 1) && has_outside(in.rest(), ">");
  const bool is_indirect = in.sees("* ** & &&") && in.rest().size() > 1 && !in.sees("(", 1);
  return in.peek().is_name() || is_template || is_indirect;
}

// Only the last of the names has the value.
void Interpreter::declare_all(Tokens names, Tokens words, Tokens value) {
  if (const std::size_t end = find_outside(names, "::"); is(fortran) && end < names.size())
    names = names.subspan(end + 1);
  const std::size_t annotation = is(c) ? find_outside(names, ":") : names.size();
  std::vector<Tokens> parts = split_at(names.first(annotation), ",");
  parts.back() = Tokens(parts.back().data(), names.data() + names.size());
  for (Tokens part : parts) {
    Tokens given = part.data() == parts.back().data() ? value : Tokens{};
    if (const std::size_t brace = find_outside(part, "{"); brace < part.size() && given.empty()) {
      given = part.subspan(brace);
      part = part.first(brace);
    }
    if (const std::optional<Target> target = target_in(part)) {
      declare(*target, words, given);
    } else if (!given.empty()) {
      assign_several(part, given, false);
    }
  }
}

std::optional<Type> Interpreter::declared_type(Tokens words, Tokens annotation) const {
  for (const Token& word : annotation.empty() ? words : annotation) {
    if (type_names_.contains(word.text)) return type_names_.at(word.text);
  }
  return type_in(annotation.empty() ? words.first(words.size() - 1) : annotation, language_);
}

// A bound that cannot be read is left open.
std::vector<Subscript> Interpreter::shape_of(const std::vector<Reference::Bracket>& sizes) {
  const auto bound = [&](Tokens tokens) -> std::optional<int> {
    const std::optional<Value> value = read(tokens).value;
    if (!value || !(value->estimate >= 0 && value->estimate < 1e6)) return std::nullopt;
    return static_cast<int>(value->estimate);
  };
  const int origin = is(fortran) ? 1 : 0;
  std::vector<Subscript> shape;
  for (const Reference::Bracket& size : sizes) {
    for (const Tokens part : split_at(size.inside, ",")) {
      const std::vector<Tokens> ends = split_at(part, ":");
      shape.push_back({ends.size() > 1 ? bound(ends[0]).value_or(origin) : origin});
      if (const int to = bound(ends.back()).value_or(0); to > 0) shape.back().to = to + origin;
    }
  }
  return shape;
}

void Interpreter::declare(const Target& target, Tokens words, Tokens value) {
  const Reference& name = target.reference;
  Variable& variable = variables_.declare(scope_, name.path());
  if (variable.is_common) return change(variable, name.line, unknown_statement());
  if (const std::optional<Type> type = declared_type(words, target.annotation)) {
    variable.type = type;
  } else if (!variable.type && !has_outside(words, "auto let var") && !words[0].is("dimension") &&
             !(words.size() == 2 && words[0].is("const"))) {
    variable.type = Type::wide;
  }
  variable.is_reference |= has_outside(target.before, "& &&");
  variable.is_constant =
      has_outside(words, "const constexpr parameter let") && !has_outside(words, "mut *");

  std::vector<Reference::Bracket> sizes = name.last().brackets;
  if (is(c) && !sizes.empty() && sizes[0].is_round)  // or it is a prototype
    return construct(variable, scope_, sizes[0].inside, words, name.line);
  if (const std::size_t word = find_outside(words, "dimension");
      sizes.empty() && word < words.size())
    sizes.push_back({true, Cursor{words, word + 1}.pass()});
  if (!sizes.empty()) {
    const Value room =
        converted(zeros(shape_of(sizes), name.line), variable.type.value_or(Type::wide));
    bind(variable, scope_, name.line).value = room;
  }
  if (value.empty()) return;
  Reading reading = read(value);
  if (reading.value && value[0].is("{") &&
      has_spare_braces(*reading.value, name.last().name, words, !sizes.empty()))
    reading.value = Value(reading.value->items[0]);
  // To bind a reference changes nothing.
  const bool is_reference = std::exchange(variable.is_reference, false);
  assign_whole(variable, scope_, name.line, std::move(reading));
  variable.is_reference = is_reference;
}

// Of a constructor, only the shape of a matrix is understood.
void Interpreter::construct(Variable& variable, const Scope* scope, Tokens arguments, Tokens words,
                            std::size_t line) {
  scan_bracket(arguments, '(', {.holders = {&variable}, .name = variable.name()});
  variable.has_room = !arguments.empty();
  if (has_a_decimal(arguments))
    return assign_whole(variable, scope, line, {{}, {}, {line, "its constructor is not followed"}});
  const std::vector<Subscript> shape = shape_of({{true, arguments}});
  if (shape.size() == 2 && shape[0].to && shape[1].to && !has_anywhere(words, "vector"))
    bind(variable, scope, line).value =
        converted(zeros(shape, line), variable.type.value_or(Type::wide));
}

// IMPLICIT REAL*8 (A-H, O-Z). An included file may declare anything.
void Interpreter::follow_implicit(Tokens tokens) {
  if (tokens[0].is("include") || Cursor{tokens}.sees("none", 1)) implicit_types_.clear();
  if (!tokens[0].is("implicit")) return;
  for (const Tokens rule : split_at(tokens.subspan(1), ",")) {
    Tokens letters;
    std::size_t start = 0;
    for (Cursor in{rule}; !in.done(); letters = in.pass()) start = in.at;
    for (const Tokens range : split_at(letters, ",")) {
      if (range.empty() || !range[0].is_name()) continue;
      for (char x = std::max('a', range[0].text[0]); x <= std::min('z', range.back().text[0]); ++x)
        implicit_types_[x] = type_in(rule.first(start), language_).value_or(Type::wide);
    }
  }
}

// Routines share these by their places. That is followed while they are declared alike, and before.
void Interpreter::follow_common(const std::string& block, Tokens names, std::size_t line) {
  std::vector<Variable*> members;
  std::string layout;
  for (const Tokens part : split_at(names, ", /")) {
    if (part.empty()) continue;
    Variable& member = *members.emplace_back(&variables_.declare(scope_, part[0].text));
    const Binding* room = member.seen_from(scope_);
    for (const Token& x : part) layout += x.text;
    const bool has_a_type = member.type || implicit_types_.contains(member.path[0]);
    layout += fmt::format(" {} {},",
                          has_a_type ? static_cast<int>(type_of(member).value_or(Type::wide)) : -1,
                          room != nullptr && room->value ? room->value->bytes() : 0);
  }
  const auto& [first_layout, first] = commons_.try_emplace(block, layout, members).first->second;
  for (Variable* member : members) {
    member->is_common = true;
    variables_.make_member(*member);
  }
  if (layout == first_layout && !has_outside(names, "/")) return;
  members.insert(members.end(), first.begin(), first.end());
  for (Variable* member : members) change(*member, line, unknown_statement());
}

// What an assignment converts its value to.
std::optional<Type> Interpreter::type_of(const Variable& variable) const {
  if (variable.type || !is(c, fortran)) return variable.type;
  if (Cursor{statement_}.sees("define let var const") || has_outside(statement_, "auto :="))
    return std::nullopt;
  const auto implicit = implicit_types_.find(variable.path[0]);
  return is(fortran) && (!variable.is_member || variable.is_common) &&
                 implicit != implicit_types_.end()
             ? implicit->second
             : Type::wide;
}

}  // namespace clausius::detail::pasted
