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
    while (at_.is(julia) && in_.sees("|") && in_.sees(">", 1) && in_.peek(2).is_name()) {
      in_.at += 2;
      left = at_.followed(left, {{{}, {in_.next().text}}, in_.peek(-1).line}, 0);
    }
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
      if (at_.is(python) && in_.take("@")) {
        left = times_ones(left, factor());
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
    if (in_.sees("@") && in_.sees("SVector SMatrix SArray MVector MMatrix big dec128", 1))
      in_.at += 2;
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

Value Evaluator::combine(Value left, char operation, Value right) const {
  charge(left.is_list() != right.is_list() ? left.bytes() * right.bytes() / sizeof(Value)
                                           : left.bytes() + right.bytes(),
         left.line);
  if (operation == '*' && left.is_matrix() && right.is_list() && !is(python))
    return times_ones(left, right);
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
  if (is(c) && !inside.empty() && inside[0].span + 1 == inside.size() && has_anywhere(inside, ","))
    inside = Cursor{inside}.pass();  // Rust's a[(1, 0)]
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
