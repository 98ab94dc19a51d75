// Tells what kind of statement it is, and what it declares or assigns.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/interpreter.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Kind = Scope::Kind;

// Such as #define RCONST(x) ((real) x##L).
bool only_wraps(Tokens body) {
  return std::ranges::all_of(body, [](const Token& x) { return x.is_name() || x.is("( ) #"); }) &&
         type_in(body, c).value_or(Value::Type::wide) == Value::Type::wide;
}

// Of Fortran's names that nothing declares.
std::map<char, Value::Type> default_types() {
  std::map<char, Value::Type> types;
  for (char letter = 'i'; letter <= 'n'; ++letter) types[letter] = Value::Type::integer;
  return types;
}

bool may_change_any_name(Tokens tokens) {
  const Cursor in{tokens};
  const bool sets_by_name = in.sees("setattr") && (!in.sees("self", 2) || in.peek(4).quoted);
  return in.sees("exec eval evalin load run globals locals") || sets_by_name ||
         (in.sees("@") && in.sees("eval", 1)) || (in.sees("from") && tokens.back().is("*"));
}

}  // namespace

Interpreter::Interpreter(Outline& outline, const Source& source, Variables& variables)
    : outline_(outline),
      language_(source.language),
      extension_(source.extension),
      variables_(variables),
      implicit_types_(default_types()) {
  for (const Scope& scope : outline.scopes) {
    if (scope.kind != Kind::function) continue;
    functions_.emplace(among(scope.name, "__init__") ? scope.parent->name : scope.name, &scope);
    for (const std::vector<std::string>& names : scope.parameters) {
      for (const std::string& name : names)
        variables.declare(&scope, name).is_reference = is(fortran);
    }
  }
}

Scope* Interpreter::add_scope(Kind kind, std::string name, const Scope* parent) {
  return &outline_.scopes.emplace_back(Scope{kind, std::move(name), parent});
}

void Interpreter::run(const Statement& statement) {
  Tokens tokens = statement_ = statement.tokens;
  scope_ = record_ = statement.scope;
  is_heading_ = statement.is_heading;
  last_list_ = {};
  ++time_;
  // A type that is a parameter is taken for a wide one.
  for (Cursor in{tokens}; !in.done(); in.next()) {
    if (in.sees("typename") && in.sees(", > =", 2))
      type_names_.emplace(in.peek(1).text, Value::Type::wide);
    if (is(julia) && in.peek().is_name() && in.sees("::", 1) && in.sees("Type", 2))
      type_names_.emplace(in.peek().text, Value::Type::wide);
    if (in.sees("Type") && in.sees("{", 1) && in.sees("}", 3))
      type_names_.emplace(in.peek(2).text, Value::Type::wide);
  }
  if (is_text(language_) && tokens.size() > 1 && tokens.back().is(". `"))
    tokens = tokens.first(tokens.size() - 1);
  if (!statement.is_heading) {
    if (!follow_keyword(tokens)) clauses(tokens);
  } else if (scope_->kind == Kind::function) {
    if (scope_->parent->parent == nullptr) implicit_types_ = default_types();
    for (const std::vector<std::string>& names : scope_->parameters) {
      for (const std::string& name : names)
        variables_.declare(scope_, name).is_reference |= has_anywhere(tokens, "&");
    }
    for (const Token& x : tokens) {
      Variable* known = is(matlab) && x.is_name() ? &variables_.declare(scope_, x.text)
                                                  : variables_.find(scope_, {{{x.text}}}, 1);
      if (known != nullptr && known->home == scope_) known->is_parameter = true;
    }
    const std::size_t colon = find_outside(tokens, ":");
    const bool initialises =
        is(c) && colon > 0 && colon < tokens.size() && tokens[colon - 1].is(") noexcept");
    const std::size_t start =
        is(c) && has_outside(tokens, "::") ? std::min(find_outside(tokens, "("), colon) : 0;
    scan((initialises ? tokens.first(colon) : tokens).subspan(start), {.name = scope_->name});
    if (initialises) initialise_members(tokens.subspan(colon + 1));
    Variable* hidden = variables_.find(scope_->parent, {{{scope_->name}}}, 1);
    if (is(python) && hidden != nullptr && hidden->home == scope_->parent)
      change(*hidden, tokens[0].line, unknown_statement());
  } else if (has_outside(tokens, assignment_signs) && !tokens[0].is("for")) {
    scan(tokens, unknown_statement());
  } else {
    scan(tokens, {});
  }
  if (variables_.bindings.size() > limits::entries || work_.is_exhausted())
    throw Doubt{tokens[0].line, "the file has too many formulas, or too long ones"};
}

bool Interpreter::follow_keyword(Tokens tokens) {
  Cursor in{tokens};
  if (in.sees("= :=", 1)) return false;
  const std::size_t arrow = find_outside(tokens, "=> =");
  if (in.sees("define") && in.peek(1).is_name()) {
    define_macro(tokens.subspan(1));
  } else if (is(c) && in.sees("public private protected static") &&
             in.sees("=>", static_cast<int>(arrow))) {
    const Token& getter =
        tokens[arrow - (in.sees("(", static_cast<int>(arrow) - 2) ? 3 : 1)];  // of C#
    assign_whole(variables_.declare(scope_, getter.text), scope_, getter.line,
                 read(tokens.subspan(arrow + 1)));
  } else if (in.take("return")) {
    const Scope* function = scope_->nearest(Kind::function);
    if (function->parent == nullptr) return true;
    Variable& result = variables_.declare(function->parent, function->name);
    Reading reading = read(in.rest());
    const bool is_typed_here =
        reading.value && reading.value->is_list() &&
        std::ranges::none_of(reading.inputs, [](auto& x) { return x.second->value->is_list(); });
    if (is_typed_here && scope_ == function) {
      assign_whole(result, function->parent, tokens[0].line, std::move(reading));
    } else {
      scan_bracket(in.rest(), '(', {.holders = {&result}});
    }
  } else if (in.sees("assert test show print write printf format delete", in.sees("@") ? 1 : 0) ||
             has_outside(tokens, "cout cerr endl")) {
    scan(tokens.subspan(1), {});
  } else if (is(c) && in.sees("typedef using")) {
    if (const auto type = type_in(tokens.subspan(in.sees("using") ? 2 : 0), c))
      type_names_[in.sees("using") ? in.peek(1).text : tokens.back().text] = *type;
  } else if (is(fortran) && in.sees("implicit use include save public private intent")) {
    follow_implicit(tokens);
  } else if (is(fortran) && in.sees("common") && in.sees("/", 1) && in.sees("/", 3)) {
    follow_common(tokens[2].text, tokens.subspan(4), tokens[0].line);
  } else if (is(fortran) && in.sees("data") && !has_outside(tokens, "=")) {
    follow_data(tokens.subspan(1));
  } else if (is(fortran) && in.take("parameter")) {
    for (const Tokens part : split_at(in.pass(), ",")) {
      clauses(part);
      if (!part.empty()) variables_.declare(scope_, part[0].text).is_constant = true;
    }
  } else if (is(python) && in.sees("from") && !has_anywhere(tokens, "as *")) {
    for (const Token& name : tokens) {  // a name that is new here may be a known function's
      if (Variable* known = variables_.find(scope_, {{{name.text}}}, 1))
        change(*known, name.line, unknown_statement());
    }
  } else if (!is_text(language_) && may_change_any_name(tokens)) {
    for (std::size_t i = 0, count = variables_.bindings.size(); i < count; ++i) {
      const Variable& known = *variables_.bindings[i].variable;
      if (variables_.bindings[i].value)
        change(variables_.declare(known.home, known.path), tokens[0].line, unknown_statement());
    }
  } else {
    return false;
  }
  return true;
}

void Interpreter::define_macro(Tokens tokens) {
  Cursor in{tokens, 1};
  if (in.sees("(") && !in.peek().spaced) {
    Scope& macro = outline_.scopes.emplace_back(scope_headed(tokens.first(in.peek().span + 2), c));
    macro.parent = scope_;
    in.pass();
    if (only_wraps(in.rest())) return;
    if (!macros_.emplace(macro.name, tokens.subspan(1)).second) macros_[macro.name] = {};
    functions_.emplace(macro.name, scope_ = record_ = &macro);
    for (const std::vector<std::string>& names : macro.parameters) {
      for (const std::string& name : names) variables_.declare(&macro, name).is_reference = true;
    }
    for (const Tokens part : split_at(in.rest(), ";")) clauses(part);
  } else if (const auto type = type_in(in.rest(), c); type && in.rest().size() == 1) {
    type_names_[tokens[0].text] = *type;
  } else if (!in.done() &&
             !(in.rest().size() == 1 && in.peek().is_name() && !read(in.rest()).value)) {
    Variable& macro = variables_.declare(scope_->nearest(Kind::file), tokens[0].text);
    Reading reading = read(in.rest());
    if (!macro.bindings.empty())
      reading = {in.rest(), {}, {tokens[0].line, "the macro is defined twice"}};
    assign_whole(macro, scope_, tokens[0].line, std::move(reading));
    macro.is_constant = macro.is_macro = true;
    in.take("+ -");
    macro.is_loose = has_outside(in.rest(), "+ - * /");
  }
}

// With the bodies of macros in the place of their calls.
std::vector<Token> Interpreter::expanded(Tokens tokens, std::size_t depth) {
  std::vector<Token> result;
  for (Cursor in{tokens}; !in.done();) {
    const Token& token = in.next();
    const auto macro = macros_.find(token.text);
    if (macro == macros_.end() || macro->second.empty() || !in.sees("(")) {
      result.push_back(token);
      continue;
    }
    Cursor body{macro->second};
    const std::vector<Tokens> names = split_at(body.pass(), ",");
    const std::vector<Tokens> arguments = split_at(in.pass(), ",");
    if (names.size() != arguments.size() || depth > deepest_nesting)
      throw Doubt{token.line, quote(token.text) + " cannot be expanded"};
    std::vector<Token> text;
    for (Token word : body.rest()) {
      word.line = token.line;
      const auto name =
          std::ranges::find_if(names, [&](Tokens x) { return Cursor{x}.sees(word.text); });
      std::ranges::copy(name != names.end() ? arguments[name - names.begin()] : Tokens(&word, 1),
                        std::back_inserter(text));
    }
    Evaluator{language_, work_}.charge(text.size() * sizeof(Token), token.line);
    pair_brackets(text);
    std::ranges::move(expanded(text, depth + 1), std::back_inserter(result));
  }
  pair_brackets(result);
  return result;
}

void Interpreter::clauses(Tokens tokens) {
  if (const std::vector<Tokens> sides = split_at(tokens, "= :=");
      extension_ == "go" && sides.size() == 2 && has_outside(sides[0], ","))
    return assign_several(sides[0].subspan(sides[0][0].is("const var") ? 1 : 0), sides[1], true);
  std::optional<Tokens> declaration;
  while (!tokens.empty()) {
    std::size_t end = find_outside(tokens, "= := += -= *= /=");
    end = is(c, fortran) ? end + find_outside(tokens.subspan(end), ",") : tokens.size();
    clause(tokens.first(end), declaration);
    tokens = tokens.subspan(std::min(end + 1, tokens.size()));
  }
}

void Interpreter::clause(Tokens tokens, std::optional<Tokens>& declaration) {
  const char* signs = is(plain) ? "= := <-" : is(fortran) ? "= =>" : "= :=";
  std::vector<Tokens> sides = split_at(tokens, signs);
  if (is(plain) && sides.size() == 1 && Cursor{tokens}.sees(":", 1))
    sides = {tokens.first(1), tokens.subspan(2)};
  const Tokens value = sides.size() > 1 ? sides.back() : Tokens{};
  if (!declaration && declares(sides[0])) declaration = sides[0];
  if (declaration && sides.size() <= 2) return declare_all(sides[0], *declaration, value);
  if (const std::size_t sign = find_outside(tokens, "+= -= *= /= .="); sign < sides[0].size()) {
    const std::optional<Target> target = target_in(tokens.first(sign));
    if (target && target->before.empty())
      return assign(target->reference, tokens.subspan(sign + 1), tokens[sign].text[0]);
    sides = {tokens.first(sign), tokens.subspan(sign + 1)};
  }
  if (sides.size() == 1) {
    const std::optional<Target> target = target_in(tokens);
    if (target && !target->annotation.empty() && target->before.empty()) return;  // a field's type
    if (follow_filling(tokens)) return;
    const bool is_prose = is_text(language_) &&
                          !(tokens.size() > 2 && tokens[1].span > 0 && tokens.back().is_number());
    return scan(tokens, is_prose ? Use{.is_discarded = true} : unknown_statement());
  }
  for (std::size_t i = 0; i + 1 < sides.size(); ++i) {
    const std::optional<Target> target = target_in(sides[i]);
    const bool is_plain = !has_outside(tokens, "+= -= *= /= .= =>") && (!declaration || i > 0);
    const bool fills_a_pointer = is(c) && target && target->before.size() == 1 &&
                                 target->before[0].is("*") && Cursor{value}.sees("{");
    if (target && is_plain && (fills_a_pointer || is_plain_prefix(target->before)) &&
        (!is(c) || target->annotation.empty())) {
      // After b = c = [], the two are one list.
      const bool is_alias =
          i > 0 && is(python, julia) && read(sides[0]).value.value_or(blank()).is_list();
      assign(target->reference, is_alias ? sides[0] : sides.back());
    } else {
      assign_several(sides[i], sides.back(), is_plain && sides.size() == 2);
    }
  }
}

std::optional<Interpreter::Target> Interpreter::target_in(Tokens side) const {
  const bool may_be_annotated = is(c, python, julia) || Cursor{side}.sees("const let var");
  const std::size_t mark =
      may_be_annotated ? find_outside(side, is(julia) ? "::" : ":") : side.size();
  Cursor in{side.first(mark)};
  // A structure that fills itself, by (*this)[0] = ..., is an array of its own name.
  if (in.sees("(") && in.sees("*", 1) && in.sees("this", 2) && in.sees(")", 3)) {
    Reference itself{{{"this"}}, in.peek().line};
    in.pass();
    read_links(in, language_, itself);
    return in.done() ? std::optional(Target{{}, itself, {}}) : std::nullopt;
  }
  while (!in.done()) {
    const std::size_t start = in.at;
    if (!in.peek().is_name()) {
      in.pass();
    } else if (is(c) && in.sees("(", 1) && in.sees("* &", 2)) {
      return std::nullopt;  // as in double (*p)[4]
    } else if (Reference reference = read_reference(in, language_); in.done()) {
      return Target{side.first(start), std::move(reference), side.subspan(mark)};
    }
  }
  return std::nullopt;
}

bool Interpreter::is_plain_prefix(Tokens before) const {
  if (before.empty()) return true;
  const Token& last = before.back();
  if (!is_text(language_)) return before.size() == 1 && last.is("const local persistent");
  const bool is_word = last.is_name() && !last.text.starts_with('\\');
  return is_word || last.is(": ` }") ||
         (is(plain) && before.size() == 1 && last.is("- *") && before.data()[1].spaced);
}

// a, b = 1, 2 is followed. Any other left side leaves all its names in doubt.
void Interpreter::assign_several(Tokens side, Tokens value, bool is_plain) {
  if (is(julia) && Cursor{side}.sees("const")) side = side.subspan(1);
  if (side.size() > 1 && side[0].span + 1 == side.size()) side = Cursor{side}.pass();
  const std::vector<Tokens> names = split_at(side, ",");
  if (names.size() > 1 && value.size() > 1 && value[0].span + 1 == value.size() &&
      has_outside(Cursor{value}.pass(), ","))
    value = Cursor{value}.pass();
  const std::vector<Tokens> values = split_at(value, ",");
  std::vector<Variable*> targets;
  std::vector<Variable*> holders;
  const std::size_t line = statement_[0].line;
  std::vector<Reading> readings;
  for (const Tokens name : names) {
    if (name.size() != 1 || !name[0].is_name()) {
      Use left = unknown_statement();
      left.change = "the left side of this assignment is not understood";
      scan(name, left);
      for (const Token& word : name) {
        if (word.is_name())
          holders.push_back(&variables_.resolve(scope_, {{{word.text}}}, 1, false));
      }
      is_plain = false;
      continue;
    }
    targets.push_back(&variables_.resolve(scope_, {{{name[0].text}}}, 1, true));
    targets.back()->is_reference |= has_outside(statement_, "=>");
  }
  readings.reserve(targets.size());
  is_plain = is_plain && (is(python, julia) || extension_ == "go") && names.size() == values.size();
  for (std::size_t i = 0; i < targets.size(); ++i) {
    readings.push_back(is_plain ? read(values[i])
                                : Reading{{}, {}, {line, "several names are assigned at once"}});
  }
  holders.insert(holders.end(), targets.begin(), targets.end());
  if (!is_plain)
    scan(value,
         {.holders = holders, .name = names.size() == 1 && !side.empty() ? side.back().text : ""});
  for (std::size_t i = 0; i < targets.size(); ++i)
    assign_whole(*targets[i], scope_, line, std::move(readings[i]));
}

Variables variables_of(Outline& outline, const Source& source) {
  Variables variables(source.language);
  Interpreter interpreter(outline, source, variables);
  for (const Statement& statement : outline.statements) interpreter.run(statement);
  interpreter.unpack_lists();
  return variables;
}

}  // namespace clausius::detail::pasted
