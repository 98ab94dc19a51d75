#include "clausius/files/formula.hpp"

#include <boost/math/constants/constants.hpp>
#include <map>

#include "clausius/files/limits.hpp"
#include "clausius/files/unicode.hpp"
#include "clausius/formula/functions.hpp"
#include "clausius/formula/program.hpp"

namespace clausius::detail {
namespace {

struct Function {
  std::size_t arguments;
  Expr (*apply)(Expr, Expr);
};

const std::map<std::string, Function>& functions() {
#define CLAUSIUS_OF_ONE(f)                 \
  {                                        \
    #f, {                                  \
      1, [](Expr x, Expr) { return f(x); } \
    }                                      \
  }
#define CLAUSIUS_OF_TWO(f)                      \
  {                                             \
    #f, {                                       \
      2, [](Expr x, Expr y) { return f(x, y); } \
    }                                           \
  }
  static const std::map<std::string, Function> all{
      CLAUSIUS_OF_ONE(sqrt),   CLAUSIUS_OF_ONE(cbrt),  CLAUSIUS_OF_ONE(exp),
      CLAUSIUS_OF_ONE(log),    CLAUSIUS_OF_ONE(sin),   CLAUSIUS_OF_ONE(cos),
      CLAUSIUS_OF_ONE(tan),    CLAUSIUS_OF_ONE(asin),  CLAUSIUS_OF_ONE(acos),
      CLAUSIUS_OF_ONE(atan),   CLAUSIUS_OF_ONE(sinh),  CLAUSIUS_OF_ONE(cosh),
      CLAUSIUS_OF_ONE(tanh),   CLAUSIUS_OF_ONE(asinh), CLAUSIUS_OF_ONE(acosh),
      CLAUSIUS_OF_ONE(atanh),  CLAUSIUS_OF_ONE(expm1), CLAUSIUS_OF_ONE(log1p),
      CLAUSIUS_OF_ONE(erf),    CLAUSIUS_OF_ONE(abs),   CLAUSIUS_OF_ONE(sinhc),
      CLAUSIUS_OF_TWO(atan2),  CLAUSIUS_OF_TWO(min),   CLAUSIUS_OF_TWO(max),
      CLAUSIUS_OF_TWO(logmean)};
#undef CLAUSIUS_OF_ONE
#undef CLAUSIUS_OF_TWO
  return all;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

class FormulaParser {
 public:
  explicit FormulaParser(std::string_view text) : text_(with_plain_signs(text)) {}

  std::vector<Formula::Instruction> parse() {
    if (next() == 0) throw InputError("the formula is empty");
    sum();
    if (next() != 0) unexpected();
    return std::move(postfix_);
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
  void emit(Op op) { postfix_.push_back({op}); }

  [[noreturn]] void refuse(const std::string& why) const {
    std::size_t from = at_ > 20 ? at_ - 20 : 0;
    while (from > 0 && (text_[from] & 0xC0) == 0x80) --from;
    throw InputError(why + (from > 0 ? ", near " : ", in ") + quote(text_.substr(from), 40));
  }
  [[noreturn]] void unexpected() {
    const char c = next();
    if (c == 0) refuse("the formula ends too early");
    if (c == ',' && at_ > 0 && is_digit(text_[at_ - 1]) && is_digit(text_[at_ + 1])) {
      refuse("a decimal comma: write a point");
    }
    if (is_letter(c) || is_digit(c) || c == '(')
      refuse("an operator is missing: write * to multiply");
    if (c == '[') refuse("an index needs the table [indices]");
    refuse("unexpected " + quote(std::string(1, c)));
  }

  void sum() {
    product();
    while (next() == '+' || next() == '-') {
      const Op op = text_[at_++] == '+' ? Op::add : Op::subtract;
      product();
      emit(op);
    }
  }

  void product() {
    signed_power();
    while (next() == '*' || next() == '/') {
      const Op op = text_[at_++] == '*' ? Op::multiply : Op::divide;
      signed_power();
      emit(op);
    }
  }

  void signed_power() {
    if (++depth_ > limits::formula_nesting) {
      refuse("nested more than " + std::to_string(limits::formula_nesting) + " deep");
    }
    if (take("-")) {
      signed_power();
      emit(Op::negate);
    } else if (take("+")) {
      signed_power();
    } else {
      atom();
      if (take("^") || take("**")) {
        signed_power();
        emit(Op::pow);
      }
    }
    --depth_;
  }

  void bracket() {
    sum();
    if (next() == 0) refuse("a bracket is not closed");
    if (!take(")")) unexpected();
  }

  void atom() {
    if (take("(")) return bracket();
    if (is_digit(next()) || next() == '.') return number();
    if (!is_letter(next())) unexpected();
    const std::size_t start = at_;
    while (is_letter(text_[at_]) || is_digit(text_[at_])) ++at_;
    std::string name = text_.substr(start, at_ - start);
    if (!take("(")) return postfix_.push_back({Op::input, 0, std::move(name)});
    const auto function = functions().find(name);
    if (function == functions().end()) {
      std::vector<std::string> known;
      for (const auto& entry : functions()) known.push_back(entry.first);
      throw InputError(
          unknown_name("function", name, name == "ln" ? std::vector<std::string>{"log"} : known) +
          " To multiply, write *");
    }
    if (function->second.arguments == 2) {
      sum();
      if (next() == ')' || next() == 0) refuse(name + " takes two arguments");
      if (!take(",")) unexpected();
    }
    bracket();
    postfix_.push_back({Formula::call, 0, std::move(name)});
  }

  void number() {
    const std::size_t start = at_;
    while (is_digit(text_[at_]) || text_[at_] == '.') ++at_;
    const bool all_zeros = text_.find_first_not_of("0.", start) >= at_;
    if (std::string_view("eEdDqQ").find(text_[at_]) != std::string_view::npos) {
      std::size_t end = at_ + (text_[at_ + 1] == '+' || text_[at_ + 1] == '-' ? 2 : 1);
      while (is_digit(text_[end])) at_ = ++end;
    }
    if (at_ - start > limits::digits) refuse("a number has too many digits");
    const std::string digits = text_.substr(start, at_ - start);
    const std::optional<Quad> value = parse_number(digits);
    if (!value) refuse(quote(digits) + " is not a number");
    if (!all_zeros && !(to_double(*value) >= 1e-250 && to_double(*value) <= 1e250)) {
      refuse("the number " + quote(digits) + " is outside 1e-250 to 1e250");
    }
    postfix_.push_back({Op::constant, *value});
  }

  std::string text_;  // its terminating zero ends every scan
  std::size_t at_ = 0;
  int depth_ = 0;
  std::vector<Formula::Instruction> postfix_;
};

// Three doubles hold a quad exactly.
int quad_constant(Graph& graph, Quad rest) {
  int node = Graph::zero;
  for (int part = 0; part < 3; ++part) {
    const auto leading = static_cast<double>(rest);
    node = graph.add(node, graph.constant(leading));
    rest -= leading;
  }
  return node;
}

}  // namespace

std::string with_plain_signs(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t character = take_character(text);
    if (character == '\t' || character == '\n' || character == '\r') {
      plain += ' ';
    } else if (is_control(character)) {
      throw InputError("the formula holds a character that is not text");
    } else {
      const char* spelling = plain_spelling(character);
      plain += spelling != nullptr ? spelling : before.substr(0, before.size() - text.size());
    }
  }
  return plain;
}

Formula::Formula(std::string_view text) : postfix_(FormulaParser(text).parse()) {}

std::vector<std::string> Formula::names() const {
  std::vector<std::string> found;
  for (const Instruction& instruction : postfix_) {
    if (instruction.op == Op::input) found.push_back(instruction.name);
  }
  return found;
}

int Formula::build(Graph& graph, const std::function<int(const std::string&)>& look_up,
                   const std::vector<std::string>& known) const {
  const auto named = [&](const std::string& name) {
    if (const int node = look_up(name); node >= 0) return node;
    if (name == "pi" || name == "π")
      return quad_constant(graph, boost::math::constants::pi<Quad>());
    if (functions().contains(name)) throw InputError(name + " needs its argument in brackets");
    throw InputError(known.empty() ? quote(name) + " is not a number"
                                   : unknown_name("name", name, known));
  };
  std::vector<int> stack;
  const auto combine = [&](int (Graph::*operation)(int, int)) {
    const int right = stack.back();
    stack.pop_back();
    stack.back() = (graph.*operation)(stack.back(), right);
  };
  for (const auto& [op, number, name] : postfix_) {
    switch (op) {
      case Op::constant: stack.push_back(quad_constant(graph, number)); break;
      case Op::input: stack.push_back(named(name)); break;
      case Op::add: combine(&Graph::add); break;
      case Op::subtract: combine(&Graph::subtract); break;
      case Op::multiply: combine(&Graph::multiply); break;
      case Op::divide: combine(&Graph::divide); break;
      case Op::pow: combine(&Graph::power); break;
      case Op::negate: stack.back() = graph.negate(stack.back()); break;
      default: {
        const auto& [arguments, apply] = functions().at(name);
        const Expr last(graph, stack.back());
        stack.resize(stack.size() + 1 - arguments);
        stack.back() = apply({graph, stack.back()}, last).node(graph);
      }
    }
    if (graph.size() > limits::operations) {
      throw InputError("more than " + std::to_string(limits::operations) + " operations");
    }
  }
  return stack.back();
}

Quad evaluate_constant(std::string_view text) {
  Graph graph;
  const int node = Formula(text).build(graph, [](const std::string&) { return -1; }, {});
  const Program program = compile(graph, {node});
  std::vector<Quad> slots(program.code.size());
  execute(program, 0, program.prelude, slots, [](const Node&) { return Quad(0); });
  Quad value = slots[program.outputs.front()];
  if (!std::isfinite(magnitude(value))) throw InputError(quote(text) + " is not a finite number");
  return value;
}

bool is_name(std::string_view text) {
  if (text.empty() || text.size() > limits::name_bytes || is_digit(text.front())) return false;
  if (!std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c); })) return false;
  while (!text.empty()) {
    const char32_t character = take_character(text);
    if (is_control(character) || plain_spelling(character) != nullptr) return false;
  }
  return true;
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
