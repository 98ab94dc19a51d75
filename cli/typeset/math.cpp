#include "clausius/cli/typeset/math.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "clausius/cli/output/escape.hpp"

namespace clausius::detail {

Math& Math::operator+=(const Math& next) {
  mathml += next.mathml;
  latex += next.latex;
  tall = tall || next.tall;
  return *this;
}

namespace math {
namespace {

struct Spelt {
  std::string_view name;
  std::string_view character;
  std::string_view latex{};
  bool is_tight = false;  // with no space beside it
};

// clang-format off
constexpr auto greek_letters = std::to_array<Spelt>({
    {"alpha", "α"}, {"beta", "β"}, {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"}, {"zeta", "ζ"},
    {"eta", "η"}, {"theta", "θ"}, {"iota", "ι"}, {"kappa", "κ"}, {"lambda", "λ"}, {"mu", "μ"},
    {"nu", "ν"}, {"xi", "ξ"}, {"pi", "π"}, {"rho", "ρ"}, {"sigma", "σ"}, {"tau", "τ"},
    {"upsilon", "υ"}, {"phi", "φ"}, {"chi", "χ"}, {"psi", "ψ"}, {"omega", "ω"}, {"Gamma", "Γ"},
    {"Delta", "Δ"}, {"Theta", "Θ"}, {"Lambda", "Λ"}, {"Xi", "Ξ"}, {"Pi", "Π"}, {"Sigma", "Σ"},
    {"Phi", "Φ"}, {"Psi", "Ψ"}, {"Omega", "Ω"}});
constexpr auto named_signs = std::to_array<Spelt>({
    {"-", "−", "-"}, {">=", "≥", "\\geq "}, {"<=", "≤", "\\leq "}, {".", "⋅", "\\cdot "},
    {"times", "×", "\\times "}, {"to", "→", "\\to "}, {"grad", "∇", "\\nabla ", true},
    {"...", "…", "\\ldots ", true},  {"/", "/", "/", true},
    {"(", "(", "(", true}, {")", ")", ")", true}, {"|", "|", "|", true},
    {"transpose", "T", "\\mathsf{T}", true}});
// clang-format on

std::string unbroken(std::string mathml) {
  std::erase(mathml, '\n');
  return mathml;
}

std::string row(const Math& inside) { return "<mrow>" + unbroken(inside.mathml) + "</mrow>"; }

bool are_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

Math letter_or_word(std::string_view word) {
  for (const Spelt& letter : greek_letters) {
    if (word == letter.name || word == letter.character)
      return {fmt::format("<mi>{}</mi>", letter.character), fmt::format("\\{} ", letter.name)};
  }
  if (are_digits(word)) return number(word);
  if (word.size() != 1 || std::isalpha(static_cast<unsigned char>(word[0])) == 0)
    return literal(word);
  return {fmt::format("<mi>{}</mi>", word), std::string(word)};
}

Math array(const Rows& rows, const char* css, const std::string& columns, std::size_t ruled) {
  Math all{fmt::format("<mtable class=\"{}\">", css), "\\begin{array}{" + columns + "}", true};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    all +=
        i == ruled ? Math{"<mtr class=\"ruled\">", "\\hline\\rule{0pt}{2.8ex}"} : Math{"<mtr>", ""};
    for (const char* before = ""; const Math& cell : rows[i])
      all += {"<mtd>" + row(cell) + "</mtd>", std::exchange(before, " & ") + cell.latex};
    all += {"</mtr>", " \\\\[3pt]\n"};
  }
  return all += {"</mtable>", "\\end{array}"};
}

}  // namespace

Math symbol(std::string_view name, const std::vector<Math>& indices) {
  if (name.empty() || name.starts_with('_') || name.ends_with('_') || name.find("__") != name.npos)
    return indices.empty() ? literal(name) : subscripted(literal(name), joined(indices));
  const std::string_view first = name.substr(0, name.find('_'));
  const std::string_view stem = first.substr(0, first.find_last_not_of("0123456789") + 1);
  std::vector<Math> below;
  for (name.remove_prefix(stem.size()); !name.empty();) {
    if (name.starts_with('_')) name.remove_prefix(1);
    const std::string_view part = name.substr(0, name.find('_'));
    below.push_back(letter_or_word(part));
    name.remove_prefix(part.size());
  }
  below.insert(below.end(), indices.begin(), indices.end());
  return below.empty() ? letter_or_word(stem) : subscripted(letter_or_word(stem), joined(below));
}

Math literal(std::string_view text) {
  const bool is_word =
      std::ranges::all_of(text, [](unsigned char c) { return c < 0x80 && std::isalnum(c) != 0; });
  return {"<mi mathvariant=\"normal\">" + xml_text(text) + "</mi>",
          (is_word ? "\\mathrm{" : "\\mbox{") + latex_text(text) + "}"};
}

// MathML Core has no bold variant, but Unicode has bold letters.
Math bold(char letter) {
  constexpr int bold_a = 0x1D41A;
  return {fmt::format("<mi>&#x{:X};</mi>", bold_a + letter - 'a'),
          fmt::format("\\mathbf{{{}}}", letter)};
}

Math number(std::string_view digits) {
  const std::size_t letter = digits.find_first_of("eEdDqQ");
  const std::string mantissa(digits.substr(0, letter));
  Math plain{"<mn>" + xml_text(mantissa) + "</mn>", latex_text(mantissa)};
  if (letter == std::string_view::npos) return plain;
  const std::size_t first = digits.find_first_of("123456789", letter);
  if (first == std::string_view::npos) return plain;
  const Math exponent = number(digits.substr(first));
  const Math scale = power(number("10"), digits[letter + 1] == '-' ? minus() + exponent : exponent);
  return mantissa == "1" ? scale
                         : plain + Math{unbroken(sign("times").mathml), "{\\times}"} + scale;
}

Math sign(std::string_view name) {
  const auto* found = std::ranges::find(named_signs, name, &Spelt::name);
  const Spelt spelt = found != named_signs.end() ? *found : Spelt{name, name, name};
  const char* form = R"(<mo form="infix">)";
  if (name == "+" || name == "-" || name == "to") form = "\n<mo form=\"infix\">";
  if (spelt.is_tight) form = R"(<mo lspace="0" rspace="0" stretchy="false">)";
  return {form + xml_text(spelt.character) + "</mo>", std::string(spelt.latex)};
}

Math minus() { return {R"(<mo form="prefix">−</mo>)", "-"}; }

Math thin_space() { return {R"(<mspace width="0.15em"></mspace>)", "\\,"}; }

Math fenced(const Math& inside, char open) {
  const std::string left(1, open);
  const std::string right(1, open == '(' ? ')' : open);
  if (!inside.tall) return sign(left) + inside + sign(right);
  return {fmt::format("<mrow><mo>{}</mo>{}<mo>{}</mo></mrow>", left, row(inside), right),
          "\\left" + left + inside.latex + "\\right" + right, true};
}

Math fraction(const Math& top, const Math& bottom) {
  return {"<mfrac>" + row(top) + row(bottom) + "</mfrac>",
          "\\frac{" + top.latex + "}{" + bottom.latex + "}", true};
}

Math power(const Math& base, const Math& exponent) {
  constexpr std::string_view open = "<msub>";
  constexpr std::string_view close = "</msub>";
  const std::string& below = base.mathml;
  const bool has_index =
      below.starts_with(open) && below.find(close) == below.size() - close.size();
  return {has_index
              ? "<msubsup>" + below.substr(open.size(), below.size() - open.size() - close.size()) +
                    row(exponent) + "</msubsup>"
              : "<msup>" + row(base) + row(exponent) + "</msup>",
          base.latex + "^{" + exponent.latex + "}", base.tall};
}

Math subscripted(const Math& base, const Math& index) {
  return {"<msub>" + row(base) + row(index) + "</msub>", base.latex + "_{" + index.latex + "}"};
}

Math root(const Math& inside, int degree) {
  if (degree == 2)
    return {"<msqrt>" + row(inside) + "</msqrt>", "\\sqrt{" + inside.latex + "}", inside.tall};
  return {fmt::format("<mroot>{}<mn>{}</mn></mroot>", row(inside), degree),
          fmt::format("\\sqrt[{}]{{{}}}", degree, inside.latex), inside.tall};
}

Math accented(const Math& base, std::string_view accent) {
  return {fmt::format(R"(<mover accent="true">{}<mo stretchy="false">{}</mo></mover>)", row(base),
                      accent == "tilde" ? "~" : "ˆ"),
          fmt::format("\\{}{{{}}}", accent, base.latex)};
}

// The character is drawn raised already.
Math primed(const Math& base) {
  return base + Math{R"(<mo lspace="0.05em" rspace="0">′</mo>)", "'"};
}

Math sum_over(const Math& index) {
  return {"<munder><mo>∑</mo>" + row(index) + "</munder>", "\\sum_{" + index.latex + "}", true};
}

Math marked(const Math& inside) {
  return {"<mrow class=\"suspect\">" + unbroken(inside.mathml) + "</mrow>",
          "\\fbox{$" + inside.latex + "$}", inside.tall};
}

Math joined(const std::vector<Math>& items) {
  Math all;
  for (const Math& item : items) {
    if (&item != &items.front()) all += {"<mo form=\"infix\">,</mo>\n", ",\\allowbreak "};
    all += item;
  }
  return all;
}

// The style sheet draws the brackets, which then need no mathematical font.
Math matrix(const Rows& rows) {
  return Math{"", "\\left["} +
         array(rows, "matrix", std::string(rows.front().size(), 'c'), rows.size()) +
         Math{"", "\\right]"};
}

Math butcher_array(const Rows& rows, std::size_t stages) {
  return array(rows, "butcher", "c|" + std::string(rows.front().size() - 1, 'c'), stages);
}

}  // namespace math
}  // namespace clausius::detail
