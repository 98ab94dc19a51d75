#include "clausius/files/pasted/expression.hpp"

#include <algorithm>
#include <cmath>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Type = Value::Type;

constexpr std::size_t deepest = 50;

class ValueParser {
 public:
  ValueParser(Cursor& cursor, Evaluator evaluator, bool in_row)
      : in_(cursor), at_(std::move(evaluator)), in_row_(in_row) {}

  Value sum() {
    Value left = product();
    while (in_.sees("+ -")) {
      if (in_row_ && in_.peek().spaced && !in_.peek(1).spaced) break;  // [1 -2] is two
      const char operation = in_.next().text[0];
      left = at_.combine(std::move(left), operation, product());
    }
    return left;
  }

 private:
  [[noreturn]] void refuse(const std::string& why) const { throw Doubt{in_.peek(-1).line, why}; }

  Value product() {
    Value left = factor();
    for (bool divided = false;;) {
      if (!divided && in_.sees("\\sqrt") && !(in_row_ && in_.peek().spaced)) {
        left = at_.combine(std::move(left), '*', factor());
        continue;
      }
      if (!in_.sees("* / //")) return left;
      const Token& operation = in_.next();
      const bool doubled = operation.text == "//";
      if (doubled && (divided || (!at_.is(julia, python) && operation.spaced)))
        refuse("// has several meanings here");
      left = at_.combine(std::move(left), operation.text[0], factor());
      if (doubled && at_.is(python)) {
        if (left.estimate < 0) refuse("// rounds down");
        left = converted(std::move(left), Type::integer);
      }
      divided = divided || operation.text == "/";
    }
  }

  Value factor() {
    if (++at_.depth > deepest) refuse("the formula is nested too deeply");
    if (at_.is(c)) in_.take("&");
    Value value = in_.take("-") ? negated(factor()) : in_.take("+") ? factor() : power();
    if (at_.is(c) && in_.take("as")) value = converted(std::move(value), type_of({&in_.next(), 1}));
    if (value.is_list()) at_.charge(value.bytes(), value.line);
    --at_.depth;
    return value;
  }

  [[nodiscard]] Type type_of(Tokens words) const {
    const std::optional<Type> type = type_in(words, at_.language);
    if (!type) refuse("it is converted to a type that is not known");
    return *type;
  }

  Value power() {
    Value base = atom();
    while (!in_.peek().spaced && at_.is(matlab, julia, plain) && in_.take("'"))
      base = transposed(base);
    // Julia's 2x binds more tightly than a quotient.
    if (at_.is(julia) && in_.peek(-1).is_number() && !in_.peek().spaced &&
        (in_.peek().is_name() || in_.sees("( \\sqrt")))
      return at_.combine(std::move(base), '*', factor());
    if (!in_.take(at_.is(c, python) ? "**" : "^ **")) return base;
    const bool negative = in_.take("-");
    Value exponent = atom();  // languages disagree on a^b^c
    return at_.combine(std::move(base), '^', negative ? negated(exponent) : exponent);
  }

  Value atom() {
    const std::size_t line = in_.peek().line;
    at_.charge(sizeof(Value), line);
    if (in_.sees("@") && in_.sees("SVector SMatrix", 1)) in_.at += 2;
    if (in_.take("\\frac")) return fraction();
    if (in_.take("\\sqrt")) return applied("sqrt", at_.is(julia) ? atom() : argument());
    if (at_.is(c)) {
      if (std::optional<Value> value = typed()) return *std::move(value);
    }
    if (in_.peek().is_name()) return at_.value_of(read_reference(in_, at_.language));
    if (!in_.peek().is_number() && in_.peek().span == 0) refuse_next(in_);
    const char close = in_.peek(static_cast<int>(in_.peek().span)).text[0];
    Value value = in_.peek().is_number() ? literal(in_.next(), at_.language)
                                         : at_.list_of(in_.pass(), close, line);
    if (!in_.sees(".") || !at_.is(c, python)) return value;
    Reference methods{{{}}, line};
    read_links(in_, at_.language, methods);
    return at_.followed(value, methods, 0);
  }

  // (double) x, static_cast<T>(x), and a list after its type: new double[]{x}, []float64{x}.
  std::optional<Value> typed() {
    Cursor after = in_;
    if (in_.sees("(")) {
      const Tokens words = after.pass();
      const std::optional<Type> type = type_in(words, c);
      if (!type || !std::ranges::all_of(words, &Token::is_name) || after.done() ||
          after.sees("* / , +") || (after.sees("-") && words[0].text.size() < 3))
        return std::nullopt;
      in_ = after;
      return converted(factor(), *type);
    }
    const auto in_type = [&](int angles) {
      return after.peek().is_name() || after.sees(":: < [") || (angles > 0 && !after.done());
    };
    for (int angles = 0; in_type(angles); after.pass())
      angles += after.sees("<") ? 1 : after.sees(">") ? -1 : 0;
    const Tokens words = in_.rest().first(after.at - in_.at);
    const bool is_list = after.sees("{") && (has_anywhere(words, "new vector array ["));
    const bool is_cast =
        after.sees("(") && after.sees(">", -1) && has_anywhere(words, "static_cast as vector");
    if (!is_list && !is_cast) return std::nullopt;
    in_ = after;
    Value value = atom();
    if (is_cast && has_anywhere(words, "vector") && !in_.sees("}", -2))
      refuse("its constructor is not followed");
    return converted(std::move(value), type_in(words, c).value_or(Type::wide));
  }

  Value fraction() {
    // \frac12 takes one digit for each argument.
    if (Token digits = in_.peek(); digits.is_number() && digits.text.size() == 2) {
      Token second = in_.next();
      digits.text.pop_back();
      second.text.erase(0, 1);
      return at_.combine(literal(digits, tex), '/', literal(second, tex));
    }
    Value numerator = argument();
    return at_.combine(std::move(numerator), '/', argument());
  }

  Value argument() {
    if (in_.peek().is_number() && in_.peek().text.size() == 1) return atom();
    if (!in_.sees("{") || in_.peek(1).is("}") || in_.peek().span == 0) refuse_next(in_);
    return at_.value_of(in_.pass());
  }

  Cursor& in_;
  Evaluator at_;
  bool in_row_;
};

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

}  // namespace

void Evaluator::charge(std::size_t bytes, std::size_t line) const {
  work.bytes += bytes;
  if (work.is_exhausted()) throw Doubt{line, "the formulas are too long"};
}

Value Evaluator::read(Cursor& cursor, bool in_row) const {
  return ValueParser(cursor, *this, in_row).sum();
}

Value Evaluator::value_of(Tokens tokens) const {
  Cursor in{tokens};
  Value value = read(in);
  if (in.sees("\n") && !in.done())
    throw Doubt{in.peek().line, "the value may go on in the next line"};
  if (in.sees(","))
    throw Doubt{in.peek().line,
                "a number follows its comma: write a decimal point, or list brackets"};
  if (!in.done()) refuse_next(in);
  return value;
}

Value Evaluator::list_of(Tokens inside, char close, std::size_t line) const {
  const bool groups = close == ')' || (close == '}' && is(tex));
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
    if (is(python) && close == '}') throw Doubt{line, "a set has no order"};
    if (is(fortran) && has_outside(inside, "::"))
      inside = inside.subspan(find_outside(inside, "::") + 1);
    std::vector<Tokens> parts = split_at(inside, ",");
    if (parts.back().empty()) parts.pop_back();
    for (const Tokens part : parts) list.items.push_back(value_of(part));
  }
  return list;
}

Value Evaluator::combine(Value left, char operation, Value right) const {
  charge(left.is_list() != right.is_list() ? left.bytes() * right.bytes() / sizeof(Value)
                                           : left.bytes() + right.bytes(),
         left.line);
  const std::function<void(Value&)> widen = [&](Value& value) {
    if (value.type == Type::integer) value.type = Type::wide;
    std::ranges::for_each(value.items, widen);
  };
  if (!is(c, fortran) && (operation == '/' || operation == '^') && right.type != Type::single)
    widen(left);
  return combined(std::move(left), operation, std::move(right));
}

int Evaluator::whole_number(Tokens tokens) const {
  const Value value = value_of(tokens);
  if (value.is_list() || value.estimate != std::trunc(value.estimate) ||
      std::abs(value.estimate) > 1e6)
    throw Doubt{value.line, "a subscript is not a plain number"};
  return static_cast<int>(value.estimate);
}

std::vector<Subscript> Evaluator::subscripts_in(Tokens inside) const {
  std::vector<Subscript> subscripts;
  for (const Tokens part : split_at(inside, ",")) {
    const std::vector<Tokens> ends = split_at(part, ":");
    const auto bound = [&](Tokens end, int shift) -> std::optional<int> {
      if (ends.size() == 2 && (end.empty() || (shift > 0 && end.size() == 1 && end[0].is("end"))))
        return {};
      if (origin() == 1 && end.size() == 1 && end[0].is("end")) return -1;
      const int number = whole_number(end);
      if (ends.size() > 2 || (number < 0 && !is(python)))
        throw Doubt{end[0].line, "a subscript is not a plain number"};
      return number + shift;
    };
    subscripts.push_back({bound(ends[0], 0)});
    if (ends.size() == 2)
      subscripts.back() = {subscripts.back().from, bound(ends[1], origin()), true};
  }
  return subscripts;
}

void refuse_next(const Cursor& cursor) {
  if (cursor.done()) throw Doubt{cursor.peek(-1).line, "the value ends too early"};
  const Token& token = cursor.peek();
  if (token.is("( [ {") && token.span == 0) throw Doubt{token.line, "the value ends too early"};
  throw Doubt{token.line, "unexpected " + (token.text == "\n" ? "line end" : quote(token.text))};
}

}  // namespace clausius::detail::pasted
