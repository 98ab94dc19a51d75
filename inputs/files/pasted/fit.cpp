// Finds the first index and the number of stages, and checks that the parts agree on them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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
  for (const auto* vector : {&parts.b, &parts.c, &parts.embedded}) {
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

class Fitter {
 public:
  Fitter(Parts parts, Language language)
      : parts_(std::move(parts)), language_(language), first_(first_index_of(parts_, language)) {}

  Draft run() {
    draft_.a = parts_.a.rows(first_);
    tell_weights_from_nodes();
    draft_.b = row_of(parts_.b);
    draft_.b_embedded = row_of(parts_.embedded);
    parts_.a.length ? fit_list() : fit_entries();
    for (const Row& row : draft_.a) {
      if (row.size() <= stages()) continue;
      throw Doubt{row.back()->line,
                  fmt::format("a row of {} is too long for {} stages", parts_.a.title, stages())};
    }
    draft_.b.resize(stages());
    if (parts_.c) fit_nodes(*parts_.c);
    if (parts_.embedded) fit_embedded(*parts_.embedded);
    describe();
    return std::move(draft_);
  }

 private:
  [[nodiscard]] std::size_t stages() const { return draft_.a.size(); }
  [[nodiscard]] Row row_of(const std::optional<Entries>& vector) const {
    return vector ? vector->rows(first_)[0] : Row{};
  }
  [[noreturn]] void refuse(const std::string& why) const { throw Doubt{parts_.a.line(), why}; }
  [[noreturn]] void refuse_weights() const {
    refuse(fmt::format("{} has {} rows, but {} has {} weights", parts_.a.title, stages(),
                       parts_.b->title, draft_.b.size()));
  }
  void warn(const Entries& about, const std::string& text) {
    draft_.warnings.push_back({about.line(), about.title + text});
  }

  // Some authors call the nodes b and the weights c.
  void tell_weights_from_nodes() {
    const Row b = row_of(parts_.b);
    const Row c = row_of(parts_.c);
    if (!mostly_row_sums(draft_.a, b) || mostly_row_sums(draft_.a, c)) return;
    const bool b_fits = std::abs(sum_of(b) - 1) < 1e-3;
    const bool c_fits = std::abs(sum_of(c) - 1) < 1e-3;
    if (c_fits && !b_fits) {
      std::swap(parts_.b, parts_.c);
    } else if (c_fits || (!b_fits && stages() > 2)) {
      refuse(parts_.b->title + " holds the row sums, so it may be the nodes and not the weights");
    }
  }

  void fit_list() {
    std::vector<Row>& a = draft_.a;
    a.resize(std::max(a.size(), *parts_.a.length));
    if (draft_.b.size() == stages() + 1 && is_full_triangle(a)) {
      a.emplace(a.begin());
      from_second_stage_ = true;
    } else if (stages() > 1 && a[0].size() == 1 && is_full_triangle(a) &&
               (a.back().empty() || !same(*a[0].back(), *a.back().back()))) {
      refuse(parts_.a.title + " may be implicit, or lack its empty first row: write out its zeros");
    }
    if (draft_.b.size() > stages() || parts_.b->length.value_or(stages()) != stages()) {
      refuse_weights();
    }
    // Only C fills short rows with zeros.
    if (language_ != Language::c && !is_regular(a)) {
      refuse("the rows of " + parts_.a.title + " fill neither a square nor a triangle");
    }
  }

  void fit_entries() {
    std::vector<Row>& a = draft_.a;
    a.resize(std::max(a.size(), draft_.b.size()));
    const std::size_t gap =
        std::find_if(a.begin() + 1, a.end(), [](auto& row) { return row.empty(); }) - a.begin();
    if (gap < std::min(stages(), std::max(draft_.b.size(), draft_.b_embedded.size()))) {
      refuse(fmt::format("{} has no entry in row {}, counting from {}, which the weights reach",
                         parts_.a.title, gap + first_, first_));
    }
    // Stages for dense output often follow, after one that repeats the weights.
    if (gap < stages()) {
      warn(parts_.a, fmt::format(" has no row {}; later rows are left aside", gap + first_));
      a.resize(gap);
      cut_short_ = true;
    }
    if ((parts_.b->length || parts_.a.may_be_shifted) && draft_.b.size() != stages()) {
      refuse_weights();
    }
  }

  void fit_nodes(const Entries& c) {
    Row nodes = row_of(parts_.c);
    const bool from_zero = nodes[0] && nodes[0]->estimate == 0;
    if (c.length == stages() - 1 && sum_of(draft_.a[0]) == 0 && !from_zero) {
      nodes.emplace(nodes.begin());
    } else if (c.length == stages() + 1 && from_zero && nodes.back()->estimate == 1 &&
               mostly_row_sums(draft_.a, nodes)) {
      warn(c, " has one node more than there are stages; the last is left aside");
    } else if (c.length.value_or(stages()) != stages() ||
               (nodes.size() > stages() && !cut_short_)) {
      throw Doubt{nodes.back()->line,
                  fmt::format("{} has {} nodes for {} stages", c.title, nodes.size(), stages())};
    }
    nodes.resize(stages());
    // Code often has the last nodes in its formulas, and numbers the others in its own way.
    for (std::size_t i = 0; i < stages(); ++i) {
      if (nodes[i] || std::abs(sum_of(draft_.a[i])) < 1e-9) continue;
      return warn(c, fmt::format(" has no node {}, and is left aside", i + first_));
    }
    draft_.c = std::move(nodes);
  }

  // The same names are also given to the difference of two sets of weights.
  void fit_embedded(const Entries& embedded) {
    Row& weights = draft_.b_embedded;
    if (weights.size() <= stages() && embedded.length.value_or(stages()) == stages() &&
        std::abs(sum_of(weights) - 1) < 0.5) {
      return weights.resize(stages());
    }
    warn(embedded, " is left aside: it is not one weight for each stage, with a sum near 1");
    weights.clear();
  }

  void describe() {
    std::string& text = draft_.origin;
    text = fmt::format("first index {}; a is {}{}, b is {}", first_, parts_.a.title,
                       from_second_stage_ ? " from the second stage on" : "", parts_.b->title);
    if (!draft_.c.empty()) text += ", c is " + parts_.c->title;
    if (!draft_.b_embedded.empty()) text += ", embedded weights are " + parts_.embedded->title;
  }

  Parts parts_;
  Language language_;
  int first_;
  bool from_second_stage_ = false;
  bool cut_short_ = false;
  Draft draft_;
};

}  // namespace

Draft fit_together(Parts parts, Language language) {
  return Fitter(std::move(parts), language).run();
}

}  // namespace clausius::detail::pasted
