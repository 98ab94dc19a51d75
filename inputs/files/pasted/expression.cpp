#include "clausius/files/pasted/expression.hpp"

#include <algorithm>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

// In lower case.
constexpr std::string_view wide_types =
    "double real realtype sunrealtype petscreal real_t scalar value value_type t t1 t2 dble "
    "float64 f64 longdouble float128 quad big bigfloat mpf decimal";
constexpr std::string_view single_types = "float32 f32 single sngl";
constexpr std::string_view wrappers =
    "rconst sun_rconst petscrealconstant rc array asarray tensor matrix vector vec "
    "static_cast";
constexpr std::string_view roots = "sqrt dsqrt qsqrt sqrtl sqrtq sunrsqrt petscsqrtreal";
constexpr int deepest = 50;

class ValueParser {
 public:
  ValueParser(Cursor& cursor, Language language, Constants& constants, bool in_row)
      : in_(cursor), language_(language), constants_(constants), in_row_(in_row) {}

  Value sum() {
    Value left = product();
    while (continues("+ -")) {
      if (in_row_ && in_.peek().spaced && !in_.peek(1).spaced) break;  // [1 -2] is two
      const char operation = in_.next().text[0];
      left = combine(std::move(left), operation, product());
    }
    return left;
  }

 private:
  [[nodiscard]] bool is(auto... languages) const { return ((language_ == languages) || ...); }
  [[noreturn]] void refuse(const std::string& why) const { throw Doubt{in_.peek(-1).line, why}; }
  void expect(std::string_view word) {
    in_.skip_line_ends();
    if (!in_.take(word)) refuse_next(in_);
  }

  void charge(std::size_t bytes) {
    constants_.work += bytes;
    if (constants_.exhausted()) refuse("the formulas are too long");
  }
  Value combine(Value left, char operation, Value right) {
    if (operation == '*' && is(Language::python) && (left.is_list() || right.is_list())) {
      refuse("* may repeat a list or scale it");
    }
    charge(left.is_list() || right.is_list() ? left.bytes() * right.bytes() / sizeof(Value)
                                             : left.bytes() + right.bytes());
    return combined(std::move(left), operation, std::move(right));
  }

  // In C, and inside brackets, a formula goes on in the next line.
  bool continues(std::string_view operations) {
    Cursor ahead = in_;
    if (!in_row_ && (bracketed_ || is(Language::c))) ahead.skip_line_ends();
    if (!ahead.sees(operations)) return false;
    in_ = ahead;
    return true;
  }

  Value product() {
    Value left = factor();
    for (bool divided = false;;) {
      if (!divided && in_.sees("\\sqrt") && !(in_row_ && in_.peek().spaced)) {
        left = combine(std::move(left), '*', factor());
        continue;
      }
      if (!continues("* / //")) return left;
      const Token& operation = in_.next();
      const bool doubled = operation.text == "//";
      if (doubled && (divided || (!is(Language::julia, Language::python) && operation.spaced))) {
        refuse("// has several meanings here");
      }
      left = combine(std::move(left), operation.text[0], factor());
      if (doubled && is(Language::python)) {
        left = converted(converted(std::move(left), Value::Type::integer), Value::Type::wide);
      }
      divided = divided || operation.text == "/";
    }
  }

  Value factor() {
    if (++depth_ > deepest) refuse("the formula is nested too deeply");
    in_.skip_line_ends();
    Value value = in_.take("-") ? negated(factor()) : in_.take("+") ? factor() : power();
    if (value.is_list()) charge(value.bytes());
    --depth_;
    return value;
  }

  Value power() {
    Value base = atom();
    if (!in_.peek().spaced && in_.take("'") && base.is_matrix()) refuse("a matrix is transposed");
    if (!in_.take(is(Language::c, Language::python) ? "**" : "^ **")) return base;
    const bool negative = in_.take("-");
    Value exponent = atom();  // languages disagree on a^b^c
    return combine(std::move(base), '^', negative ? negated(exponent) : exponent);
  }

  Value atom() {
    charge(sizeof(Value));
    if (in_.peek().is_number()) return literal(in_.next(), language_);
    if (in_.peek().is_name()) return named();
    if (in_.take("\\frac")) {
      // \frac12 takes one digit for each argument.
      if (Token digits = in_.peek(); digits.is_number() && digits.text.size() == 2) {
        Token second = in_.next();
        digits.text.pop_back();
        second.text.erase(0, 1);
        return combine(literal(digits, language_), '/', literal(second, language_));
      }
      Value numerator = argument();
      return combine(std::move(numerator), '/', argument());
    }
    if (in_.take("\\sqrt")) return square_root(argument());
    if (is(Language::c) && in_.sees("(") && in_.sees(")", 2) &&
        !constants_.values.contains(in_.peek(1).text)) {
      if (const auto type = type_named(in_.peek(1).text)) {
        in_.at += 3;
        return converted(factor(), *type);
      }
    }
    if (!in_.sees("( [ {")) refuse_next(in_);
    return brackets();
  }

  Value argument() {
    if (in_.peek().is_number() && in_.peek().text.size() == 1) return atom();
    expect("{");
    Value value = nested(false).sum();
    expect("}");
    return value;
  }

  [[nodiscard]] std::optional<Value::Type> type_named(const std::string& name) const {
    const std::string word = lower_case(name);
    if (among(word, single_types) || (word == "float" && is(Language::c))) {
      return Value::Type::single;
    }
    if (among(word, wide_types) || word == "float") return Value::Type::wide;
    return std::nullopt;
  }

  Value named() {
    Cursor after = in_;
    const Reference reference = read_reference(after, language_);
    const std::size_t line = in_.peek().line;
    if (const auto known = constants_.values.find(reference.spelling());
        known != constants_.values.end() && known->second) {
      charge(known->second->bytes());
      Value value = *known->second;
      value.line = line;
      value.name = reference.name;
      in_ = after;
      return value;
    }
    while (in_.next().text != reference.name && in_.take("-> . :: %")) continue;
    if (auto value = call(reference.name)) return *value;
    refuse(quote(reference.spelling()) +
           " is neither a known function nor given one fixed value above");
  }

  std::optional<Value> call(const std::string& name) {
    const std::string word = lower_case(name);
    std::optional<Value::Type> type = type_named(name);
    if (word == "static_cast" && in_.take("<")) {
      for (; in_.peek().is_name(); in_.take("::")) type = type_named(in_.next().text);
      if (!type || !in_.take(">")) return std::nullopt;
    }
    const bool wraps = type || among(word, wrappers);
    if (word == "vec") in_.take("!");
    if (wraps && in_.sees("[") && (word == "vec" || (type && is(Language::julia)))) {
      return converted(brackets(), type.value_or(Value::Type::wide));
    }
    const bool divides = among(word, "fraction rational");
    const bool raises = among(word, "pow powl");
    const bool typed = among(word, "convert parse map");
    if (!(wraps || divides || raises || typed || among(word, roots)) || !in_.take("(")) {
      return std::nullopt;
    }
    if (typed) {
      type = type_named(in_.next().text);
      if (!type) return std::nullopt;
      expect(",");
    }
    ValueParser inner = nested(false);
    Value value = inner.sum();
    if ((divides || raises) && in_.take(",")) {
      value = combine(converted(value, Value::Type::wide), divides ? '/' : '^', inner.sum());
    } else if (wraps && in_.take(",")) {
      if (const auto stated = precision_argument()) type = stated;
    } else if (is(Language::fortran) && among(word, "real float")) {
      type = Value::Type::single;
    }
    expect(")");
    if (among(word, roots)) return square_root(std::move(value));
    return type ? converted(std::move(value), *type) : value;
  }

  // As in real(x, wp) and array(x, dtype=np.float32).
  std::optional<Value::Type> precision_argument() {
    in_.skip_line_ends();
    if (in_.sees("dtype kind") && in_.sees("=", 1)) in_.at += 2;
    if (!in_.peek().is_name() && !is(Language::fortran)) return std::nullopt;
    while (in_.sees(".", 1)) in_.at += 2;
    const std::string& name = in_.next().text;
    in_.take(",");
    if (name.starts_with("int")) refuse("the numbers are converted to integers");
    return among(name, "sp 4 real32") ? Value::Type::single
                                      : type_named(name).value_or(Value::Type::wide);
  }

  [[nodiscard]] ValueParser nested(bool in_row) const {
    ValueParser inner = *this;
    inner.bracketed_ = true;
    inner.in_row_ = in_row;
    return inner;
  }

  // A group, a list, or a matrix whose rows end at semicolons or line ends.
  Value brackets() {
    const Token& open = in_.next();
    const std::string_view close = open.text == "(" ? ")" : open.text == "[" ? "]" : "}";
    const bool has_rows = close == "]" && is(Language::matlab, Language::julia, Language::plain);
    ValueParser inner = nested(has_rows);
    std::vector<Value> rows{{open.line}};
    bool commas = false;
    for (in_.skip_line_ends(); !in_.take(close);) {
      rows.back().items.push_back(inner.sum());
      if (!has_rows) in_.skip_line_ends();
      const bool comma = in_.take(",");
      commas = commas || comma;
      if (comma && has_rows && is(Language::matlab) && rows.back().items.back().is_list()) {
        refuse("lists side by side may be columns");
      }
      if (comma && !(has_rows && is(Language::matlab))) in_.skip_line_ends();
      if (has_rows && in_.take("; \n")) {
        in_.skip_line_ends();
        if (!in_.sees(close)) rows.push_back({in_.peek().line});
      } else if (!comma && !in_.sees(close) &&
                 !(has_rows && in_.peek().spaced && !rows.back().items.back().is_list())) {
        refuse_next(in_);
      }
    }
    const bool groups = close == ")" || (close == "}" && is(Language::tex));
    if (groups && !commas && rows[0].items.size() == 1) return rows[0].items[0];
    if (rows.size() == 1) return rows[0];
    if (std::ranges::all_of(rows, [](const Value& row) { return row.items.size() == 1; })) {
      for (Value& row : rows) row = Value(row.items[0]);  // a column
    }
    return {.line = open.line, .items = std::move(rows)};
  }

  Cursor& in_;
  Language language_;
  Constants& constants_;
  bool in_row_;
  bool bracketed_ = false;
  int depth_ = 0;
};

}  // namespace

Value read_value(Cursor& cursor, Language language, Constants& constants, bool in_row) {
  return ValueParser(cursor, language, constants, in_row).sum();
}

void refuse_next(const Cursor& cursor) {
  if (cursor.done()) throw Doubt{cursor.tokens.back().line, "the value ends too early"};
  const Token& token = cursor.peek();
  throw Doubt{token.line, "unexpected " + (token.text == "\n" ? "line end" : quote(token.text))};
}

}  // namespace clausius::detail::pasted
