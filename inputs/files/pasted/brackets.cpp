// What brackets hold besides uses of names: fields, and lists that have no name.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/interpreter.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Kind = Scope::Kind;

std::string place_among(std::size_t position, std::size_t count) {
  return fmt::format("#{} of {}", position + 1, count);
}

}  // namespace

bool spells_a_matrix(Tokens tokens) {
  const Tokens list = tokens.first(std::min(tokens[0].span + 1, tokens.size()));
  const auto is_an_entry = [&](const Token& x) {  // and no subscript
    return x.is_number() && &x > list.data() &&
           !(&x > list.data() + 1 && (&x)[-1].is("[") && (&x)[-2].is_name());
  };
  if (std::ranges::none_of(list, is_an_entry)) return false;
  const Tokens inside = Cursor{list}.pass();
  if (list[0].is("[") && has_outside(inside, "; \n") && !has_outside(inside, ","))
    return inside.size() > 4;
  std::vector<Tokens> rows = split_at(inside, ",");
  if (rows.back().empty()) rows.pop_back();
  const auto is_row = [](Tokens row) { return row.size() > 1 && row[0].span + 1 == row.size(); };
  return rows.size() > 1 && std::ranges::all_of(rows, is_row) &&
         split_at(Cursor{rows.back()}.pass(), ",").size() + 1 >= rows.size();
}

// Returns whether it could be read. `is_whole` if nothing more is done to it where it stands.
bool Interpreter::keep_nameless_list(Tokens tokens, const Use& use, bool is_whole) {
  const bool may_be_a_list = has_anywhere(tokens, "[ { zeros ones fill") ||
                             (is(python, julia) && has_anywhere(tokens, ","));
  if (use.is_evaluated || !may_be_a_list ||
      std::exchange(last_list_, {tokens.data(), tokens.size()}) ==
          std::pair(tokens.data(), tokens.size()))
    return false;
  Reading list = read(tokens);
  const auto is_array = [](const auto& input) { return input.second->value->is_list(); };
  const bool is_matrix = list.value
                             ? list.value->is_matrix()
                             : tokens[0].span + 1 == tokens.size() && spells_a_matrix(tokens);
  const bool spells_a_vector = tokens[0].span + 1 == tokens.size() &&
                               has_outside(Cursor{tokens}.pass(), ",") &&
                               std::ranges::any_of(tokens, is_of_a_fraction);
  if (list.value ? !list.value->is_list() || std::ranges::any_of(list.inputs, is_array)
                 : !is_matrix && !spells_a_vector)
    return false;
  Binding& nameless = bind(variables_.declare(add_scope(Kind::record, use.name, record_), ""),
                           scope_, tokens[0].line);
  nameless.value = is_whole ? list.value : std::nullopt;
  nameless.doubt =
      list.value ? Doubt{tokens[0].line, "what is done to this list is not followed"} : list.doubt;
  nameless.is_numeric = !nameless.value && is_matrix;
  for (const auto& [variable, input] : list.inputs) nameless.inputs.insert(input);
  nameless.label = use.name;
  nameless.place = place_;
  if (bracket_ != nullptr) nameless.brackets.insert(bracket_);
  nameless.is_assigned = true;
  return list.value.has_value();
}

// Its parts are fields, or else expressions that `use` applies to.
void Interpreter::scan_bracket(Tokens inside, char open, const Use& use,
                               const Reference::Link* call) {
  const std::vector<Tokens> parts = split_at(inside, ", ;");
  const bool has_keywords = open == '{' || (!is(c) && (call != nullptr || parts.size() > 1));
  const bool has_pairs = is(matlab) && call != nullptr && call->name == "struct";
  // As in RK(f([...]), b).
  const bool is_wrapped =
      call != nullptr &&
      (among(call->name, "reshape transpose permutedims") ||
       (parts.size() == 1 && bracket_ != nullptr && !names_a_constructor(lower_case(call->name))));
  const auto outer = std::pair(bracket_, place_);
  if (parts.size() > 1 && !is_wrapped) bracket_ = inside.data();
  Scope* record = nullptr;
  for (std::size_t position = 0; position < parts.size(); ++position) {
    Cursor in{parts[position]};
    in.take(".");
    const Token& key = in.next();
    bool is_field = (key.is_name() || key.quoted) &&
                    ((has_keywords && in.take("= =>")) || (open == '{' && in.take(":")));
    if (has_pairs && position + 1 < parts.size()) {
      is_field = true;
      in = {parts[++position]};
    }
    Use argument = use;
    if (call != nullptr) hand_over(argument, *call, position, is_field ? key.text : "");
    if (!is_wrapped)
      place_ = (call != nullptr ? call->name : "") + place_among(position, parts.size());
    if (!is_field) {
      if (parts[position].empty() || !keep_nameless_list(parts[position], argument, !is_wrapped))
        scan_part(parts[position], argument);
    } else if (key.text == "out") {
      scan(in.rest(), unknown_statement());
    } else {
      if (record == nullptr)
        record = add_scope(Kind::record,
                           use.name.empty() && call != nullptr ? call->name : use.name, record_);
      assign_field(*record, key, in.rest(), argument).brackets.insert(inside.data());
    }
  }
  std::tie(bracket_, place_) = outer;
}

Binding& Interpreter::assign_field(Scope& record, const Token& key, Tokens value, Use use) {
  if (key.text == "name" && Cursor{value}.peek().quoted) record.name = value[0].text;
  const Scope* const outer = std::exchange(record_, &record);
  const Token* const bracket = std::exchange(bracket_, nullptr);
  Reading reading = read(value);
  use.is_evaluated = true;
  if (!reading.inputs.empty() && reading.value) scan(value, use);
  Variable& field = variables_.declare(&record, key.text);
  assign_whole(field, &record, key.line, std::move(reading));
  record_ = outer;
  bracket_ = bracket;
  return *field.bindings.back();
}

// An assignment in brackets may or may not run.
void Interpreter::scan_part(Tokens part, const Use& use) {
  const bool is_in_loop_heading = Cursor{statement_}.sees("for");
  const std::size_t colon = find_outside(part, ":");
  if (has_outside(part, assignment_signs) && !has_outside(part, "for lambda")) {
    const Scope* const whole = scope_;
    if (scope_->kind != Kind::branch || !is_in_loop_heading)
      scope_ = add_scope(Kind::branch, "", scope_);
    clauses(part);
    scope_ = whole;
  } else if (is(c) && is_in_loop_heading && colon > 0 && colon < part.size()) {
    Variable& each = variables_.declare(scope_, part[colon - 1].text);
    each.is_reference = has_outside(part, "& &&");
    scan(part.subspan(colon), {.holders = {&each}});
  } else {
    scan(part, use);
  }
}

// The items of a list that holds a matrix and more, such as (A, b), have no names either.
void Interpreter::unpack_lists() {
  const auto is_flat = [](const Value& x) {
    return x.is_list() && std::ranges::none_of(x.items, &Value::is_list);
  };
  for (std::size_t i = 0; i < variables_.bindings.size(); ++i) {
    const Binding& whole = variables_.bindings[i];
    if (!whole.value || !whole.value->is_list() || is_flat(*whole.value) || whole.amends ||
        std::ranges::all_of(whole.value->items, is_flat))
      continue;
    for (const Value& item : whole.value->items) {
      if (!item.is_list() || item.is_shared) continue;
      Evaluator{language_, work_}.charge(item.bytes(), whole.line);
      Binding& part = bind(variables_.declare(add_scope(Kind::record, "", whole.scope), ""),
                           whole.scope, std::max(item.line, whole.line));
      part.value = item;
      part.whole = &whole;
      part.label = whole.variable->path.empty() ? whole.label : whole.variable->name();
      part.place = place_among(&item - whole.value->items.data(), whole.value->items.size());
      part.brackets = {&whole};
      part.is_assigned = true;
    }
  }
}

}  // namespace clausius::detail::pasted
