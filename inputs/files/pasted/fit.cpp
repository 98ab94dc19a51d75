// Finds the first index and the number of stages, and checks that the parts agree on them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "clausius/files/pasted/family.hpp"

namespace clausius::detail::pasted {
namespace {

int first_index_of(const Parts& parts, Language language) {
  bool has_zero = false;
  bool from_one = language != Language::c && language != Language::python;
  const auto look = [&](const Entries& entries) {
    for (const auto& [row, column, value] : entries.all) {
      has_zero = has_zero || (row.typed && row.index == 0) || (column.typed && column.index == 0);
      from_one = from_one || entries.numbered || (row.typed && column.typed);
    }
  };
  look(parts.a);
  for (const auto* vector : {&parts.diagonal, &parts.b, &parts.c, &parts.embedded}) {
    if (*vector) look(**vector);
  }
  return from_one && !has_zero ? 1 : 0;
}

// As the rows of an explicit method are, if the empty first one is left out.
bool is_full_triangle(const std::vector<Row>& a) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = i + 1; j < a[i].size(); ++j) {
      if (a[i][j] && a[i][j]->estimate != 0) return false;
    }
  }
  return sum_of(a[0]) != 0;
}

Row after_a_blank(Row row) {
  row.emplace(row.begin());
  return row;
}

class Fitter {
 public:
  Fitter(Parts parts, Language language)
      : parts_(std::move(parts)), language_(language), first_(first_index_of(parts_, language)) {}

  Draft run() {
    put_stages_first();
    draft_.a = parts_.a.rows(first_);
    if (parts_.is_flat) fold();
    if (parts_.b) tell_weights_from_nodes();
    draft_.b = row_of(parts_.b);
    parts_.a.length ? fit_list() : fit_entries();
    if (parts_.diagonal) add_diagonal(*parts_.diagonal);
    parts_.b ? drop_further_stages() : take_last_row();
    for (const Row& row : draft_.a) {
      if (row.size() <= stages() ||
          (cut_short_ && sum_of(Row(row.begin() + std::ssize(draft_.a), row.end())) == 0))
        continue;
      throw Doubt{row.back()->line,
                  fmt::format("a row of {} is too long for {} stages", parts_.a.title, stages())};
    }
    draft_.b.resize(stages());
    if (parts_.c) fit_nodes(*parts_.c);
    if (parts_.embedded) fit_embedded(*parts_.embedded);
    if (parts_.is_flat && stages() > 1 && !confirms_rows()) refuse_flat();
    warn_of_columns();
    describe();
    return std::move(draft_);
  }

 private:
  [[nodiscard]] std::size_t stages() const { return draft_.a.size(); }
  [[nodiscard]] Row row_of(const std::optional<Entries>& vector) const {
    if (!vector) return {};
    Row row = vector->rows(first_)[0];
    row.resize(std::max(row.size(), vector->length.value_or(0)));
    return row;
  }
  [[noreturn]] void refuse(const std::string& why) const { throw Doubt{parts_.a.line(), why}; }
  [[noreturn]] void refuse_weights() const {
    refuse(fmt::format("{} has {} rows, but {} has {} weights", parts_.a.title, stages(),
                       parts_.b->title, draft_.b.size()));
  }
  [[noreturn]] void refuse_flat() const {
    refuse(parts_.a.title +
           " is not made of rows, and no nodes confirm a triangle or a square of them");
  }

  // In a name, which digit is the stage's is only a custom.
  void put_stages_first() {
    std::vector<Entries::Entry>& entries = parts_.a.all;
    const auto is_above = [](auto& x) { return x.column.typed && x.column.index > x.row.index; };
    if (!parts_.a.numbered || entries.size() < 3 || !std::ranges::all_of(entries, is_above)) return;
    for (Entries::Entry& entry : entries) std::swap(entry.row, entry.column);
    parts_.a.title += " with the stage second";
  }

  // How the code indexes a flat list is not seen, so the nodes must confirm the rows. If there are
  // none, an explicit method's order 2 does.
  [[nodiscard]] bool confirms_rows() const {
    if (parts_.c) return agreement_of(draft_.a, draft_.c).is_mostly();
    return sum_of(draft_.a[0]) == 0 && is_near(moment_of(draft_.b, draft_.a, 1), 0.5);
  }

  void fold() {
    const Row list = draft_.a.empty() ? Row{} : draft_.a[0];
    const std::size_t count = row_of(parts_.b).size();
    const bool is_square = list.size() == count * count;
    if (count == 0 || (!is_square && list.size() != count * (count - 1) / 2)) refuse_flat();
    draft_.a.clear();
    for (auto start = list.begin(); stages() < count; start += std::ssize(draft_.a.back()))
      draft_.a.emplace_back(start,
                            start + static_cast<std::ptrdiff_t>(is_square ? count : stages()));
    parts_.a.length = count;
    parts_.a.title += " row after row";
  }

  // Some authors call the nodes b and the weights c.
  void tell_weights_from_nodes() {
    const Row b = row_of(parts_.b);
    const Row c = row_of(parts_.c);
    if (!agreement_of(draft_.a, b).is_mostly() || agreement_of(draft_.a, c).is_mostly()) return;
    const bool b_fits = is_near(sum_of(b), 1);
    const bool c_fits = is_near(sum_of(c), 1);
    if (b_fits && c.size() < b.size()) return;
    if (c_fits && !b_fits) {
      std::swap(parts_.b, parts_.c);
    } else if (c_fits || (!b_fits && stages() > 2)) {
      refuse(parts_.b->title + " holds the row sums, so it may be the nodes and not the weights");
    }
  }

  void fit_list() {
    std::vector<Row>& a = draft_.a;
    a.resize(std::max(a.size(), *parts_.a.length));
    const std::size_t weights = row_of(parts_.b ? parts_.b : parts_.embedded).size();
    if (weights == stages() + 1 && is_full_triangle(a)) {
      if (parts_.a.room == weights)
        refuse(parts_.a.title + " has room for each stage, and a row too few: write out its zeros");
      a.emplace(a.begin());
      from_second_stage_ = true;
    } else if (stages() > 1 && a[0].size() == 1 && is_full_triangle(a) &&
               (a.back().empty() || !a.back().back() || !same(*a[0].back(), *a.back().back()))) {
      refuse(parts_.a.title + " may be implicit, or lack its empty first row: write out its zeros");
    }
    if (draft_.b.size() > stages()) refuse_weights();
    // Only C fills short rows with zeros.
    if (language_ != Language::c && !parts_.a.has_blanks && !is_regular(a))
      refuse("the rows of " + parts_.a.title + " fill neither a square nor a triangle");
  }

  void fit_entries() {
    std::vector<Row>& a = draft_.a;
    a.resize(std::max(a.size(), draft_.b.size()));
    // The second stage can only be a21 = c2, so some code keeps just one of them.
    if (const Row nodes = row_of(parts_.c);
        parts_.a.numbered && stages() > 2 && a[0].empty() && a[1].empty() && a[2].size() == 2 &&
        agreement_of(a, after_a_blank(nodes)).is_mostly() && nodes[0]) {
      a[1] = {nodes[0]};
      readings_.emplace_back("a[2][1] is the second node");
    }
    const std::size_t gap =
        std::find_if(a.begin() + 1, a.end(), [](auto& row) { return row.empty(); }) - a.begin();
    if (gap < stages() && (!parts_.b || gap < draft_.b.size())) {
      refuse(fmt::format("{} has no entry in row {}, counting from {}, which the weights reach",
                         parts_.a.title, gap + first_, first_));
    }
    if (gap < stages()) keep_stages(gap);
  }

  void keep_stages(std::size_t count) {
    if (count == stages()) return;
    readings_.push_back(fmt::format("the rows after stage {} are for dense output", count));
    draft_.a.resize(count);
    cut_short_ = true;
  }

  // Stages for dense output often follow, after one that repeats the weights.
  void drop_further_stages() {
    const std::size_t count = draft_.b.size();
    if (!parts_.b->length && !parts_.a.may_be_shifted) return;
    if (count >= stages() || (parts_.b->length && parts_.b->room >= stages())) return;
    if (!mostly_repeats(draft_.a[count], draft_.b) || parts_.a.may_be_shifted || count < 2)
      refuse_weights();
    keep_stages(count + 1);
  }

  void add_diagonal(const Entries& entries) {
    const Row diagonal = row_of(entries);
    for (std::size_t i = 0; i < stages(); ++i) {
      if (diagonal.size() != stages() || draft_.a[i].size() > i)
        refuse(entries.title + " is not the diagonal of " + parts_.a.title);
      draft_.a[i].resize(i);
      draft_.a[i].push_back(diagonal[i]);
    }
    readings_.push_back("the diagonal is " + entries.title);
  }

  void take_last_row() {
    draft_.b = draft_.a.back();
    const bool is_short = stages() < 3 && entry_of(draft_.b, stages() - 1) == 0;
    if (!parts_.embedded && (is_short || !is_near(sum_of(draft_.b), 1)) &&
        !(stages() > 3 && parts_.c))
      refuse(parts_.a.title + " has no weights called b, and its last row cannot serve for them");
  }

  void fit_nodes(const Entries& c) {
    Row nodes = row_of(c);
    const bool starts_at_zero = sum_of(draft_.a[0]) == 0;
    const bool may_be_late = starts_at_zero && entry_of(nodes, 0) != 0 &&
                             (from_second_stage_ || c.numbered || nodes.size() < stages());
    if (may_be_late && (c.length || agreement_of(draft_.a, after_a_blank(nodes)).equal >=
                                        agreement_of(draft_.a, nodes).equal)) {
      nodes = after_a_blank(nodes);
      parts_.c->title += " from the second stage on";
    }
    // The rate at the new state may have a node too, or the list may be padded.
    const bool has_spare = nodes.size() == stages() + 1 &&
                           (entry_of(nodes, stages()) == 1 || entry_of(nodes, stages()) == 0);
    if (nodes.size() > stages() && !cut_short_ && !has_spare) refuse_length(c, "nodes");
    nodes.resize(stages());
    std::vector<std::size_t> unnamed;
    for (std::size_t i = 0; i < stages(); ++i) {
      const double sum = sum_of(draft_.a[i]);
      if (nodes[i] || sum == 0) continue;
      if (i < c.room && !is_text(language_) && !may_be_late) {
        nodes[i] = blank();
      } else if (c.length && !is_near(sum, 1) && !agreement_of(draft_.a, nodes).is_mostly()) {
        refuse_length(c, "nodes");
      } else {
        unnamed.push_back(i + 1);
      }
    }
    if (!unnamed.empty())
      readings_.push_back(
          fmt::format("row sums serve as the nodes of stage {}", fmt::join(unnamed, ", ")));
    draft_.c = std::move(nodes);
  }

  [[noreturn]] void refuse_length(const Entries& vector, const char* what) const {
    throw Doubt{vector.line(), fmt::format("{} has {} {} for {} stages", vector.title,
                                           row_of(vector).size(), what, stages())};
  }

  void fit_embedded(const Entries& embedded) {
    Row weights = row_of(embedded);
    if (weights.size() == stages() + 1 && embedded.length && parts_.is_error &&
        entry_of(weights, 0) == 0) {
      weights.erase(weights.begin());
      parts_.embedded->title += " after its first entry";
    }
    if (weights.size() > stages() + 1 || (embedded.length && embedded.room + 1 < stages()))
      refuse_length(embedded, "entries");
    if (weights.size() > stages())
      readings_.push_back("the last of " + embedded.title + " is for the rate at the new state");
    weights.resize(std::max(weights.size(), stages()));
    (parts_.is_error ? draft_.b_error : draft_.b_embedded) = std::move(weights);
  }

  void warn_of_columns() {
    for (std::size_t i = 0; i < stages(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        if (entry_of(draft_.a[i], j) != 0) return;
      }
    }
    if (sum_of(draft_.a[0]) == 0) return;
    const std::string doubt = parts_.a.title +
                              " has entries only above its diagonal. If the code takes its columns "
                              "for the stages, its transpose is the method";
    if (language_ == Language::fortran) refuse(doubt);  // which is usual there
    draft_.warnings.push_back({parts_.a.line(), doubt});
  }

  void describe() {
    std::string& text = draft_.origin;
    text = fmt::format("first index {}; a is {}{}, b is {}", first_, parts_.a.title,
                       from_second_stage_ ? " from the second stage on" : "",
                       parts_.b ? parts_.b->title : "its last row");
    if (parts_.c) text += ", c is " + parts_.c->title;
    if (parts_.embedded)
      text += fmt::format(", {} weights are {}", parts_.is_error ? "error" : "embedded",
                          parts_.embedded->title);
    for (const std::string& reading : readings_) text += "; " + reading;
  }

  Parts parts_;
  Language language_;
  int first_;
  bool from_second_stage_ = false;
  bool cut_short_ = false;
  std::vector<std::string> readings_;
  Draft draft_;
};

}  // namespace

Draft fit_together(Parts parts, Language language) {
  return Fitter(std::move(parts), language).run();
}

}  // namespace clausius::detail::pasted
