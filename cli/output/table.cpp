#include "clausius/cli/output/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/typeset/markup.hpp"
#include "clausius/errors.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {
namespace {

std::string joined_row(const std::vector<Message>& cells, const char* between, const auto& cell) {
  return fmt::to_string(fmt::join(collected(cells, cell), between));
}

std::vector<std::size_t> widths_of(const Table& table) {
  std::vector<std::size_t> widths(table.header.size());
  const auto widen = [&](const std::vector<Message>& row) {
    for (std::size_t j = 0; j < row.size(); ++j)
      widths[j] = std::max(widths[j], count_characters(row[j]));
  };
  widen(table.header);
  std::ranges::for_each(table.rows, widen);
  return widths;
}

struct Tone {
  const char* css;
  const char* terminal;
};

std::optional<Tone> tone_of(std::string_view cell) {
  if (cell.starts_with("holds") || cell == "confirmed") return Tone{"good", "32"};
  if (cell.starts_with("fails") || cell == "not confirmed") return Tone{"bad", "1;31"};
  if (cell == "inconclusive") return Tone{"unsure", "33"};
  if (cell == "n/a" || cell == "not-applicable") return Tone{"none", "2"};
  return std::nullopt;
}

}  // namespace

std::string_view css_of_verdict(std::string_view text) {
  const std::optional<Tone> tone = tone_of(text);
  return tone ? tone->css : "";
}

std::string Table::text(bool colour) const {
  const std::vector<std::size_t> widths = widths_of(*this);
  std::string lines;
  const auto add = [&](const std::vector<Message>& row) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      const std::optional<Tone> tone = colour ? tone_of(row[j]) : std::nullopt;
      lines += tone ? fmt::format("\033[{}m{}\033[0m", tone->terminal, plain_text(row[j]))
                    : plain_text(row[j]);
      lines.append(widths[j] - count_characters(row[j]) + 2, ' ');
    }
    lines.erase(lines.find_last_not_of(' ') + 1);
    lines += '\n';
  };
  add(header);
  std::ranges::for_each(rows, add);
  return lines;
}

std::string Table::markdown() const {
  std::string lines = "| " + joined_row(header, " | ", markdown_text) + " |\n| " +
                      joined_row(header, " | ", [](const std::string&) { return "---"; }) + " |\n";
  for (const auto& row : rows) lines += "| " + joined_row(row, " | ", markdown_text) + " |\n";
  return lines;
}

std::string Table::csv() const {
  std::string lines = joined_row(header, ",", csv_cell) + '\n';
  for (const auto& row : rows) lines += joined_row(row, ",", csv_cell) + '\n';
  return lines;
}

std::string Table::latex(const Message& title) const {
  const auto latex_cell = [](const Message& cell) { return Markup(cell).latex; };
  std::string lines = "\\begin{tabular}{";
  for (const std::size_t width : widths_of(*this)) lines += width > 40 ? "p{0.36\\linewidth}" : "l";
  lines += "}\n";
  if (!title.empty()) {
    lines += fmt::format("\\multicolumn{{{}}}{{p{{0.9\\linewidth}}}}{{{}}} \\\\\n", header.size(),
                         latex_cell(title));
  }
  lines += "\\hline\n" + joined_row(header, " & ", latex_cell) + " \\\\\n\\hline\n";
  for (const auto& row : rows) lines += joined_row(row, " & ", latex_cell) + " \\\\\n";
  return lines + "\\hline\n\\end{tabular}\n";
}

std::string Table::html() const {
  const bool wraps =
      header.size() <= 4 &&
      std::ranges::any_of(widths_of(*this), [](std::size_t width) { return width > 24; });
  std::string lines =
      fmt::format("<div class=\"scroll\"><table{}>\n<tr>", wraps ? " class=\"prose\"" : "");
  for (const Message& title : header) lines += Markup(title).in("th").html;
  for (const auto& row : rows) {
    lines += "</tr>\n<tr>" + joined_row(row, "", [](const Message& cell) {
               return Markup(cell).in("td", css_of_verdict(cell)).html;
             });
  }
  return lines + "</tr>\n</table></div>\n";
}

std::string Table::as(Format format) const {
  if (format == Format::markdown) return markdown();
  if (format == Format::csv) return csv();
  return format == Format::latex ? latex() : text();
}

std::string scientific(std::optional<double> value, int decimals) {
  return value ? fmt::format("{:.{}e}", *value, decimals) : "";
}

std::string fixed(std::optional<double> value, int decimals) {
  if (!value) return "";
  const bool rounds_to_zero = std::abs(*value) < std::pow(10.0, -decimals) / 2;
  return fmt::format("{:.{}f}", rounds_to_zero ? 0 : *value, decimals);
}

}  // namespace clausius::detail
