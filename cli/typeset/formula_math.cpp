#include "clausius/cli/typeset/formula_math.hpp"

#include <utility>

#include "clausius/files/formula.hpp"
#include "clausius/files/limits.hpp"

namespace clausius::detail {
namespace {

// How tightly a printed formula holds together. A sum over an index takes in all factors after it.
enum class Binding : std::uint8_t { sum, series, product, atom };

struct Printed {
  Math body;
  Binding binding = Binding::atom;
  bool negative = false;  // the value is minus that of the body, which is then no bare sum
  bool numeric = false;   // it starts with a digit, so it must not touch a factor before it

  [[nodiscard]] Math whole() const { return negative ? math::minus() + body : body; }
  [[nodiscard]] Math body_at(Binding least) const {
    return binding < least ? math::fenced(body) : body;
  }
  [[nodiscard]] Math whole_at(Binding least) const {
    return negative ? math::fenced(whole()) : body_at(least);
  }
};

// The grammar is that of Formula, which keeps neither indices nor the digits as they were typed.
class FormulaPrinter {
 public:
  FormulaPrinter(std::string_view text, const Symbols& symbols)
      : text_(with_plain_signs(text)), symbols_(symbols) {}

  Math print() {
    const Printed all = sum();
    require(next() == 0);
    return all.whole();
  }

 private:
  static void require(bool condition) {
    if (!condition) throw InputError("not a formula");
  }
  char next() {
    while (text_[at_] == ' ') ++at_;
    return text_[at_];
  }
  bool take(std::string_view token) {
    const bool found = next() != 0 && text_.compare(at_, token.size(), token) == 0;
    if (found) at_ += token.size();
    return found;
  }
  std::string_view take_while(bool (*belongs)(unsigned char)) {
    const std::size_t start = at_;
    while (belongs(text_[at_])) ++at_;
    return std::string_view(text_).substr(start, at_ - start);
  }

  Printed sum() {
    constexpr int most_terms = 24;
    Printed all = product();
    int terms = 1;
    while (next() == '+' || next() == '-') {
      const bool subtracts = text_[at_++] == '-';
      const Printed term = product();
      if (++terms == 2) all = {all.whole(), Binding::sum, false, all.numeric};
      if (terms > most_terms) continue;
      all.body += math::sign(subtracts != term.negative ? "-" : "+");
      all.body += term.body_at(Binding::series);
    }
    if (terms > most_terms) {
      all.body += math::sign("+") + math::sign("...") + math::thin_space() +
                  math::literal("(" + std::to_string(terms) + " terms in all)");
    }
    return all;
  }

  Printed product() {
    Printed all = signed_power();
    while (next() == '*' || next() == '/') {
      const bool divides = text_[at_++] == '/';
      const Printed factor = signed_power();
      if (divides) {
        all.body = in_exponent_ ? all.body_at(Binding::product) + math::sign("/") +
                                      factor.whole_at(Binding::atom)
                                : math::fraction(all.body, factor.whole());
        // On one line, a / b c could be read in two ways.
        all.binding = in_exponent_ ? Binding::series : Binding::product;
        continue;
      }
      const bool bare = !factor.negative && factor.binding > Binding::sum;
      all.body = all.body_at(Binding::product);
      all.body += bare && factor.numeric ? math::sign(".") : math::thin_space();
      all.body += factor.whole_at(Binding::series);
      all.binding = bare ? std::min(factor.binding, Binding::product) : Binding::product;
    }
    return all;
  }

  Printed signed_power() {
    require(++depth_ <= 2 * limits::formula_nesting);
    Printed all;
    if (take("-")) {
      all = signed_power();
      if (all.binding == Binding::sum) all = {math::fenced(all.body)};
      all.negative = !all.negative;
    } else if (take("+")) {
      all = signed_power();
    } else {
      all = atom();
      if (take("^") || take("**")) {
        const bool outer = std::exchange(in_exponent_, true);
        const Math exponent = signed_power().whole();
        in_exponent_ = outer;
        all = {math::power(all.whole_at(Binding::atom), exponent), Binding::product, false,
               all.numeric && !all.negative && all.binding == Binding::atom};
      }
    }
    --depth_;
    return all;
  }

  Printed until(std::string_view close) {
    Printed inside = sum();
    require(take(close));
    return inside;
  }

  Printed atom() {
    if (take("(")) return until(")");
    if (std::isdigit(static_cast<unsigned char>(next())) != 0 || next() == '.') return number();
    const std::string_view name =
        take_while([](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c > 127; });
    require(!name.empty());
    if (take("(")) return call(name);
    std::vector<Math> indices;
    while (take("[")) indices.push_back(until("]").whole());
    const auto special = symbols_.find(name);
    return {special != symbols_.end() && indices.empty() ? special->second
                                                         : math::symbol(name, indices)};
  }

  Printed number() {
    std::string digits(
        take_while([](unsigned char c) { return std::isdigit(c) != 0 || c == '.'; }));
    if (std::string_view("eEdDqQ").find(text_[at_]) == std::string_view::npos)
      return {math::number(digits), Binding::atom, false, true};
    digits += text_[at_++];
    if (text_[at_] == '+' || text_[at_] == '-') digits += text_[at_++];
    digits += take_while([](unsigned char c) { return std::isdigit(c) != 0; });
    return {math::number(digits), Binding::product, false, true};
  }

  Printed call(std::string_view name) {
    if (name == "sum") {
      const Math index = until(",").whole();
      return {math::sum_over(index) + until(")").whole_at(Binding::series), Binding::series};
    }
    std::vector<Math> arguments{sum().whole()};
    while (take(",")) arguments.push_back(sum().whole());
    require(take(")"));
    const Math inside = math::joined(arguments);
    if (name == "abs") return {math::fenced(inside, '|')};
    if (name == "sqrt" || name == "cbrt")
      return {math::root(inside, name == "sqrt" ? 2 : 3), Binding::product};
    return {(name.size() == 1 ? math::symbol(name) : math::literal(name)) + math::fenced(inside),
            Binding::product};
  }

  std::string text_;  // its terminating zero ends every scan
  const Symbols& symbols_;
  std::size_t at_ = 0;
  int depth_ = 0;
  bool in_exponent_ = false;
};

}  // namespace

Math formula_math(std::string_view text, const Symbols& symbols) {
  try {
    return FormulaPrinter(text, symbols).print();
  } catch (const InputError&) {
    return math::literal(text);
  }
}

}  // namespace clausius::detail
