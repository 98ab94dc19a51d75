// Rows of numbers, with the nodes on the left and the weights below: CSV, TeX, Markdown or text.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/draft.hpp"
#include "clausius/files/pasted/expression.hpp"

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

// Inside brackets too, since a text may leave them open.
std::vector<Tokens> cut_at(Tokens tokens, std::string_view sign) {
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
      const auto sides = cut_at(tokens, "|");
      cell(sides[0]);
      tokens = sides[1];
    }
    for (const std::string_view sign : {"&", "|", ";", ","}) {
      if (count_of(tokens, sign) == 0) continue;
      line_.delimited = true;
      for (const Tokens part : cut_at(tokens, sign)) cell(part);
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
      Value value = Evaluator{language_, work_}.read(cursor, in_row);
      if (value.is_list() || cursor.sees(",")) {
        throw Doubt{line_.line, "a comma inside a number: write a decimal point"};
      }
      if (std::ranges::count(value.text(), '/') == 2 && cursor.at == start.at + 5) {
        throw Doubt{line_.line, "a spreadsheet may have made a date of a fraction"};
      }
      if (!cursor.done() && !(in_row && cursor.peek().spaced)) refuse_next(cursor);
      line_.cells.push_back(cell_of(std::move(value)));
      ++line_.numbers;
      return true;
    } catch (const Doubt& doubt) {
      work_.bytes += 2048;  // an exception is slow
      if (work_.is_exhausted())
        throw Doubt{line_.line, "the file has too much that is not a table"};
      if (!line_.doubt) line_.doubt = doubt;
      ++(start.peek().is_name() ? line_.others : line_.numbers);
      cursor.at = std::max(cursor.at, start.at + 1);
      return false;
    }
  }

  Language language_;
  Work work_;
  GridLine line_{};
};

struct Grid {
  std::string heading;
  std::vector<GridLine> lines{};
};

// Each run of lines of numbers, with the line of text above it.
std::vector<Grid> grids_in(const Source& source) {
  GridReader reader(source.language);
  std::vector<Grid> grids(1);
  bool below_rule = false;
  for (const Tokens tokens : cut_at(source.tokens, "\n")) {
    const auto drawn = [](const Token& x) { return among(x.text, "--- - + = == | : , ; & ` _"); };
    if (std::ranges::all_of(tokens, drawn)) {
      below_rule = below_rule || count_of(tokens, "-") + count_of(tokens, "---") > 0;
      continue;
    }
    const bool numeric =
        std::ranges::any_of(tokens, &Token::is_number) && count_of(tokens, "=") == 0;
    GridLine line = numeric ? reader.read(tokens) : GridLine{tokens[0].line};
    line.below_rule = std::exchange(below_rule, false);
    if (!line.is_prose()) {
      grids.back().lines.push_back(line);
      continue;
    }
    if (!grids.back().lines.empty()) grids.emplace_back();
    std::string heading;
    for (const Token& token : tokens.first(std::min<std::size_t>(tokens.size(), 8))) {
      if (token.kind != Token::Kind::sign && token.text[0] != '\\')
        heading += (heading.empty() ? "" : " ") + token.text;
    }
    if (!heading.empty()) grids.back().heading = heading;
  }
  return grids;
}

std::size_t filled(const Row& row) {
  return row.rend() - std::find_if(row.rbegin(), row.rend(), [](auto& x) { return x != nullptr; });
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

Draft draft_of(const std::vector<GridLine>& lines, bool is_marked) {
  for (const GridLine& line : lines) {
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
    throw Doubt{lines[stages + 1].line,
                "more rows follow the weights: part two tables by a heading"};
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
  if (!is_marked && lines[stages].cells[0] &&
      (!agreement_of(draft.a, draft.c).is_mostly() || draft.c.back()->estimate == 0)) {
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

}  // namespace

std::vector<Found> butcher_arrays(const Source& source, bool marked_only) {
  if (!is_text(source.language)) return {};
  std::vector<Found> found;
  for (const auto& [heading, lines] : grids_in(source)) {
    const auto marked = std::ranges::count_if(lines, [](auto& x) { return x.marked && !x.doubt; });
    // One row after a table may be a part of it.
    const bool may_be_one = lines.size() > 1 || (marked > 0 && !found.empty());
    if (!may_be_one || (marked_only && marked < 2)) continue;
    Found& table = found.emplace_back(Found{{heading}, lines[0].line});
    try {
      table.draft = draft_of(lines, marked > 0);
    } catch (const Doubt& doubt) {
      table.doubt = doubt;
    }
  }
  return found;
}

}  // namespace clausius::detail::pasted
