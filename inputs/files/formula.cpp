#include "clausius/files/formula.hpp"

#include <algorithm>

#include "clausius/files/limits.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {
namespace {

using Kind = Formula::Kind;

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  if (has_control(text)) throw InputError("the formula holds a character that is not text");
  return text;
}

Formula around(Kind kind, std::string text, Formula inside) {
  Formula outer{kind, std::move(text), {}, {}, inside.position};
  outer.parts.push_back(std::move(inside));
  return outer;
}

void append(Formula& chain, std::string_view sign, Formula part) {
  chain.parts.emplace_back(std::move(part)).sign = sign;
}

class FormulaParser {
 public:
  FormulaParser(std::string_view text, Syntax syntax)
      : text_(on_one_line(with_plain_signs(text))), is_notation_(syntax == Syntax::notation) {}

  Formula parse() {
    if (next() == 0) throw InputError("the formula is empty");
    Formula all = whole();
    if (next() != 0) unexpected();
    return all;
  }

 private:
  char next() {
    while (text_[at_] == ' ') ++at_;
    return text_[at_];
  }
  bool take(std::string_view token) {
    next();
    if (text_.compare(at_, token.size(), token) != 0) return false;
    at_ += token.size();
    return true;
  }

  [[noreturn]] void refuse(const std::string& why) const {
    std::size_t from = at_ > 20 ? at_ - 20 : 0;
    while (from > 0 && (text_[from] & 0xC0) == 0x80) --from;
    throw InputError(why + (from > 0 ? ", near " : ", in ") + quote(text_.substr(from), 40));
  }
  [[noreturn]] void unexpected() {
    const char c = next();
    if (c == 0) refuse("the formula ends too early");
    if (c == ',' && text_.find(']', at_) < text_.find('[', at_)) refuse("two indices are [i][j]");
    if (c == ',' && at_ > 0 && is_digit(text_[at_ - 1]) && is_digit(text_[at_ + 1]))
      refuse("a decimal comma: write a point");
    if ((c == '=' || c == ';') && text_.rfind("sum(", at_) != std::string::npos)
      refuse("a sum is sum(INDEX, formula)");
    if (is_letter(c) || is_digit(c) || c == '(')
      refuse("an operator is missing: write * to multiply");
    refuse("unexpected " + quote(std::string(1, c)));
  }

  std::optional<std::string_view> take_sign(Kind kind) {
    using Signs = std::vector<std::string_view>;
    static const std::array all{Signs{">=", "<=", "=", "+", "-", "/", ".", ","}, Signs{"+", "-"},
                                Signs{"*", "/"}};
    for (const std::string_view sign : all.at(static_cast<std::size_t>(kind))) {
      if (take(sign)) return sign;
    }
    if (kind != Kind::row || !(is_letter(next()) || is_digit(next()) || next() == '(')) return {};
    return text_[at_ - 1] == ' ' ? " " : "";
  }

  Formula whole() { return chain(is_notation_ ? Kind::row : Kind::sum); }

  Formula chain(Kind kind) {
    const auto operand = [&] { return kind == Kind::sum ? chain(Kind::product) : signed_power(); };
    Formula all = around(kind, {}, operand());
    while (const auto sign = take_sign(kind)) append(all, *sign, operand());
    return std::move(all.parts.size() == 1 ? all.parts.front() : all);
  }

  Formula signed_power() {
    if (++depth_ > limits::formula_nesting) {
      refuse("nested more than " + std::to_string(limits::formula_nesting) + " deep");
    }
    Formula all = take("-")   ? around(Kind::negation, {}, signed_power())
                  : take("+") ? signed_power()
                              : power();
    --depth_;
    return all;
  }

  Formula power() {
    Formula all = atom();
    for (const char* accent : {"~", "'"}) {
      if (is_notation_ && take(accent)) all = around(Kind::accent, accent, std::move(all));
    }
    if (!take("^") && !take("**")) return all;
    all = around(Kind::power, {}, std::move(all));
    append(all, "^", signed_power());
    return all;
  }

  void close(std::string_view bracket) {
    if (next() == 0) refuse("a bracket is not closed");
    if (!take(bracket)) unexpected();
  }

  Formula atom() {
    if (next() == '(' || (is_notation_ && next() == '|')) {
      const std::string open(1, text_[at_++]);
      Formula group = around(Kind::group, open, whole());
      close(open == "(" ? ")" : open);
      return group;
    }
    if (is_digit(next()) || next() == '.') return number();
    if (!is_letter(next())) unexpected();
    Formula named = name();
    if (is_notation_ || !named.parts.empty() || !take("(")) return named;
    named.kind = Kind::call;
    do {
      append(named, named.parts.empty() ? "" : ",", whole());
    } while (take(","));
    close(")");
    return named;
  }

  // In the notation it may be a key of a scheme file, such as "reversible.b" or "dense[:][2]".
  Formula name() {
    const auto continues = [&](char c) {
      return is_letter(c) || is_digit(c) ||
             (is_notation_ && std::string_view(".[:]").find(c) != std::string_view::npos);
    };
    Formula named{Kind::name, {}, {}, {}, static_cast<std::uint32_t>(at_)};
    for (;;) {
      while (continues(text_[at_])) named.text += text_[at_++];
      if (text_[at_] != '[') return named;
      ++at_;
      named.text += "[]";
      named.parts.push_back(whole());
      close("]");
    }
  }

  Formula number() {
    const std::size_t start = at_;
    while (is_digit(text_[at_]) || text_[at_] == '.') ++at_;
    if (std::string_view("eEdDqQ").find(text_[at_]) != std::string_view::npos) {
      std::size_t end = at_ + (text_[at_ + 1] == '+' || text_[at_ + 1] == '-' ? 2 : 1);
      while (is_digit(text_[end])) at_ = ++end;
    }
    if (at_ - start > limits::digits) refuse("a number has too many digits");
    const std::string digits = text_.substr(start, at_ - start);
    if (!parse_number(digits)) refuse(quote(digits) + " is not a number");
    return {Kind::number, digits, {}, {}, static_cast<std::uint32_t>(start)};
  }

  std::string text_;  // its terminating zero ends every scan
  bool is_notation_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

bool starts_with_minus(const Formula& formula) {
  return formula.kind == Kind::negation ||
         (formula.kind < Kind::negation && starts_with_minus(formula.parts.front()));
}

Formula enclosed_if(bool is_needed, Formula formula) {
  formula.sign = {};
  if (!is_needed) return formula;
  return around(Kind::group, "(", std::move(formula));
}

}  // namespace

Formula parse_formula(std::string_view text, Syntax syntax) {
  return FormulaParser(text, syntax).parse();
}

Formula joined(Formula left, char sign, Formula right) {
  constexpr std::string_view signs = "+-*/^";
  const std::size_t which = signs.find(sign);
  const Kind kind = which < 2 ? Kind::sum : which < 4 ? Kind::product : Kind::power;
  if (left.kind != kind || kind == Kind::power) {
    const bool is_loose = left.kind <= kind;
    left = around(kind, {}, enclosed_if(is_loose, std::move(left)));
  }
  const bool is_loose = right.kind <= kind || starts_with_minus(right);
  append(left, signs.substr(which, 1), enclosed_if(is_loose, std::move(right)));
  return left;
}

Formula negated(Formula formula) {
  const bool is_loose = formula.kind == Kind::sum || starts_with_minus(formula);
  return around(Kind::negation, {}, enclosed_if(is_loose, std::move(formula)));
}

std::string spelt(const Formula& formula) {
  std::string text = formula.kind == Kind::negation ? "-"
                     : formula.kind == Kind::call   ? formula.text + "("
                                                    : formula.text;
  for (const Formula& part : formula.parts) {
    formula.kind == Kind::name ? text.insert(text.find("[]") + 1, spelt(part))
                               : text.append(part.sign).append(spelt(part));
  }
  return formula.kind == Kind::call || formula.kind == Kind::group ? text + ")" : text;
}

bool is_name(std::string_view text) {
  if (text.empty() || text.size() > limits::name_bytes || is_digit(text.front())) return false;
  if (!std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c); })) return false;
  return !has_control(text) && with_plain_signs(text) == text;
}

std::optional<Quad> parse_number(std::string text) {
  if (const auto letter = text.find_first_of("dDqQ"); letter != std::string::npos)
    text[letter] = 'e';
  const auto sign = text.find_last_of("+-");
  if (sign != std::string::npos && sign > 0 && sign + 4 <= text.size() &&
      is_digit(text[sign - 1]) && text.find('.') < sign) {
    text.insert(sign, "e");
  }
  return parse_decimal(text);
}

}  // namespace clausius::detail
