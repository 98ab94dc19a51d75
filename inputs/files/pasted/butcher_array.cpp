// Rows of numbers, with the nodes on the left and the weights below: CSV, TeX, Markdown or text.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/draft.hpp"

namespace clausius::detail::pasted {
namespace {

struct GridLine {
  std::size_t line;
  Row cells{};
  bool marked = false;      // by | or &
  bool delimited = false;   // so that a blank cell keeps its place
  bool below_rule = false;  // directly
  std::size_t numbers = 0;
  std::size_t others = 0;
  std::optional<Doubt> doubt{};

  [[nodiscard]] bool is_prose() const {
    const bool like_weights = marked && !cells.empty() && !cells[0];
    return numbers == 0 || (numbers < others && !like_weights);
  }
};

std::size_t count_of(Tokens tokens, std::string_view sign) {
  return std::ranges::count(tokens, sign, &Token::text);
}

std::vector<Tokens> split_at(Tokens tokens, std::string_view sign) {
  std::vector<Tokens> parts;
  for (auto start = tokens.begin();;) {
    const auto end = std::ranges::find(start, tokens.end(), sign, &Token::text);
    parts.emplace_back(start, end);
    if (end == tokens.end()) return parts;
    start = end + 1;
  }
}

class GridReader {
 public:
  explicit GridReader(Language language) : language_(language) {}

  GridLine read(Tokens tokens) {
    line_ = {tokens[0].line};
    const std::size_t bars = count_of(tokens, "|");
    line_.marked = bars + count_of(tokens, "&") > 0;
    if (bars > 1 && tokens.front().text == "|" && tokens.back().text == "|") {
      tokens = tokens.subspan(1, tokens.size() - 2);
    } else if (bars == 1) {
      const auto sides = split_at(tokens, "|");
      cell(sides[0]);
      tokens = sides[1];
    }
    for (const std::string_view sign : {"&", "|", ";", ","}) {
      if (count_of(tokens, sign) == 0) continue;
      line_.delimited = true;
      for (const Tokens part : split_at(tokens, sign)) cell(part);
      return std::move(line_);
    }
    for (Cursor cursor{tokens}; !cursor.done();) {
      if (number(cursor, true)) continue;
      while (!cursor.peek().spaced) cursor.next();
    }
    return std::move(line_);
  }

 private:
  void cell(Tokens tokens) {
    Cursor cursor{tokens};
    if (tokens.empty()) {
      line_.cells.emplace_back();
    } else {
      number(cursor, false);
    }
  }

  bool number(Cursor& cursor, bool in_row) {
    const Cursor start = cursor;
    if (line_.cells.empty() &&
        (start.sees("b B bhat bstar") || start.peek().text.starts_with("b_"))) {
      line_.cells.emplace_back();  // the label of the weights
      cursor.next();
      return false;
    }
    try {
      Value value = read_value(cursor, language_, constants_, in_row);
      if (value.is_list() || cursor.sees(",")) {
        throw Doubt{line_.line, "a comma inside a number: write a decimal point"};
      }
      if (std::ranges::count(value.text(), '/') == 2 && cursor.at == start.at + 5) {
        throw Doubt{line_.line, "a spreadsheet may have made a date of a fraction"};
      }
      if (!cursor.done() && !(in_row && cursor.peek().spaced)) refuse_next(cursor);
      line_.cells.emplace_back(std::move(value));
      ++line_.numbers;
      return true;
    } catch (const Doubt& doubt) {
      constants_.work += 2048;  // an exception is slow
      if (constants_.exhausted())
        throw Doubt{line_.line, "the file has too much that is not a table"};
      if (!line_.doubt) line_.doubt = doubt;
      ++(start.peek().is_name() ? line_.others : line_.numbers);
      cursor.at = std::max(cursor.at, start.at + 1);
      return false;
    }
  }

  Language language_;
  Constants constants_;
  GridLine line_{};
};

// From the first line of numbers to the last.
std::vector<GridLine> grid_lines(const Source& source) {
  GridReader reader(source.language);
  std::vector<GridLine> lines;
  bool below_rule = false;
  for (const Tokens tokens : split_at(source.tokens, "\n")) {
    const auto drawn = [](const Token& x) { return among(x.text, "--- - + = == | : , ; & ` _"); };
    if (std::ranges::all_of(tokens, drawn)) {
      below_rule = below_rule || count_of(tokens, "-") + count_of(tokens, "---") > 0;
      continue;
    }
    const bool numeric =
        std::ranges::any_of(tokens, &Token::is_number) && count_of(tokens, "=") == 0;
    GridLine line = numeric ? reader.read(tokens) : GridLine{tokens[0].line};
    line.below_rule = std::exchange(below_rule, false);
    if (!line.is_prose() || (!lines.empty() && !lines.back().is_prose())) lines.push_back(line);
  }
  if (!lines.empty() && lines.back().is_prose()) lines.pop_back();
  return lines;
}

std::size_t filled(const Row& row) {
  return row.rend() - std::find_if(row.rbegin(), row.rend(), [](auto& x) { return x.has_value(); });
}

// The weights begin with a blank node, or below a rule. Failing that, they have one for each stage.
std::size_t count_stages(const std::vector<GridLine>& lines) {
  const auto blank = std::ranges::find_if(lines, [](auto& x) { return !x.cells[0]; });
  if (blank != lines.end()) return blank - lines.begin();
  for (std::size_t i = lines.size() - 1; i > 0 && i + 2 >= lines.size(); --i) {
    if (lines[i].below_rule && !lines[i - 1].below_rule) return i;
  }
  return filled(lines.back().cells);
}

Row weights_of(const GridLine& line, std::size_t stages) {
  const bool labelled = !line.cells[0] || line.marked;
  Row row(line.cells.begin() + (labelled ? 1 : 0), line.cells.end());
  if (row.size() < stages || filled(row) > stages) {
    throw Doubt{line.line, fmt::format("this row has {} weights, but there are {} stages above it",
                                       filled(row), stages)};
  }
  row.resize(stages);
  return row;
}

}  // namespace

std::optional<Draft> draft_from_butcher_array(const Source& source, bool marked_only) {
  if (source.language != Language::plain && source.language != Language::tex) return std::nullopt;
  const std::vector<GridLine> lines = grid_lines(source);
  const auto marked = std::ranges::count_if(lines, [](auto& x) { return x.marked && !x.doubt; });
  if (lines.size() < 2 || (marked_only && marked < 2)) return std::nullopt;
  for (const GridLine& line : lines) {
    if (line.is_prose()) throw Doubt{line.line, "text between rows of numbers: keep one table"};
    if (line.doubt) throw Doubt{line.doubt->line, "cannot read this row: " + line.doubt->cause};
    if (line.cells.empty()) throw Doubt{line.line, "cannot read this row"};
  }
  const std::size_t first = lines[0].line;
  const std::size_t stages = count_stages(lines);
  if (stages == 0 || stages >= lines.size()) {
    throw Doubt{first,
                "a Butcher array needs rows that begin with their nodes, and below them "
                "weights with a blank in the node's place"};
  }
  if (stages > limits::tableau_stages) throw too_many_stages(first);
  if (lines.size() > stages + 2 ||
      (lines.size() > stages + 1 && !lines[stages].cells[0] && lines.back().cells[0])) {
    throw Doubt{lines[stages + 1].line, "more rows follow the weights: keep one table"};
  }
  Draft draft;
  bool delimited = true;
  for (const GridLine& line : std::span(lines).first(stages)) {
    if (filled(line.cells) > stages + 1) {
      throw Doubt{line.line, fmt::format("this row is too long for {} stages", stages)};
    }
    draft.c.push_back(line.cells[0]);
    draft.a.emplace_back(line.cells.begin() + 1, line.cells.begin() + filled(line.cells));
    delimited = delimited && (line.delimited || line.cells.size() == 1);
  }
  if (!delimited && !is_regular(draft.a)) {
    throw Doubt{first, "the rows fill neither a square nor a triangle: write out their zeros"};
  }
  if (marked == 0 && lines[stages].cells[0] &&
      (!mostly_row_sums(draft.a, draft.c) || draft.c.back()->estimate == 0)) {
    throw Doubt{first, "the first column may not be the nodes: put | after them"};
  }
  draft.b = weights_of(lines[stages], stages);
  if (lines.size() > stages + 1) draft.b_embedded = weights_of(lines.back(), stages);
  draft.origin = fmt::format(
      "first index 1; a Butcher array from line {}, with c in its first column and b in line {}",
      first, lines[stages].line);
  if (!draft.b_embedded.empty()) draft.origin += ", embedded weights below";
  return draft;
}

}  // namespace clausius::detail::pasted
