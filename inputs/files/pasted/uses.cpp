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
    "assert! assert_eq! assert_allclose free deallocate allocated if while switch sizeof len "
    "length allclose";
constexpr std::string_view measuring =
    "size shape ndim dtype rows cols m n numrows numcols nrows ncols empty sum dot matmul einsum "
    "tensordot inner outer norm abs max min any all isclose isinstance range float str repr zeros "
    "zeros_like empty_like array deepcopy clone astype tolist type bool int dble item mean prod "
    "nonzero count_nonzero numel dim lbound ubound maxval minval dot_product getlength is_empty "
    "isempty to_vec to_owned";
// These change nothing, but their result may share the argument's entries.
constexpr std::string_view viewing =
    "zip enumerate reversed iter list tuple dict copy t transpose reshape ravel view get data "
    "begin end cbegin cend front back to cpu cuda numpy detach contiguous flatten squeeze "
    "unsqueeze real row col column block head tail segment diagonal as_slice as_ref into_iter";
// These change their owner, and only keep their argument.
constexpr std::string_view keeping = "append push push_back emplace_back add insert super __init__";
// On an array that has no numbers yet, these make room.
constexpr std::string_view preparing = "memset setzero resize reinit allocate reallocate reserve";

// As a macro is.
bool is_in_capitals(const std::string& name) {
  return std::ranges::none_of(name, [](char x) { return x >= 'a' && x <= 'z'; });
}

bool is_arithmetic(const Token& token) { return token.is("+ - * / // ** ^ @ == != < > <= >="); }

// None, if there is a slice among them.
int count_subscripts(const Reference::Link& link) {
  int count = 0;
  for (const Reference::Bracket& bracket : link.brackets) {
    if (has_outside(bracket.inside, ":")) return 0;
    count += static_cast<int>(split_at(bracket.inside, ",").size());
  }
  return count;
}

// Is it one number, and not an array or a part of one?
bool selects_a_number(const Value& value, const Reference::Link& link) {
  const Value* part = &value;
  for (int n = count_subscripts(link); n > 0 && !part->items.empty(); --n)
    part = &part->items.back();
  return !part->is_list();
}

// In a(j, i) * k(:, j) and in a(:, i), the code sums over the first subscript.
void note_sums(Variable& variable, const Reference& matrix, const std::vector<Reference>& factors) {
  const auto subscripts_of = [](const Reference& reference) {
    std::vector<Tokens> all;
    for (const Reference::Bracket& x : reference.last().brackets)
      std::ranges::copy(split_at(x.inside, ","), std::back_inserter(all));
    return all;
  };
  const auto is_summed = [&](Tokens subscript) {
    const auto is_alike = [&](Tokens x) {
      return !x.empty() && !subscript.empty() && x[0].is_name() && x[0].text == subscript[0].text;
    };
    return has_outside(subscript, ":") || std::ranges::any_of(factors, [&](const Reference& x) {
             return &x != &matrix && std::ranges::any_of(subscripts_of(x), is_alike);
           });
  };
  const std::vector<Tokens> own = subscripts_of(matrix);
  if (own.size() != 2 || is_summed(own[0]) == is_summed(own[1])) return;
  (is_summed(own[0]) ? variable.is_summed_down_columns : variable.is_summed_along_rows) = true;
}

// The first string, or the first name in capitals: register(RK4, A, b).
std::string name_given_in(Tokens statement) {
  auto found = std::ranges::find(statement, true, &Token::quoted);
  if (found == statement.end()) {
    found = std::ranges::find_if(statement, [](const Token& x) {
      return x.is_name() && x.text.size() > 2 && is_in_capitals(x.text);
    });
  }
  return found != statement.end()         ? found->text
         : Cursor{statement}.sees("=", 1) ? statement[0].text
                                          : "";
}

}  // namespace

bool names_a_constructor(const std::string& word) {
  return std::ranges::any_of(
             std::array{"table", "butcher", "runge", "method", "register", "create"},
             [&](const char* part) { return word.find(part) != word.npos; }) ||
         among(word, "new this") || word.starts_with("make");
}

void Interpreter::change(Variable& variable, std::size_t line, const Use& use, int subscripts) {
  const int spared = use.reaches_numbers ? -1 : subscripts;
  for (Variable* changed : variables_.with_members(variable)) {
    if (changed->is_constant && !Cursor{statement_}.sees("undef")) continue;
    Binding& binding = amend(*changed, scope_, line);
    if (!binding.value) {
      binding.spared_rank = std::min(binding.spared_rank, spared);
      if (!binding.is_assigned) binding.doubt = {line, use.change};
      continue;
    }
    binding.is_numeric = binding.is_numeric || (binding.is_assigned && binding.value->is_list() &&
                                                binding.value->has_numbers());
    binding.is_spelt_in_rows = binding.is_numeric && binding.value->is_matrix();
    binding.spared_rank = binding.is_assigned ? -1 : spared;
    binding.value.reset();
    binding.doubt = {line, use.change};
  }
}

void Interpreter::scan(Tokens tokens, Use use) {
  if (++depth_ > deepest_nesting) throw Doubt{statement_[0].line, "it is nested too deeply"};
  std::vector<Reference> factors;  // of the product so far
  const auto end_product = [&] {
    for (const Reference& x : factors) {
      if (Variable* variable =
              factors.size() < 20 ? variables_.find(scope_, x, x.links.size()) : nullptr)
        note_sums(*variable, x, factors);
    }
    factors.clear();
  };
  for (Cursor in{tokens}; !in.done();) {
    const Token& token = in.peek();
    const Token& before = in.peek(-1);
    if (token.span > 0) {
      const Tokens whole = in.rest().first(std::min(token.span + 1, in.rest().size()));
      Use within = use;
      within.is_discarded = use.is_discarded && !in.sees(")", -1);  // as in (*f)(a2 * h)
      const Tokens inside = in.pass();
      const bool is_whole = (before.is("\n , ; : => return") || (is(c) && token.is("{"))) &&
                            (in.done() || in.sees(", ;"));
      if ((token.is("(") && !is(python, julia)) || !keep_nameless_list(whole, use, is_whole))
        scan_bracket(inside, token.text[0], within);
    } else if (in.sees("for parfor") && !in.sees("(", 1) && !is_text(language_)) {
      for (in.next(); !in.done() && !in.take("in = :="); in.next()) {
        if (!in.peek().is_name()) continue;
        const bool is_heading = tokens.data() == statement_.data();
        use.holders.push_back(&variables_.resolve(scope_, {{{in.peek().text}}}, 1, is_heading));
        if (is_heading)
          bind(*use.holders.back(), scope_, token.line).doubt = {token.line, "a loop sets it"};
      }
    } else if (token.is_name() && !token.quoted) {
      factors.push_back(read_reference(in, language_));
      mention(factors.back(), before, in.peek(in.sees("'") ? 1 : 0), use);
      if (!in.sees("*")) end_product();
    } else {
      if (in.sees("=>") && in.peek(-1).kind != Token::Kind::sign) use.name = in.peek(-1).text;
      in.next();
    }
  }
  end_product();
  --depth_;
}

// A function of this file changes an argument only if it changes that parameter.
void Interpreter::hand_over(Use& use, const Reference::Link& call, std::size_t position,
                            const std::string& keyword) {
  std::vector<Variable*> parameters;
  for (auto [x, end] = functions_.equal_range(call.name); x != end; ++x, ++work_.bytes) {
    const Scope* function = x->second;
    if (function == scope_ && is_heading_) return void(use = {.name = use.name});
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
          .reaches_numbers = !is_used && is(c, fortran) &&
                             (!among(extension_, "c go java rs cs") || is_in_capitals(name)),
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

// What tells a table's parts from one another, and gives it a name.
void Interpreter::note_use(Variable& variable, Binding& known, const Token& before,
                           const Token& after, const Use& use) {
  const bool is_difference =
      (before.is("-") || after.is("-")) && !before.is("* @") && !after.is("* @");
  known.is_subtracted |= before.is("-") || after.is("-");
  variable.is_subtracted |= is_difference;
  if (!is_difference && std::ranges::count(use.holders, &variable) == 0) {
    variable.is_read = known.is_read = true;
    if (known.results.size() < 10) known.results.insert(use.holders.begin(), use.holders.end());
  }
  if (known.label.empty() && known.value) known.label = name_given_in(statement_);
  if (bracket_ != nullptr && before.is("\n &") && after.is("\n") &&
      (!known.value || known.value->is_list())) {
    known.brackets.insert(bracket_);
    if (known.place.empty()) known.place = place_;
  }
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
  if (known != nullptr) note_use(*variable, *known, before, after, use);

  const std::size_t called = scan_brackets_of(reference, has_numbers ? count : 0, use);
  const bool is_result = called == 0 && functions_.contains(links[0].name);
  if (called == 0 && !is_result) return;
  if (!has_numbers) count = std::max<std::size_t>(called, 1);
  // In A.row(i).sum() it is the last that decides, since a view passes a change on. Rust's cannot.
  std::size_t acting = count;
  while (extension_ != "rs" && acting + 1 < links.size() &&
         among(lower_case(links[acting].name), viewing))
    ++acting;
  const std::string member = acting < links.size() ? lower_case(links[acting].name) : "";
  if (among(member, measuring) || among(member, printing)) return;

  const bool may_be_an_address =
      before.is("&") || (is(c) && !is_number && links[count - 1].brackets.empty() &&
                         (before.is("+ -") || after.is("+ -")));
  if (before.is("++ -- as ref out") || after.is("++ --") || after.is(assignment_signs)) {
    use = unknown_statement();
  } else if (called < links.size() && !is_result && !among(member, viewing)) {
    const std::string& method = links[std::clamp(acting, called, links.size() - 1)].name;
    use = {.change = "its method " + quote(method) + " may change it",
           .only_prepares = among(member, preparing)};
  } else if ((is_arithmetic(before) || is_arithmetic(after)) && !use.is_discarded &&
             !may_be_an_address) {
    return;
  }
  if (member == "resize") variables_.resolve(scope_, reference, count, false).has_room = true;
  if (use.holders.empty() && (use.change.empty() || (use.only_prepares && !has_numbers))) return;

  Variable& used = variables_.resolve(scope_, reference, count, false);
  const int subscripts = before.is("&") ? 0 : count_subscripts(links[count - 1]);
  work_.bytes += use.holders.size() * sizeof(Variable::Alias);
  for (Variable* holder : use.holders) {
    const bool is_copied = is(matlab, fortran) && !holder->is_reference;
    if (holder != &used && !is_copied) used.held_by(*holder, is_number, subscripts);
  }
  const bool is_spared = (is_number && !use.reaches_numbers) || (is_result && use.is_discarded);
  if (!use.change.empty() && !is_spared) change(used, reference.line, use, subscripts);
}

}  // namespace clausius::detail::pasted
