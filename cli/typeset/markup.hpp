// Text with mathematics in it, for a page and for a paper.
#pragma once

#include "clausius/cli/typeset/math.hpp"
#include "clausius/properties/message.hpp"

namespace clausius::detail {

struct Markup {
  Markup() = default;
  /// Text stays text, whatever it looks like.
  Markup(const std::string& text);
  Markup(const char* text) : Markup(std::string(text)) {}
  /// With its formulas typeset.
  Markup(const Message& message);
  /// Within a line.
  Markup(const Math& math);

  /// Full-size fractions and sums, in pieces between which a line may break.
  static Markup displayed(const Math& math);
  /// With commas between them, at which a line may break.
  static Markup series(const std::vector<Math>& items);
  /// In the element `tag`, which LaTeX goes without.
  [[nodiscard]] Markup in(std::string_view tag, std::string_view css = {}) const;

  Markup& operator+=(const Markup& next);
  friend Markup operator+(Markup first, const Markup& next) { return first += next; }

  std::string html;
  std::string latex;
};

/// Terms, each with the lines that explain it.
struct Glossary {
  std::vector<std::pair<Markup, std::vector<Markup>>> entries{};

  /// A term with no line is left out, and so is the end of a long list.
  void add(const Markup& term, std::vector<Markup> lines);
  [[nodiscard]] Markup markup() const;
};

}  // namespace clausius::detail
