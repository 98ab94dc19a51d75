// Decides which names are the matrix, the weights and the nodes, and whether they fit together.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/family.hpp"

namespace clausius::detail::pasted {
namespace {

struct Convention {
  std::string_view matrix, weights, nodes, embedded;
};

// Butcher's letters, and Fehlberg's older ones.
constexpr Convention butcher{"a", "b weights α", "c nodes",
                             "bhat bstar bembed bembedded bemb bh d αeest"};
constexpr Convention fehlberg{"b beta β", "c csol", "a ah alpha α", "chat cstar"};

class NamedTable {
 public:
  explicit NamedTable(const Source& source)
      : language_(source.language),
        assignments_(find_assignments(source)),
        families_(group_families(assignments_)) {}

  std::optional<Draft> read() {
    const Convention* convention = &butcher;
    matrix_ = find_matrix(butcher);
    if (matrix_ == nullptr) matrix_ = find_matrix(*(convention = &fehlberg));
    if (matrix_ == nullptr) return explain_absence();
    const Entries a = entries_of(*matrix_, true, draft_.warnings);
    const auto b = vector_named(convention->weights, "b", true);
    if (!b) {
      refuse(fmt::format("{} has no weights called {}{}; if they are its last row, repeat it so",
                         a.title, matrix_->prefix, convention->weights[0]));
    }
    const auto c = vector_named(convention->nodes, "c", false);
    const auto embedded = vector_named(convention->embedded, "embedded weights", false);
    first_index_ = first_index(a, {&b, &c, &embedded});
    draft_.a = a.rows(first_index_);
    draft_.b = b->rows(first_index_).at(0);
    if (embedded) draft_.b_embedded = embedded->rows(first_index_).at(0);
    a.length ? fit_list(a, *b) : fit_entries(a, *b);
    if (c) fit_nodes(*c);
    if (embedded) fit_embedded(*embedded);
    // These letters also name other kinds of method, so the numbers must bear them out.
    if (convention == &fehlberg && (mostly_row_sums(draft_.a, draft_.b) ||
                                    (draft_.c.empty() ? std::abs(sum_of(draft_.b) - 1) > 1e-3
                                                      : !mostly_row_sums(draft_.a, draft_.c)))) {
      refuse(b->title + " may not be the weights: call the matrix a, and the weights b");
    }
    draft_.origin = fmt::format("first index {}; a is {}{}", first_index_, a.title, taken_);
    note_the_rest();
    return std::move(draft_);
  }

 private:
  [[noreturn]] void refuse(const std::string& why) const { throw Doubt{matrix_->line(), why}; }

  // A list that is made of a21 and the like is their table, not a second one.
  static bool lists(const Family& list, const Family& parts) {
    std::set<std::string> names;
    for (const auto& member : parts.members) names.insert(member.assignment->target.name);
    const auto names_one = [&](const auto& self, const Value& value) -> bool {
      return names.contains(value.name) ||
             std::ranges::any_of(value.items, [&](auto& item) { return self(self, item); });
    };
    return !list.numbered && std::ranges::any_of(list.members, [&](auto& member) {
      return member.assignment->value && names_one(names_one, *member.assignment->value);
    });
  }

  const Family* only(const auto& fits, std::string_view role) const {
    const Family* found = nullptr;
    for (const Family& family : families_) {
      if (!fits(family)) continue;
      if (found != nullptr && !(found->numbered && lists(family, *found))) {
        throw Doubt{family.line(),
                    fmt::format("both {} and {} in line {} could be {}: if the file has two "
                                "tables, keep one",
                                family.title(), found->title(), found->line(), role)};
      }
      found = &family;
    }
    return found;
  }

  [[nodiscard]] const Family* find_matrix(const Convention& convention) const {
    // A second matrix is a second table, or a method of another kind.
    constexpr std::string_view rivals = "a b alpha beta α β ahat at ae ai gamma γ";
    const auto is_named = [](std::string_view words) {
      return [=](const Family& x) { return among(x.word, words) && x.is_matrix(); };
    };
    if (std::ranges::none_of(families_, is_named(convention.matrix))) return nullptr;
    return only(
        [&](const Family& x) {
          return is_named(convention.matrix)(x) || (!x.numbered && is_named(rivals)(x));
        },
        "the matrix");
  }

  // If a table was evidently meant, says why it was not read.
  [[nodiscard]] std::nullopt_t explain_absence() const {
    const auto named = [&](std::string_view word) {
      return std::ranges::find_if(families_, [&](const Family& x) {
        return x.word == word && !std::ranges::all_of(x.members, [](auto& member) {
                 return member.assignment->mention;
               });
      });
    };
    std::vector<Doubt> unused;
    if (named("a") != families_.end() && named("b") != families_.end()) {
      entries_of(*named("a"), true, unused);
    }
    return std::nullopt;
  }

  std::optional<Entries> vector_named(std::string_view words, std::string_view role, bool needed) {
    const auto is_named = [&](const Family& x) {
      return &x != matrix_ && x.prefix == matrix_->prefix && among(x.word, words) &&
             (x.word != "d" || (!x.numbered && !x.is_matrix()));
    };
    const Family* family = only([&](auto& x) { return is_named(x) && x.has_numbers(); }, role);
    if (family != nullptr) {
      used_.insert(family);
      taken_ += fmt::format(", {} {} {}", role, role.size() > 1 ? "are" : "is", family->title());
      return entries_of(*family, false, draft_.warnings);
    }
    for (const Family& unread : families_) {
      const Assignment& last = *unread.members.back().assignment;
      if (!is_named(unread) || last.value || last.mention) continue;
      const Doubt doubt{last.doubt.line,
                        "cannot read " + quote(last.target.spelling()) + ": " + last.doubt.cause};
      if (needed) throw Doubt(doubt);
      draft_.warnings.push_back({doubt.line, doubt.cause + "; it is left aside"});
    }
    return std::nullopt;
  }

  [[nodiscard]] int first_index(const Entries& a,
                                std::initializer_list<const std::optional<Entries>*> rest) const {
    bool has_zero = false;
    bool counts_from_one = matrix_->numbered;
    const auto look = [&](const Entries& entries) {
      for (const auto& [row, column, value] : entries.all) {
        has_zero = has_zero || (row.typed && row.index == 0) || (column.typed && column.index == 0);
        counts_from_one = counts_from_one || (row.typed && column.typed);
      }
    };
    look(a);
    for (const auto* entries : rest) {
      if (*entries) look(**entries);
    }
    counts_from_one = counts_from_one || std::ranges::any_of(used_, &Family::numbered);
    const bool by_language = language_ == Language::c || language_ == Language::python;
    return has_zero || (by_language && !counts_from_one) ? 0 : 1;
  }

  void fit_list(const Entries& a, const Entries& b) {
    std::vector<Row>& rows = draft_.a;
    rows.resize(std::max(rows.size(), *a.length));
    const auto on_or_below_diagonal = [&] {
      for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t j = i + 1; j < rows[i].size(); ++j) {
          if (rows[i][j] && rows[i][j]->estimate != 0) return false;
        }
      }
      return sum_of(rows[0]) != 0;
    };
    if (draft_.b.size() == rows.size() + 1 && on_or_below_diagonal()) {
      rows.emplace(rows.begin());
      taken_ += "; the matrix begins at the second stage";
    } else if (rows.size() > 1 && rows[0].size() == 1 && on_or_below_diagonal() &&
               (!rows.back().back() || !same(*rows[0][0], *rows.back().back()))) {
      refuse(a.title + " may be implicit, or lack its empty first row: write out its zeros");
    }
    if (draft_.b.size() > rows.size() || b.length.value_or(rows.size()) != rows.size()) {
      refuse(fmt::format("{} has {} rows, but {} has {} weights", a.title, rows.size(), b.title,
                         draft_.b.size()));
    }
    // Only C fills short rows with zeros.
    if (language_ != Language::c && !is_regular(rows)) {
      refuse("the rows of " + a.title + " fill neither a square nor a triangle");
    }
    fit_width(a);
  }

  void fit_entries(const Entries& a, const Entries& b) {
    std::vector<Row>& rows = draft_.a;
    const std::size_t weighted = std::max(draft_.b.size(), draft_.b_embedded.size());
    rows.resize(std::max(rows.size(), draft_.b.size()));
    const auto gap = std::find_if(rows.begin() + 1, rows.end(), [](auto& x) { return x.empty(); });
    const std::size_t stages = gap - rows.begin();
    if (stages < rows.size() && stages < weighted) {
      refuse(fmt::format("{} has no entry in row {}, counting from {}, though {} reaches {}",
                         a.title, stages + first_index_, first_index_, b.title,
                         draft_.b.size() - 1 + first_index_));
    }
    if (stages < rows.size()) {
      draft_.warnings.push_back(
          {matrix_->line(), fmt::format("{} has no row {}; later rows have no weight, and are "
                                        "left aside",
                                        a.title, stages + first_index_)});
      rows.resize(stages);
      cut_short_ = true;
    }
    if ((b.length || a.may_be_shifted) && draft_.b.size() != stages) {
      refuse(fmt::format("{} has {} rows, but {} has {} weights", a.title, stages, b.title,
                         draft_.b.size()));
    }
    fit_width(a);
  }

  void fit_width(const Entries& a) {
    const std::size_t stages = draft_.a.size();
    for (const Row& row : draft_.a) {
      if (row.size() <= stages) continue;
      throw Doubt{row.back()->line,
                  fmt::format("a row of {} is too long for {} stages", a.title, stages)};
    }
    draft_.b.resize(stages);
  }

  void fit_nodes(const Entries& c) {
    const std::size_t stages = draft_.a.size();
    Row nodes = c.rows(first_index_).at(0);
    if (c.length == stages - 1 && sum_of(draft_.a[0]) == 0 && nodes[0]->estimate != 0) {
      nodes.emplace(nodes.begin());
    } else if (c.length.value_or(stages) != stages || (nodes.size() > stages && !cut_short_)) {
      throw Doubt{nodes.back()->line,
                  fmt::format("{} has {} nodes for {} stages", c.title, nodes.size(), stages)};
    }
    nodes.resize(stages);
    // Code often has the last nodes in its formulas, and numbers the others in its own way.
    for (std::size_t i = 0; i < stages; ++i) {
      if (nodes[i] || std::abs(sum_of(draft_.a[i])) < 1e-9) continue;
      draft_.warnings.push_back(
          {c.all[0].value.line,
           fmt::format("{} has no node {}, so it is left aside for the row sums", c.title,
                       i + first_index_)});
      return untake(c);
    }
    draft_.c = std::move(nodes);
  }

  void fit_embedded(const Entries& embedded) {
    const std::size_t stages = draft_.a.size();
    if (draft_.b_embedded.size() <= stages && embedded.length.value_or(stages) == stages &&
        std::abs(sum_of(draft_.b_embedded) - 1) < 0.5) {
      return draft_.b_embedded.resize(stages);
    }
    draft_.warnings.push_back({embedded.all[0].value.line,
                               embedded.title + " is left aside: it is not one weight for each "
                                                "stage, with a sum near 1"});
    draft_.b_embedded.clear();
    untake(embedded);
  }

  void untake(const Entries& entries) {
    const std::size_t title = taken_.rfind(entries.title);
    const std::size_t start = taken_.rfind(", ", title);
    taken_.erase(start, title + entries.title.size() - start);
  }

  void note_the_rest() {
    std::vector<std::string> titles;
    for (const Family& family : families_) {
      if (&family == matrix_ || used_.contains(&family) || !family.has_numbers()) continue;
      if (titles.size() < 6) titles.push_back(titles.size() < 5 ? family.title() : "more");
    }
    if (!titles.empty()) draft_.origin += "; not taken: " + listed(titles);
  }

  Language language_;
  std::vector<Assignment> assignments_;
  std::vector<Family> families_;
  const Family* matrix_ = nullptr;
  std::set<const Family*> used_;
  std::string taken_;
  int first_index_ = 1;
  bool cut_short_ = false;
  Draft draft_;
};

}  // namespace

std::optional<Draft> draft_from_names(const Source& source) { return NamedTable(source).read(); }

}  // namespace clausius::detail::pasted
