// What brackets hold: items, rows, or a loop that makes them.
#include <algorithm>
#include <utility>

#include "clausius/files/pasted/expression.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;

// [a b; c d], whose rows end at semicolons or line ends. Only MATLAB's end after a comma.
std::vector<Value> rows_in(Tokens inside, const Value& empty, const Evaluator& at) {
  std::vector<Value> rows{empty};
  Cursor in{inside};
  const auto skip_line_ends = [&] {
    while (in.take("\n")) continue;
  };
  for (skip_line_ends(); !in.done();) {
    const bool is_list = rows.back().items.emplace_back(at.read(in, true)).is_list();
    const bool comma = in.take(",");
    if (comma && !at.is(matlab)) skip_line_ends();
    if (in.take("; \n")) {
      if (in.rest().size() == 1) in.take(";");  // Julia's [x;;]
      skip_line_ends();
      if (!in.done()) rows.emplace_back(empty).line = in.peek().line;
    } else if (!comma && !in.done() && ((is_list && !at.is(matlab)) || !in.peek().spaced)) {
      refuse_next(in);
    }
  }
  return rows;
}

// MATLAB joins lists. One is a row, and not a column, if a number or a wider row stands with it.
void join_lists(std::vector<Value>& rows) {
  if (std::ranges::none_of(rows, [](auto& x) { return x.items.size() > 1; })) return;
  for (Value& row : rows) {
    if (row.items.size() > 1 && std::ranges::all_of(row.items, &Value::is_list))
      throw Doubt{row.line, "lists side by side may be columns"};
    for (const Value& item : std::exchange(row.items, {})) {
      if (item.is_matrix()) throw Doubt{row.line, "matrices that are joined are not followed"};
      if (item.is_list() && item.line == 0 && !item.is_sized)
        throw Doubt{row.line, "the length of its zeros is not known"};
      std::ranges::copy(item.is_list() ? item.items : std::vector{item},
                        std::back_inserter(row.items));
    }
  }
}

// A dictionary is a list if its keys count.
Tokens without_key(Tokens item, Value& list, const Evaluator& at) {
  if (item.size() < 3 || !item[0].is_number() || !item[1].is(":"))
    throw Doubt{list.line, "it is a set or a dictionary"};
  const int key = at.whole_number(item.first(1));
  if (list.items.empty()) list.first = key;
  if (key != list.first + std::ssize(list.items))
    throw Doubt{item[0].line, "its keys do not count"};
  return item.subspan(2);
}

// The rounds of range(n), of Julia's 1:n, of zip(x, y) or of a list: each with a value for each
// name.
std::vector<std::vector<Value>> rounds_of(Tokens range, const Evaluator& at) {
  const bool is_call =
      range.size() > 1 && range[1].span + 2 == range.size() && range[0].is("range zip");
  const std::vector<Tokens> parts =
      is_call ? split_at(Cursor{range, 1}.pass(), ",") : split_at(range, ":");
  std::vector<std::vector<Value>> rounds;
  if (is_call ? range[0].is("range") : parts.size() > 1) {
    const int from = parts.size() > 1 ? at.whole_number(parts[0]) : 0;
    const int to = at.whole_number(parts.back()) + (is_call ? 0 : 1);
    if (parts.size() > 2 || from < 0 || to - from > 200)
      throw Doubt{range[0].line, "its loop is not followed"};
    for (int i = from; i < to; ++i)
      rounds.push_back(
          {literal({Token::Kind::number, std::to_string(i), range[0].line, true}, python)});
    return rounds;
  }
  for (const Tokens part : parts) {
    const Value list = at.value_of(part);
    if (!list.is_sized || (at.is(julia) && list.is_matrix()) ||
        (!rounds.empty() && rounds.size() != list.items.size()))
      throw Doubt{list.line, "its loop is not followed"};
    rounds.resize(list.items.size());
    for (std::size_t i = 0; i < rounds.size(); ++i) rounds[i].push_back(list.items[i]);
  }
  return rounds;
}

}  // namespace

Value Evaluator::comprehension(Tokens inside, std::size_t line) const {
  const std::vector<Tokens> sides = split_at(inside, "for in =");
  if (sides.size() != 3) throw Doubt{line, "its loop is not followed"};
  return mapped(sides[1], sides[0], rounds_of(sides[2], *this), line);
}

Value Evaluator::mapped(Tokens parameters, Tokens body,
                        const std::vector<std::vector<Value>>& rounds, std::size_t line) const {
  std::vector<std::string> names;
  for (const Token& x : parameters) {
    if (x.is_name()) names.push_back(x.text);
  }
  Value list{.line = line, .first = origin(), .is_sized = true, .is_plain = is(python)};
  for (const std::vector<Value>& round : rounds) {
    if (round.size() != names.size()) throw Doubt{line, "its loop is not followed"};
    Evaluator within = *this;
    within.look_up = [&](const Reference& reference, std::size_t count) {
      const std::size_t i = std::ranges::find(names, reference.path(count)) - names.begin();
      return i < names.size() ? &round[i] : look_up ? look_up(reference, count) : nullptr;
    };
    list.items.push_back(within.value_of(body));
  }
  return list;
}

Value Evaluator::list_of(Tokens inside, char close, std::size_t line) const {
  const bool groups = close == ')' || (close == '}' && is(tex));
  if (is(python, julia) && has_outside(inside, "for")) return comprehension(inside, line);
  if (groups && !inside.empty() && !has_outside(inside, ",")) return value_of(inside);
  // C fills a list with zeros, and MATLAB lengthens one.
  Value list{.line = line, .first = origin(), .is_sized = !is(c, matlab), .is_plain = is(python)};
  if (close == ']' && is(matlab, julia, plain)) {
    std::vector<Value> rows = rows_in(inside, list, *this);
    if (is(matlab)) join_lists(rows);
    if (rows.size() == 1) return rows[0];
    if (std::ranges::all_of(rows, [](const Value& row) { return row.items.size() == 1; })) {
      for (Value& row : rows) row = Value(row.items[0]);  // a column
    }
    list.items = std::move(rows);
  } else if (const std::vector<Tokens> sides = split_at(inside, ";"); sides.size() == 2) {
    list.items.resize(std::clamp(whole_number(sides[1]), 0, 100), value_of(sides[0]));  // Rust
  } else {
    if (is(fortran) && has_outside(inside, "::"))
      inside = inside.subspan(find_outside(inside, "::") + 1);
    std::vector<Tokens> parts = split_at(inside, ",");
    if (parts.back().empty()) parts.pop_back();
    for (Tokens part : parts) {
      if (is(python) && close == '}') part = without_key(part, list, *this);
      list.items.push_back(value_of(part));
    }
    // A std::array has spare braces.
    if (is(c) && parts.size() == 1 && parts[0][0].is("{") &&
        (list.items[0].items.size() > 1 || list.items[0].is_matrix()))
      return list.items[0];
  }
  return list;
}

}  // namespace clausius::detail::pasted
