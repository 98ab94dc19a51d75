// Statements that give values without an equals sign.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/interpreter.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;

Token numeral(std::size_t number, std::size_t line) {
  return {Token::Kind::number, std::to_string(number), line, false};
}

std::vector<Token> bracketed(Tokens inside, const char* open, const char* close) {
  std::vector<Token> tokens{{Token::Kind::sign, open, inside.front().line, false}};
  tokens.insert(tokens.end(), inside.begin(), inside.end());
  tokens.push_back({Token::Kind::sign, close, inside.back().line, false});
  pair_brackets(tokens);
  return tokens;
}

}  // namespace

// a.push_back(x), and Eigen's a << x, y. Is it one of these?
bool Interpreter::follow_filling(Tokens tokens) {
  Cursor in{tokens};
  if (!in.peek().is_name() || !is(c, python)) return false;
  Reference target = read_reference(in, language_);
  const Reference::Link call = target.last();
  if (in.take("<") && in.take("<") && call.brackets.empty() && has_outside(in.rest(), ",")) {
    assign(target, bracketed(in.rest(), "{", "}"));
    return true;
  }
  target.links.pop_back();
  if (in.at != tokens.size() || !among(call.name, "push_back append push assign") ||
      target.links.empty() || !target.last().brackets.empty() || call.brackets.size() != 1)
    return false;
  const Tokens argument = call.brackets[0].inside;
  if (call.name == "assign" && !Cursor{argument}.sees("{")) return false;
  call.name == "assign" ? assign(target, argument) : append(target, argument);
  return true;
}

void Interpreter::append(const Reference& list, Tokens item) {
  const Reading reading = read(item);
  Variable& variable = variables_.resolve(scope_, list, list.links.size(), false);
  Binding& binding = amend(variable, scope_, list.line);
  if (binding.value && reading.value && binding.value->is_list() && !variable.has_room) {
    binding.value->line = std::max(binding.value->line, binding.line);
    binding.value->items.push_back(
        binding.value->is_plain ? *reading.value : converted(*reading.value, binding.value->type));
  } else if (binding.value) {
    binding.value.reset();
    binding.doubt = reading.value ? Doubt{list.line, "its length is not known"} : reading.doubt;
  }
  follow(reading, variable, binding, true);
}

// Pair() : a21(0.5), b2{1} {}
void Interpreter::initialise_members(Tokens initialisers) {
  const Scope* owner = scope_->parent->kind == Scope::Kind::type ? scope_->parent : scope_;
  for (const Tokens part : split_at(initialisers, ",")) {
    if (part.size() < 4 || part[1].span + 2 != part.size()) {
      scan(part, {.name = scope_->name});
      continue;
    }
    const Tokens inside = Cursor{part, 1}.pass();
    Variable& member = variables_.declare(owner, part[0].text);
    if (part[1].is("(") && has_outside(inside, ",")) {
      construct(member, owner, inside, {}, part[0].line);
      continue;
    }
    Reading reading = read(has_outside(inside, ",") ? part.subspan(1) : inside);
    for (const auto& [input, known] : reading.inputs) {
      if (input->home != owner || place_in_class(*input) <= place_in_class(member)) continue;
      reading.value.reset();
      reading.doubt = {part[0].line, "it is declared, and so set, before " + quote(input->path)};
    }
    assign_whole(member, owner, part[0].line, std::move(reading));
  }
}

// The statement and the token that declare it, or zeros if another file does.
std::pair<std::size_t, std::size_t> Interpreter::place_in_class(const Variable& member) {
  for (const Statement& statement : outline_.statements) {
    if (statement.scope->kind != Scope::Kind::type || statement.is_heading) continue;
    work_.bytes += statement.tokens.size();
    if (const std::size_t at = find_outside(statement.tokens, member.path);
        at < statement.tokens.size())
      return {&statement - outline_.statements.data(), at};
  }
  return {};
}

// DATA a(1,1), (b(i), i = 1, 2), c / 4*0.5d0, 1d0 /
void Interpreter::follow_data(Tokens tokens) {
  const std::vector<Tokens> sides = split_at(tokens, "/");
  for (std::size_t side = 0; side < sides.size(); side += 2) {
    std::vector<std::vector<Token>> places;
    std::vector<Tokens> values;
    try {
      for (const Tokens target : split_at(sides[side], ",")) list_places(target, places);
      for (const Tokens value :
           split_at(side + 1 < sides.size() ? sides[side + 1] : Tokens{}, ",")) {
        const std::vector<Tokens> factors = split_at(value, "*");
        Reading count;
        const int times = factors.size() == 2 ? evaluator_for(count).whole_number(factors[0]) : 1;
        values.insert(values.end(), std::clamp<std::size_t>(times, 0, places.size()),
                      factors.back());
      }
    } catch (const Doubt&) {
      values.clear();
    }
    if (values.size() != places.size()) scan(sides[side], unknown_statement());
    for (std::size_t i = 0; i < places.size() && values.size() == places.size(); ++i) {
      pair_brackets(places[i]);
      Cursor in{places[i]};
      assign(read_reference(in, language_), values[i]);
    }
  }
}

// An array stands for its entries, column after column, and a loop for its rounds.
void Interpreter::list_places(Tokens target, std::vector<std::vector<Token>>& places) {
  if (target.empty()) return;
  const std::size_t line = target[0].line;
  if (places.size() > limits::tableau_stages * limits::tableau_stages) throw too_many_stages(line);
  Reading reading;
  if (target[0].is("(")) {
    const Tokens loop = Cursor{target}.pass();
    const std::size_t sign = find_outside(loop, "=");
    const std::vector<Tokens> bounds = split_at(loop.subspan(std::min(sign + 1, loop.size())), ",");
    if (sign < 3 || bounds.size() != 2) throw Doubt{line, "its loop is not followed"};
    const int last = evaluator_for(reading).whole_number(bounds[1]);
    for (int i = evaluator_for(reading).whole_number(bounds[0]); i <= last; ++i) {
      std::vector<Token> round(loop.begin(), loop.begin() + static_cast<std::ptrdiff_t>(sign) - 2);
      evaluator_for(reading).charge(round.size() * sizeof(Token), line);
      std::ranges::replace(round, loop[sign - 1].text, numeral(i, line), &Token::text);
      for (const Tokens part : split_at(round, ",")) list_places(part, places);
    }
    return;
  }
  if (!target[0].is_name()) throw Doubt{line, "it is no name"};
  const Value room = target.size() > 1 ? blank() : read(target).value.value_or(blank());
  if (!room.is_list()) return void(places.emplace_back(target.begin(), target.end()));
  const Value columns = room.is_matrix() ? room.items[0] : Value{.items = {blank()}};
  for (std::size_t j = 0; j < columns.items.size(); ++j) {
    for (std::size_t i = 0; i < room.items.size(); ++i) {
      std::vector<Token> subscripts{numeral(room.first + i, line)};
      if (room.is_matrix())
        subscripts.insert(subscripts.end(), {{Token::Kind::sign, ",", line, false},
                                             numeral(columns.first + j, line)});
      places.push_back(bracketed(subscripts, "(", ")"));
      places.back().insert(places.back().begin(), target[0]);
    }
  }
}

}  // namespace clausius::detail::pasted
