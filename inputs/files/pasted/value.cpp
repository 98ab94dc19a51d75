#include "clausius/files/pasted/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "clausius/files/limits.hpp"

namespace clausius::detail::pasted {
namespace {

using Type = Value::Type;
using Harm = Value::Loss::Kind;

constexpr std::size_t longest_formula = 4000;

const std::map<std::string_view, double (*)(double)> elementary{
    {"sqrt", std::sqrt}, {"cbrt", std::cbrt}, {"sin", std::sin},
    {"cos", std::cos},   {"tan", std::tan},   {"atan", std::atan}};

Value replaced_by(double number, Value value, Harm harm, const std::string& how) {
  if (!std::isfinite(number)) throw Doubt{value.line, quote(value.text()) + " is not finite"};
  value.loss = {harm, quote(value.text()) + how};
  const Formula digits{.text = fmt::format("{:.17g}", std::abs(number))};
  value.formula = number < 0 ? detail::negated(digits) : digits;
  value.estimate = number;
  return value;
}

// Until a single is widened its rounding is that of the working precision, which is no fault.
Value checked(Value value) {
  if (value.text().size() > longest_formula) throw Doubt{value.line, "the formula is too long"};
  const double x = value.estimate;
  if (value.type == Type::integer && x != std::trunc(x)) {
    return replaced_by(std::trunc(x), std::move(value), Harm::cut,
                       fmt::format(" is cut to the integer {}", std::trunc(x) + 0.0));
  }
  if (value.type != Type::single) return value;
  if (!(std::abs(x) < 1e38)) throw Doubt{value.line, quote(value.text()) + " is not finite"};
  value.estimate = static_cast<float>(x);
  if (value.estimate != x && value.loss.kind == Harm::none) {
    value.loss = {Harm::kept_single,
                  quote(value.text()) + " is kept in single precision, and analysed as typed"};
  }
  return value;
}

Formula operand(Value& value) {
  if (value.is_list()) throw Doubt{value.line, "this arithmetic on a list is not followed"};
  return *std::move(value.formula);
}

// A new list, of what `change` makes of each item.
Value mapped(Value list, const auto& change) {
  if (list.is_plain) throw Doubt{list.line, "arithmetic may repeat a list or join it"};
  for (Value& item : list.items) item = change(std::move(item));
  list.is_shared = false;
  list.type = Type::wide;
  return list;
}

std::size_t bytes_of(const Formula& formula) {
  std::size_t total = sizeof(Formula) + formula.text.size();
  for (const Formula& part : formula.parts) total += bytes_of(part);
  return total;
}

Type type_of(std::string_view digits, std::string_view suffix, Language language) {
  if (among(suffix, "f _f32 f32 _sp _4 _real32 _r4")) return Type::single;
  const bool whole = std::ranges::all_of(digits, is_digit);
  if (whole && !among(suffix, "d f64 _f64")) return Type::integer;
  const bool by_default = suffix.empty() && digits.find_first_of("dq") == digits.npos;
  return language == Language::fortran && by_default ? Type::single : Type::wide;
}

}  // namespace

bool Value::has_numbers() const {
  return is_list() ? std::ranges::any_of(items, &Value::has_numbers) : line > 0;
}

bool Value::is_zero() const { return estimate == 0 && std::ranges::all_of(items, &Value::is_zero); }

bool same(const Value& left, const Value& right) {
  return left.text() == right.text() && std::ranges::equal(left.items, right.items, same);
}

std::size_t Value::bytes() const {
  std::size_t total = sizeof(Value) + (formula ? bytes_of(*formula) : 0) + loss.warning.size();
  for (const Value& item : items) total += item.bytes();
  return total;
}

Value literal(const Token& token, Language language) {
  std::string text = lower_case(token.text);
  if (text.size() > limits::digits) throw Doubt{token.line, "a number has too many digits"};
  const bool julia_single = language == Language::julia && text.find('f') != text.npos;
  if (julia_single) text[text.find('f')] = 'e';
  if (language != Language::fortran && is_digit(text.back()) && text.find('f') == text.npos &&
      language != Language::plain) {
    std::erase(text, '_');  // groups digits
  }
  std::size_t end = std::min(text.find_first_not_of("0123456789.+-edq"), text.size());
  if (language == Language::c && among(text.substr(end - 1), "d q")) --end;
  std::string digits = text.substr(0, end);
  const std::string suffix = text.substr(end);
  const bool known_suffix = suffix.empty() ||
                            (language == Language::c && among(suffix, "f l ll u ul d q f32 f64")) ||
                            (language == Language::plain && among(suffix, "f l")) ||
                            (suffix.size() > 1 && suffix[0] == '_' &&
                             (language == Language::fortran || !is_digit(suffix[1])));
  const Type type = julia_single ? Type::single : type_of(digits, suffix, language);
  // Octal in C, and part of a date in a spreadsheet.
  const bool octal = end > 1 && text[0] == '0' && std::ranges::all_of(digits, is_digit);
  const auto number = parse_number(digits);
  if (!number || !known_suffix || octal) {
    throw Doubt{token.line, quote(token.text) + " is not a decimal number"};
  }
  std::ranges::replace_if(
      digits, [](char x) { return x == 'd' || x == 'q'; }, 'e');
  if (digits.ends_with("e0")) digits.resize(digits.size() - 2);
  if (const auto last = digits.find_last_not_of('0'); last != digits.npos && digits[last] == '.') {
    digits = last == 0 ? "0" : digits.substr(0, last);
  }
  return checked({.line = token.line,
                  .formula = Formula{.text = digits},
                  .type = type,
                  .estimate = static_cast<double>(*number)});
}

Value negated(Value value) {
  if (value.is_list())
    return mapped(std::move(value), [](Value x) { return negated(std::move(x)); });
  value.formula = detail::negated(operand(value));
  value.estimate = -value.estimate;
  return checked(std::move(value));
}

Value combined(Value left, char operation, Value right) {
  if (right.is_list() && !left.is_list() && operation == '*') std::swap(left, right);
  // Python joins its own lists, and repeats them. Repeated rows would be one row.
  if (left.is_plain && right.is_plain && operation == '+') {
    std::ranges::move(right.items, std::back_inserter(left.items));
    left.is_shared = false;
    return left;
  }
  if (left.is_plain && left.items.size() == 1 && !left.is_matrix() && operation == '*' &&
      right.type == Type::integer && right.estimate >= 0 &&
      right.estimate <= limits::tableau_stages) {
    left.items.resize(static_cast<std::size_t>(right.estimate), Value(left.items[0]));
    left.is_shared = false;
    return left;
  }
  if (left.is_list() && !right.is_list() && (operation == '*' || operation == '/'))
    return mapped(std::move(left),
                  [&](Value x) { return combined(std::move(x), operation, right); });
  if (left.is_list() && right.is_list() && (operation == '+' || operation == '-') &&
      left.items.size() == right.items.size() && left.is_matrix() == right.is_matrix()) {
    auto other = right.items.begin();
    return mapped(std::move(left),
                  [&](Value x) { return combined(std::move(x), operation, *other++); });
  }
  const Type type = std::max(left.type, right.type);
  left = converted(std::move(left), type);
  right = converted(std::move(right), type);
  const double x = left.estimate;
  const double y = right.estimate;
  const std::array estimates{x + y, x - y, x * y, x / y, std::pow(x, y)};
  Value result{.line = left.line > 0 ? left.line : right.line,
               .formula = joined(operand(left), operation, operand(right)),
               .type = type,
               .estimate = estimates.at(std::string_view("+-*/^").find(operation))};
  result.loss = left.loss.kind == Harm::none ? right.loss : left.loss;
  return checked(std::move(result));
}

bool is_elementary(std::string_view function) { return elementary.contains(function); }

Value applied(std::string_view function, Value value) {
  return checked({.line = value.line,
                  .formula = Formula{Formula::Kind::call, std::string(function), {operand(value)}},
                  .type = value.type == Type::single ? Type::single : Type::wide,
                  .estimate = elementary.at(function)(value.estimate),
                  .loss = value.loss});
}

Value converted(Value value, Type type) {
  for (Value& item : value.items) item = converted(std::move(item), type);
  const bool is_rounded = value.type == Type::single && value.loss.kind == Harm::kept_single;
  value.type = type;
  if (is_rounded && type == Type::wide) {
    const double rounded = value.estimate;
    return replaced_by(rounded, std::move(value), Harm::rounded, " is rounded to single precision");
  }
  return checked(std::move(value));
}

}  // namespace clausius::detail::pasted
