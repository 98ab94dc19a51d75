// Rows of text, in any of the formats that have tables.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "clausius/errors.hpp"
#include "clausius/properties/message.hpp"

namespace clausius::detail {

enum class Format : std::uint8_t { text, json, junit, markdown, csv, latex };

struct Table {
  std::vector<Message> header;
  std::vector<std::vector<Message>> rows{};

  /// Aligned columns. With `colour`, a cell that starts with a verdict gets that verdict's.
  [[nodiscard]] std::string text(bool colour = false) const;
  [[nodiscard]] std::string markdown() const;
  [[nodiscard]] std::string csv() const;
  /// A tabular, to \input. A `title` goes above its header.
  [[nodiscard]] std::string latex(const Message& title = {}) const;
  [[nodiscard]] std::string html() const;
  /// Text, Markdown, CSV or LaTeX.
  [[nodiscard]] std::string as(Format format) const;
};

/// The class in a page's style sheet of a text that starts with a verdict, or nothing.
std::string_view css_of_verdict(std::string_view text);

/// -0 would print with its sign.
inline double unsigned_zero(double value) { return value == 0 ? 0 : value; }
/// Empty for nothing.
std::string scientific(std::optional<double> value, int decimals = 3);
std::string fixed(std::optional<double> value, int decimals);

}  // namespace clausius::detail
