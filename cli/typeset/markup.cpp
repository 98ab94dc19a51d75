#include "clausius/cli/typeset/markup.hpp"

#include <fmt/format.h>

#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/typeset/formula_math.hpp"

namespace clausius::detail {

Markup::Markup(const std::string& text) : html(xml_text(text)), latex(latex_text(text)) {}

Markup::Markup(const Message& message) {
  std::size_t done = 0;
  for (const auto& [start, end] : message.formulas()) {
    *this += Markup(message.substr(done, start - done)) +
             notation_math(message.substr(start, end - start));
    done = end;
  }
  *this += message.substr(done);
}

Markup::Markup(const Math& math)
    : html("<math>" + math.mathml + "</math>"), latex("$" + math.latex + "$") {
  std::erase(html, '\n');
}

// Browsers do not break a line inside a math element.
Markup Markup::displayed(const Math& math) {
  constexpr std::string_view open = "<math displaystyle=\"true\">";
  Markup all;
  all.html = open;
  for (const char c : math.mathml) {
    c == '\n' ? all.html.append("</math><wbr>").append(open) : all.html.append(1, c);
  }
  all.html += "</math>";
  all.latex = "$\\displaystyle " + math.latex + "$";
  return all;
}

// A comma outside the math element could start a line.
Markup Markup::series(const std::vector<Math>& items) {
  Markup all;
  for (const Math& item : items)
    all += &item == &items.back() ? Markup(item) : Markup(item + math::sign(",")) + " ";
  return all;
}

Markup Markup::in(std::string_view tag, std::string_view css) const {
  Markup wrapped = *this;
  wrapped.html = fmt::format("<{0}{1}>{2}</{0}>", tag,
                             css.empty() ? "" : fmt::format(" class=\"{}\"", css), html);
  return wrapped;
}

Markup& Markup::operator+=(const Markup& next) {
  html += next.html;
  latex += next.latex;
  return *this;
}

void Glossary::add(const Markup& term, std::vector<Markup> lines) {
  constexpr std::size_t most_lines = 16;
  if (lines.size() > most_lines + 1) {
    lines[most_lines] = fmt::format("and {} more", lines.size() - most_lines);
    lines.resize(most_lines + 1);
  }
  if (!lines.empty()) entries.emplace_back(term, std::move(lines));
}

Markup Glossary::markup() const {
  Markup all;
  for (const auto& [term, lines] : entries) {
    all.html += term.in("dt").html;
    all.latex += "\\item[{" + term.latex + "}]";
    for (const Markup& line : lines) {
      all.html += line.in("dd").html + '\n';
      all.latex += " " + line.latex + "\\par\n";
    }
  }
  if (!entries.empty())
    all.latex = "\\begin{description}\\raggedright\n" + all.latex + "\\end{description}\n";
  return all.in("dl");
}

}  // namespace clausius::detail
