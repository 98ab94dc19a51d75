// Gives variables their values, as the language would.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/interpreter.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Kind = Scope::Kind;
using Type = Value::Type;

// Room for entries, or a place held for them.
bool allocates(Tokens value) {
  bool is_room = false;
  for (Cursor in{value}; !in.done(); in.pass()) {
    const std::string word = lower_case(in.peek().text);
    is_room = is_room || word.find("alloc") != word.npos ||
              among(word, "zero new make none notimplemented nothing null nullptr");
  }
  return is_room && !has_outside(value, "{ + - if or ?");
}

// After a few wrappers.
bool holds_rows(Tokens value) {
  for (std::size_t i = 0; i < std::min<std::size_t>(value.size(), 12) && !value[i].is(", = =>");
       ++i) {
    if (value[i].is("[ {") && spells_a_matrix(value.subspan(i))) return true;
  }
  return false;
}

bool holds_fractions(Tokens value) {
  const bool is_a_record = Cursor{value}.sees("{") && Cursor{value}.peek(1).quoted;
  return !is_a_record && has_anywhere(value, "[ {") &&
         std::ranges::count_if(value, is_of_a_fraction) +
                 std::ranges::count_if(value, &Token::is_number) / 4 >
             1;
}

// T = Float64, or T = eltype(y).
bool names_a_type(Tokens value) {
  if (value.size() == 1) return value[0].text.size() > 3 && type_in(value, julia);
  return Cursor{value}.sees("eltype typeof promote_type");
}

bool is_a_matrix(const Binding& x) { return x.value && x.value->is_matrix(); }

// In one bracket.
bool have_a_matrix_and_more(const auto& pieces) {
  std::map<std::set<const void*>, std::pair<int, bool>> brackets;
  for (const Binding& x : pieces) {
    if (x.brackets.empty() || !(x.is_numeric || (x.value && x.value->is_list()))) continue;
    auto& [arrays, has_a_matrix] = brackets[x.brackets];
    has_a_matrix = has_a_matrix || x.is_numeric || is_a_matrix(x);
    if (++arrays > 1 && has_a_matrix) return true;
  }
  return false;
}

void set_bounds(Value& value, const Value& room) {
  if (!value.is_list() || !room.is_list()) return;
  value.first = room.first;
  for (Value& item : value.items) {
    if (room.is_matrix()) set_bounds(item, room.items[0]);
  }
}

// C fills what is not given with zeros, and a matrix that is given flat row after row.
void fit_into(Value& list, const Value& room) {
  if (!list.is_list() || room.has_numbers()) return;
  if (room.is_matrix() && room.items[0].is_sized && !list.is_matrix() && list.has_numbers()) {
    const std::size_t length = room.items[0].items.size();
    list.items.resize((list.items.size() + length - 1) / length * length, blank());
    list = in_rows(list, length);
  }
  if (list.items.size() < room.items.size())
    list.items.resize(room.items.size(), list.is_matrix() ? Value{} : blank());
}

// Zeros that entries then replace were only room for them.
void make_blank(Value& value) {
  value.line = 0;
  std::ranges::for_each(value.items, make_blank);
}

}  // namespace

Evaluator Interpreter::evaluator_for(Reading& reading) {
  const auto look_up = [this, &reading](const Reference& reference,
                                        std::size_t count) -> const Value* {
    const std::string path = reference.path(count);
    const auto refuse = [&](const std::string& why) {
      throw Doubt{reference.line, quote(path) + why};
    };
    Variable* variable =
        type_names_.contains(path) ? nullptr : variables_.find(scope_, reference, count);
    if (variable == nullptr || variable->bindings.empty()) {
      if (count == 1 && functions_.contains(path))
        refuse(" is a function of this file, and is not followed");
      return nullptr;
    }
    const Binding& last = *variable->bindings.back();
    if (!last.value && variable->bindings.size() < 100 &&
        std::ranges::all_of(variable->bindings,
                            [](auto* x) { return !x->is_assigned && x->spared_rank >= 0; }))
      return nullptr;  // such as pi, which was only handed to a function
    if (!last.value && count < reference.links.size() && !last.is_numeric)
      return nullptr;  // a module
    if (!last.value || !last.scope->holds(scope_))
      refuse(" has no certain value after line " +
             std::to_string(std::max(last.line, last.change_line)));
    // After #define G 1.0/3, 1/G is not 3.
    if (variable->is_loose && has_anywhere(expanded(reading.tokens), "+ - * /"))
      refuse(" is a macro without brackets");
    reading.inputs.emplace_back(variable, &last);
    return &*last.value;
  };
  return {language_, work_, look_up, &type_names_};
}

Interpreter::Reading Interpreter::read(Tokens tokens) {
  Reading reading{tokens};
  try {
    const Evaluator evaluator = evaluator_for(reading);
    std::vector<Token> text;
    if (!macros_.empty()) tokens = text = expanded(tokens);
    reading.value = is(python, julia) && has_outside(tokens, ",")
                        ? evaluator.list_of(tokens, ')', tokens[0].line)
                        : evaluator.value_of(tokens);
  } catch (const Doubt& doubt) {
    work_.bytes += 256;  // an exception is slow
    reading.doubt = {doubt.line > 0 ? doubt.line : statement_.back().line, doubt.cause};
  }
  return reading;
}

Binding& Interpreter::bind(Variable& variable, const Scope* scope, std::size_t line) {
  Binding& binding = variables_.bindings.emplace_back(Binding{&variable, scope, line, time_});
  variable.bindings.push_back(&binding);
  return binding;
}

Binding& Interpreter::amend(Variable& variable, const Scope* scope, std::size_t line) {
  work_.bytes += variable.bindings.size();
  Binding* binding = variable.seen_from(scope);
  if (binding == nullptr) {
    binding = &bind(variable, scope, line);
    binding->value = Value{.type = variable.type.value_or(Type::wide),
                           .first = Evaluator{language_, work_}.origin()};
  } else if (const Binding* outer = binding; outer->scope != scope) {
    binding = &bind(variable, scope, line);
    binding->value = outer->value;
    binding->doubt = outer->doubt;
    binding->inputs = outer->inputs;
    binding->amends = outer->value && !outer->value->is_zero();
    work_.bytes += outer->value ? outer->value->bytes() : 0;
  }
  binding->change_time = time_;
  binding->change_line = line;
  return *binding;
}

void Interpreter::assign(const Reference& target, Tokens value, char operation) {
  const Scope* type = scope_->nearest(Kind::type);
  if (target.links.size() == 1 && target.last().name == "this" && scope_->parent == type &&
      type->parent != nullptr)
    return assign_entries(variables_.declare(type->parent, type->name), type->parent, target, value,
                          operation);
  // In A.T[0] = x, it is A that changes.
  for (std::size_t count = 1; count < target.links.size(); ++count) {
    Variable* owner = variables_.find(scope_, target, count);
    if (const Binding* known = owner != nullptr ? owner->seen_from(scope_) : nullptr;
        known != nullptr && known->value && known->value->has_numbers())
      change(*owner, target.line, unknown_statement());
  }
  const bool is_whole = std::ranges::all_of(target.last().brackets,
                                            [&](auto& x) { return is(c) && x.inside.empty(); });
  Variable& variable =
      variables_.resolve(scope_, target, target.links.size(), is_whole && operation == 0);
  if (is(julia) && is_whole && names_a_type(value))
    type_names_.emplace(target.path(), type_in(value.first(1), julia).value_or(Type::wide));
  if (is_whole && operation == 0) return assign_whole(variable, scope_, target.line, read(value));
  assign_entries(variable, scope_, target, value, operation);
}

void Interpreter::assign_whole(Variable& variable, const Scope* scope, std::size_t line,
                               Reading reading) {
  Binding* before = variable.seen_from(scope);
  const Value* room =
      before != nullptr && before->value && before->value->is_list() ? &*before->value : nullptr;
  std::optional<Value>& value = reading.value;
  try {
    if (!value && allocates(reading.tokens))
      value = Value{.first = Evaluator{language_, work_}.origin()};
    if (const std::optional<Type> type = type_of(variable); value && type)
      value = converted(*std::move(value), *type);
    if (value && room != nullptr && is(fortran) && !value->is_list()) {
      if (!value->is_zero()) throw Doubt{line, "one number fills the array"};
      if (room->is_zero()) return;
    }
  } catch (const Doubt& doubt) {
    value.reset();
    reading.doubt = doubt;
  }
  if (value && room != nullptr && is(fortran)) set_bounds(*value, *room);
  if (value && room != nullptr && is(c)) fit_into(*value, *room);
  // A = map(T, A) changes it, and makes no second one.
  const bool is_from_itself =
      before != nullptr && before->scope == scope &&
      std::ranges::count(reading.inputs, before, [](auto& x) { return x.second; }) > 0;
  Binding& binding = is_from_itself ? *before : bind(variable, scope, line);
  if (is_from_itself && !value && before->value) {
    binding.is_numeric = before->value->is_list() && before->value->has_numbers();
    binding.is_spelt_in_rows = binding.is_numeric && before->value->is_matrix();
  }
  binding.value = value;
  binding.doubt = reading.doubt;
  if (variable.is_reference) binding.change_time = time_;
  follow(reading, variable, binding, true);
}

void Interpreter::assign_entries(Variable& variable, const Scope* scope, const Reference& target,
                                 Tokens value, char operation) {
  Reading reading = read(value);
  const Binding* before = variable.seen_from(scope);
  const bool is_empty = before == nullptr || (before->value && before->value->is_zero());
  std::vector<Subscript> place;
  try {
    for (const Reference::Bracket& bracket : target.last().brackets) {
      if (!place.empty() && place.back().is_slice)
        throw Doubt{target.line, "a slice is assigned to by a subscript"};
      std::ranges::copy(evaluator_for(reading).subscripts_in(bracket.inside),
                        std::back_inserter(place));
    }
  } catch (const Doubt& doubt) {
    const bool is_room = reading.value ? reading.value->is_zero() : allocates(value);
    const bool is_own =
        !variable.is_reference &&
        std::ranges::all_of(variable.sources, [](auto* x) { return x->bindings.empty(); });
    if (is_empty && is_room && is_own) return;  // zeros over zeros
    reading.value.reset();
    reading.doubt = {target.line, "its subscripts are not plain numbers"};
  }
  Binding& binding = amend(variable, scope, target.line);
  binding.is_numeric = binding.is_numeric || (!place.empty() && reading.value);
  try {
    if (!reading.value) throw Doubt{reading.doubt};
    if (binding.value) put(binding, place, *reading.value, operation);
  } catch (const Doubt& doubt) {
    if (binding.value) binding.doubt = doubt;
    binding.value.reset();
  }
  follow(reading, variable, binding, !place.empty() && !place.back().is_slice);
}

void Interpreter::put(Binding& binding, std::vector<Subscript> place, Value value, char operation) {
  Value& array = *binding.value;
  const std::size_t line = binding.change_line;
  if (operation == '.') {
    place.resize(std::max<std::size_t>(place.size(), 1), {.is_slice = true});
  } else if (operation != 0) {
    value = Evaluator{language_, work_}.combine(selected(array, place, line), operation,
                                                std::move(value));
    if (place.empty()) {
      const Type type = array.is_list() || is(c, fortran) ? array.type : value.type;
      array = converted(std::move(value), type);
      return;
    }
  }
  if (array.is_zero()) make_blank(array);
  work_.bytes += value.bytes() + (place.size() * 100 * sizeof(Value) >> 4);
  for (const Value& replaced : store(array, place, value, line)) {
    const bool is_copied = std::ranges::any_of(
        binding.inputs, [&](auto* x) { return x != &binding && x->value && x->value->is_list(); });
    if (operation != 0 || is_copied) continue;
    // One is a slip, which the compiler follows too. More may be a second table.
    const std::string cause = "an entry of " + quote(binding.variable->path) +
                              " has another value in line " + std::to_string(replaced.line);
    if (is_text(language_) || !binding.warnings.empty())
      throw Doubt{line, cause + ": if these are two tables, part them"};
    binding.warnings.push_back({line, cause + "; the later one is taken"});
  }
}

// Notes what the value was made of. One that could not be read may do anything with its names.
void Interpreter::follow(const Reading& reading, Variable& target, Binding& binding,
                         bool may_share) {
  binding.is_assigned = true;
  const auto shares = [](const auto& self, const Value& x) -> bool {
    return x.is_shared ||
           std::ranges::any_of(x.items, [&](auto& item) { return self(self, item); });
  };
  if (!reading.value || reading.doubt.line > 0) {
    binding.is_spelt_in_rows = binding.is_spelt_in_rows || holds_rows(reading.tokens);
    binding.is_numeric =
        binding.is_numeric || binding.is_spelt_in_rows || holds_fractions(reading.tokens);
    const std::ptrdiff_t known = std::ssize(variables_.bindings);
    scan(reading.tokens, {.holders = {&target}, .name = target.name()});
    // What only holds a table is none: its parts are seen one by one.
    const auto pieces =
        std::ranges::subrange(variables_.bindings.begin() + known, variables_.bindings.end());
    if (have_a_matrix_and_more(pieces)) binding.is_numeric = binding.is_spelt_in_rows = false;
    if (std::ranges::any_of(pieces, is_a_matrix)) binding.is_spelt_in_rows = false;
    return;
  }
  const bool is_shared = may_share && !is(matlab, fortran) && shares(shares, *reading.value);
  const bool is_pointer = is(c) && has_outside(statement_, "&");
  for (const auto& [input, known] : reading.inputs) {
    binding.inputs.insert(known);
    if (input != &target && (is_pointer || (is_shared && known->value && known->value->is_list())))
      input->held_by(target, false);
  }
}

}  // namespace clausius::detail::pasted
