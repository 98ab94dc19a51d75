#include "clausius/cli/typeset/formula_math.hpp"

#include <utility>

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

class FormulaPrinter {
 public:
  explicit FormulaPrinter(const Symbols& symbols) : symbols_(symbols) {}

  Printed print(const Formula& formula) {
    using enum Formula::Kind;
    switch (formula.kind) {
      case row: return {sign_for_sign(formula)};
      case sum: return terms(formula.parts);
      case product: return factors(formula.parts);
      case negation: return negative(print(formula.parts.front()));
      case power: return raised(print(formula.parts.front()), formula.parts.back());
      case accent: {
        const Math base = print(formula.parts.front()).whole();
        return {formula.text == "~" ? math::accented(base, "tilde") : math::primed(base)};
      }
      case group: {
        Printed inside = print(formula.parts.front());
        return keeps_brackets ? Printed{math::fenced(inside.whole(), formula.text.front())}
                              : inside;
      }
      case call: return called(formula);
      case name: return {named(formula)};
      default: {
        const bool is_scaled = formula.text.find_first_of("eEdDqQ") != std::string::npos;
        return {math::number(formula.text), is_scaled ? Binding::product : Binding::atom, false,
                true};
      }
    }
  }

  bool keeps_brackets = false;

 private:
  std::vector<Math> each_of(const std::vector<Formula>& parts) {
    return collected(parts, [&](const Formula& part) { return print(part).whole(); });
  }

  Math sign_for_sign(const Formula& row) {
    Math all;
    for (bool is_after_grad = false; const Formula& part : row.parts) {
      if (part.sign == " " && !is_after_grad) all += math::thin_space();
      if (part.sign != " " && !part.sign.empty()) all += math::sign(part.sign);
      all += print(part).whole();
      is_after_grad = part.text == "grad";
    }
    return all;
  }

  Printed terms(const std::vector<Formula>& parts) {
    constexpr std::size_t most_terms = 24;
    const Printed first = print(parts.front());
    Printed all{first.whole(), Binding::sum, false, first.numeric};
    for (std::size_t k = 1; k < std::min(parts.size(), most_terms); ++k) {
      const Printed term = print(parts[k]);
      all.body += math::sign((parts[k].sign == "-") != term.negative ? "-" : "+");
      all.body += term.body_at(Binding::series);
    }
    if (parts.size() > most_terms) {
      all.body += math::sign("+") + math::sign("...") + math::thin_space() +
                  math::literal("(" + std::to_string(parts.size()) + " terms in all)");
    }
    return all;
  }

  Printed factors(const std::vector<Formula>& parts) {
    Printed all = print(parts.front());
    for (std::size_t k = 1; k < parts.size(); ++k) {
      const Printed factor = print(parts[k]);
      if (parts[k].sign == "/") {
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

  static Printed negative(Printed all) {
    if (all.binding == Binding::sum) all = {math::fenced(all.body)};
    all.negative = !all.negative;
    return all;
  }

  Printed raised(const Printed& base, const Formula& exponent) {
    const bool outer = std::exchange(in_exponent_, true);
    const Math above =
        print(exponent.kind == Formula::Kind::group ? exponent.parts.front() : exponent).whole();
    in_exponent_ = outer;
    return {math::power(base.whole_at(Binding::atom), above), Binding::product, false,
            base.numeric && !base.negative && base.binding == Binding::atom};
  }

  Math named(const Formula& name) {
    if (const auto special = symbols_.find(name.text); special != symbols_.end())
      return special->second;
    if (name.parts.empty() &&
        (!is_name(name.text) || (keeps_brackets && name.text.find('_') != std::string::npos)))
      return math::literal(name.text);  // a key of a scheme file
    std::string stem = name.text;
    std::erase_if(stem, [](char c) { return c == '[' || c == ']'; });
    return math::symbol(stem, each_of(name.parts));
  }

  Printed called(const Formula& call) {
    const std::string& name = call.text;
    if (call.is_sum_over_index()) {
      return {math::sum_over(print(call.parts.front()).whole()) +
                  print(call.parts.back()).whole_at(Binding::series),
              Binding::series};
    }
    const Math inside = math::joined(each_of(call.parts));
    if (name == "abs") return {math::fenced(inside, '|')};
    if (name == "sqrt" || name == "cbrt")
      return {math::root(inside, name == "sqrt" ? 2 : 3), Binding::product};
    return {(name.size() == 1 ? math::symbol(name) : math::literal(name)) + math::fenced(inside),
            Binding::product};
  }

  const Symbols& symbols_;
  bool in_exponent_ = false;
};

}  // namespace

Math formula_math(const Formula& formula, const Symbols& symbols) {
  return FormulaPrinter(symbols).print(formula).whole();
}

Math formula_math(std::string_view text, const Symbols& symbols) {
  try {
    return formula_math(parse_formula(text), symbols);
  } catch (const InputError&) {
    return math::literal(text);
  }
}

Math notation_math(std::string_view text) {
  static const Symbols symbols{{"grad", math::sign("grad")}, {"T", math::sign("transpose")}};
  FormulaPrinter printer(symbols);
  printer.keeps_brackets = true;
  try {
    return printer.print(parse_formula(text, Syntax::notation)).whole();
  } catch (const InputError&) {
    return math::literal(text);
  }
}

}  // namespace clausius::detail
