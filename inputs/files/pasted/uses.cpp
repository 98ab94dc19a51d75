// Tells the uses of a name that only read it from those that may change it.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/interpreter.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Kind = Scope::Kind;

// Functions, methods and attributes, in lower case. These change nothing, and keep nothing.
constexpr std::string_view printing =
    "fprintf sprintf format disp display show write plot assert "
    "assert! assert_eq! assert_allclose free if while switch sizeof";
constexpr std::string_view measuring =
    "len length size shape ndim dtype rows cols m n numrows numcols nrows ncols empty sum dot "
    "matmul "
    "einsum tensordot inner outer norm "
    "abs max min any all allclose isclose isinstance range float str repr zeros zeros_like "
    "empty_like array deepcopy clone astype tolist";
// These change nothing, but their result may share the argument's entries.
constexpr std::string_view viewing =
    "zip enumerate reversed iter list tuple dict copy t transpose reshape ravel view get data "
    "begin end";
// These change their owner, and only keep their argument.
constexpr std::string_view keeping = "append push push_back emplace_back add insert super __init__";
// On an array that has no numbers yet, these make room.
constexpr std::string_view preparing = "memset setzero resize reinit allocate reserve";

bool names_a_constructor(const std::string& word) {
  return std::ranges::any_of(
             std::array{"table", "butcher", "runge", "method", "register", "create"},
             [&](const char* part) { return word.find(part) != word.npos; }) ||
         among(word, "new this") || word.starts_with("make");
}

bool is_arithmetic(const Token& token) { return token.is("+ - * / // ** ^ @ == != < > <= >="); }

// Is it one number, and not an array or a part of one?
bool selects_a_number(const Value& value, const Reference::Link& link) {
  const Value* part = &value;
  for (const Reference::Bracket& bracket : link.brackets) {
    if (has_outside(bracket.inside, ":")) return false;
    for (std::size_t n = split_at(bracket.inside, ",").size(); n > 0 && !part->items.empty(); --n)
      part = &part->items.back();
  }
  return !part->is_list();
}

// Rows in brackets, the last as long as they are many, whatever their entries are.
bool spells_a_square(Tokens list) {
  std::vector<Tokens> rows = split_at(Cursor{list}.pass(), ",");
  if (rows.back().empty()) rows.pop_back();
  const auto is_row = [](Tokens row) { return !row.empty() && row[0].span + 1 == row.size(); };
  return rows.size() > 1 && std::ranges::all_of(rows, is_row) &&
         split_at(Cursor{rows.back()}.pass(), ",").size() == rows.size() &&
         std::ranges::any_of(list, &Token::is_number);
}

// The first string, or the first name in capitals: register(RK4, A, b).
std::string name_given_in(Tokens statement) {
  auto found = std::ranges::find(statement, true, &Token::quoted);
  if (found == statement.end()) {
    found = std::ranges::find_if(statement, [](const Token& x) {
      return x.is_name() && x.text.size() > 2 &&
             std::ranges::none_of(x.text, [](char y) { return y >= 'a' && y <= 'z'; });
    });
  }
  return found != statement.end()         ? found->text
         : Cursor{statement}.sees("=", 1) ? statement[0].text
                                          : "";
}

}  // namespace

void Interpreter::change(Variable& variable, std::size_t line, const Use& use) {
  for (Variable* changed : variables_.with_members(variable)) {
    if (changed->is_constant && !Cursor{statement_}.sees("undef")) continue;
    Binding& binding = amend(*changed, scope_, line);
    if (!binding.value) {
      binding.spares_numbers = binding.spares_numbers && !use.reaches_numbers;
      if (!binding.is_assigned) binding.doubt = {line, use.change};
      continue;
    }
    binding.is_numeric = binding.is_numeric || (binding.is_assigned && binding.value->is_list() &&
                                                binding.value->has_numbers());
    binding.spares_numbers = !use.reaches_numbers && !binding.is_assigned;
    binding.value.reset();
    binding.doubt = {line, use.change};
  }
}

void Interpreter::scan(Tokens tokens, Use use) {
  if (++depth_ > deepest_nesting) throw Doubt{statement_[0].line, "it is nested too deeply"};
  for (Cursor in{tokens}; !in.done();) {
    const Token& token = in.peek();
    if (token.span > 0) {
      const Tokens whole = in.rest().first(std::min(token.span + 1, in.rest().size()));
      Use within = use;
      within.is_discarded = use.is_discarded && !in.sees(")", -1);  // as in (*f)(a2 * h)
      const Tokens inside = in.pass();
      if (!keep_nameless_list(whole, use.name)) scan_bracket(inside, token.text[0], within);
    } else if (in.sees("for parfor") && !in.sees("(", 1) && !is_text(language_)) {
      for (in.next(); !in.done() && !in.take("in ="); in.next()) {
        if (!in.peek().is_name()) continue;
        const bool is_heading = tokens.data() == statement_.data();
        use.holders.push_back(&variables_.resolve(scope_, {{{in.peek().text}}}, 1, is_heading));
        if (is_heading)
          bind(*use.holders.back(), scope_, token.line).doubt = {token.line, "a loop sets it"};
      }
    } else if (token.is_name() && !token.quoted) {
      const Token& before = in.peek(-1);
      const Reference reference = read_reference(in, language_);
      mention(reference, before, in.peek(), use);
    } else {
      if (in.sees("=>") && in.peek(-1).kind != Token::Kind::sign) use.name = in.peek(-1).text;
      in.next();
    }
  }
  --depth_;
}

// A list may be a table's, though it has no name. Returns whether it could be read.
bool Interpreter::keep_nameless_list(Tokens tokens, const std::string& label) {
  if (tokens[0].is("(") && !is(python)) return false;
  const Reading list = read(tokens);
  const auto is_array = [](const auto& input) { return input.second->value->is_list(); };
  if (list.value ? !list.value->is_list() || std::ranges::any_of(list.inputs, is_array)
                 : !spells_a_square(tokens))
    return false;
  Binding& nameless =
      bind(variables_.declare(add_scope(Kind::record, label, record_), ""), scope_, tokens[0].line);
  nameless.value = list.value;
  nameless.doubt = list.doubt;
  nameless.is_numeric = !list.value;
  for (const auto& [variable, input] : list.inputs) nameless.inputs.insert(input);
  nameless.label = label;
  nameless.bracket = bracket_ != nullptr ? bracket_ : tokens.data();
  nameless.is_assigned = true;
  return list.value.has_value();
}

// Its parts are fields, or else expressions that `use` applies to.
void Interpreter::scan_bracket(Tokens inside, char open, const Use& use,
                               const Reference::Link* call) {
  const std::vector<Tokens> parts = split_at(inside, ", ;");
  const bool has_keywords = open == '{' || (!is(c) && (call != nullptr || parts.size() > 1));
  const bool has_pairs = is(matlab) && call != nullptr && call->name == "struct";
  Scope* record = nullptr;
  const Token* const outer = parts.size() > 1 ? std::exchange(bracket_, inside.data()) : bracket_;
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
    if (!is_field) {
      scan_part(parts[position], argument);
    } else if (key.text == "out") {
      scan(in.rest(), unknown_statement());
    } else {
      if (record == nullptr)
        record = add_scope(Kind::record,
                           use.name.empty() && call != nullptr ? call->name : use.name, record_);
      assign_field(*record, key, in.rest(), argument).bracket = inside.data();
    }
  }
  bracket_ = outer;
}

Binding& Interpreter::assign_field(Scope& record, const Token& key, Tokens value, const Use& use) {
  if (key.text == "name" && Cursor{value}.peek().quoted) record.name = value[0].text;
  const Scope* const outer = std::exchange(record_, &record);
  Reading reading = read(value);
  if (!reading.inputs.empty() && reading.value) scan(value, use);
  Variable& field = variables_.declare(&record, key.text);
  assign_whole(field, &record, key.line, std::move(reading));
  record_ = outer;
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

// A function of this file changes an argument only if it changes that parameter.
void Interpreter::hand_over(Use& use, const Reference::Link& call, std::size_t position,
                            const std::string& keyword) {
  std::vector<Variable*> parameters;
  for (auto [x, end] = functions_.equal_range(call.name); x != end; ++x, ++work_.bytes) {
    const Scope* function = x->second;
    if (!keyword.empty()) {
      parameters.push_back(&variables_.declare(function, keyword));
    } else if (const std::size_t count = function->parameters.size(); count > 0) {
      const std::vector<std::string>& words = function->parameters[std::min(position, count - 1)];
      const bool is_const = !words.empty() && words[0] == "const";
      for (const std::string& name : std::span(words).first(is_const ? 1 : words.size()))
        parameters.push_back(&variables_.declare(function, name));
    }
  }
  work_.bytes += parameters.size() * sizeof(Variable::Alias);
  if (!parameters.empty()) use = {.holders = parameters, .name = use.name};
}

Interpreter::Use Interpreter::use_of_arguments(const Reference& reference, std::size_t link,
                                               Use use) const {
  const std::string& name = reference.links[link].name;
  const std::string word = lower_case(name);
  const bool is_used = !std::exchange(use.is_discarded, false);
  if (among(word, printing) || word.starts_with("print") || is(matlab) ||
      (is_used && among(word, measuring)))
    return {.name = use.name};
  const bool is_class =
      is_used && (is(python) || has_anywhere(statement_, "new")) &&
      std::isupper(static_cast<unsigned char>(name[name.starts_with('_') ? 1 : 0])) != 0;
  if (!word.ends_with('!') &&
      (is_class || among(word, keeping) || names_a_constructor(word) ||
       (link > 0 && names_a_constructor(lower_case(reference.links[0].name)))))
    return {.holders = use.holders, .name = use.name};
  const bool is_numerical =
      link > 0 && among(reference.links[0].name, "np numpy jnp jax torch tf scipy math");
  if (is_used && (among(word, viewing) || is_numerical || (is(julia) && !word.ends_with('!'))))
    return use;
  return {.change = "it is handed to " + quote(name) + ", which may change it",
          .reaches_numbers = !is_used && is(c, fortran),
          .name = use.name,
          .only_prepares = among(word, preparing)};
}

// Returns the first link that is called. The first `array_links` name an array, if not 0.
std::size_t Interpreter::scan_brackets_of(const Reference& reference, std::size_t array_links,
                                          const Use& use) {
  std::size_t called = reference.links.size();
  for (std::size_t i = 0; i < reference.links.size(); ++i) {
    for (const auto& [is_round, inside] : reference.links[i].brackets) {
      if (is_round && i + 1 != array_links) {
        called = std::min(called, i);
        scan_bracket(inside, '(', use_of_arguments(reference, i, use), &reference.links[i]);
      } else {
        scan_bracket(inside, '[', {.name = use.name});
      }
    }
  }
  return called;
}

void Interpreter::mention(const Reference& reference, const Token& before, const Token& after,
                          Use use) {
  const std::vector<Reference::Link>& links = reference.links;
  std::size_t count = links.size();  // of the links that name the variable
  Variable* variable = nullptr;
  while (count > 0 && (variable = variables_.find(scope_, reference, count)) == nullptr) --count;
  Binding* known = variable != nullptr ? variable->seen_from(scope_) : nullptr;
  const bool has_numbers = known != nullptr && known->value && known->value->has_numbers();
  const bool is_number =
      has_numbers && !before.is("&") && selects_a_number(*known->value, links[count - 1]);
  if (has_numbers) known->is_subtracted |= before.is("-") || after.is("-");
  if (has_numbers && known->label.empty()) known->label = name_given_in(statement_);

  const std::size_t called = scan_brackets_of(reference, has_numbers ? count : 0, use);
  const bool is_result = called == 0 && functions_.contains(links[0].name);
  if (called == 0 && !is_result) return;
  if (!has_numbers) count = std::max<std::size_t>(called, 1);
  const std::string member = count < links.size() ? lower_case(links[count].name) : "";
  if (among(member, measuring) || among(member, printing)) return;

  const bool may_be_an_address =
      before.is("&") || (is(c) && !is_number && links[count - 1].brackets.empty() &&
                         (before.is("+ -") || after.is("+ -")));
  if (before.is("++ -- as") || after.is("++ --") || after.is(assignment_signs)) {
    use = unknown_statement();
  } else if (called < links.size() && !is_result && !among(member, viewing)) {
    use = {.change = "its method " + quote(links[called].name) + " may change it",
           .only_prepares = among(member, preparing)};
  } else if ((is_arithmetic(before) || is_arithmetic(after)) && !use.is_discarded &&
             !may_be_an_address) {
    return;
  }
  if (member == "resize") variables_.resolve(scope_, reference, count, false).has_room = true;
  if (use.holders.empty() && (use.change.empty() || (use.only_prepares && !has_numbers))) return;

  Variable& used = variables_.resolve(scope_, reference, count, false);
  work_.bytes += use.holders.size() * sizeof(Variable::Alias);
  for (Variable* holder : use.holders) {
    const bool is_copied = is(matlab, fortran) && !holder->is_reference;
    if (holder != &used && !is_copied) used.held_by(*holder, is_number);
  }
  const bool is_spared = (is_number && !use.reaches_numbers) || (is_result && use.is_discarded);
  if (!use.change.empty() && !is_spared) change(used, reference.line, use);
}

}  // namespace clausius::detail::pasted
