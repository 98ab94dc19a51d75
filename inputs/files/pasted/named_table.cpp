// Decides which names are the matrix, the weights and the nodes.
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

// Beside the matrix, any of these is a second table, or marks a method of another kind.
constexpr std::string_view rival_matrices = "a b alpha beta α β ahat abar at ae ai gamma γ";
constexpr std::string_view nystrom_weights = "bbar bp bprime";

// A list that is made of a21 and the like is their table, not a second one.
bool is_made_of(const Family& list, const Family& parts) {
  std::set<std::string> names;
  for (const auto& member : parts.members) names.insert(member.assignment->target.name);
  const auto names_one = [&](const auto& self, const Value& value) -> bool {
    return names.contains(value.name) ||
           std::ranges::any_of(value.items, [&](auto& item) { return self(self, item); });
  };
  return std::ranges::any_of(list.members, [&](auto& member) {
    return member.assignment->value && names_one(names_one, *member.assignment->value);
  });
}

class NamedTable {
 public:
  explicit NamedTable(const Source& source)
      : language_(source.language),
        assignments_(find_assignments(source)),
        families_(group_families(assignments_)) {}

  std::optional<Draft> read() {
    const Convention& convention = has_matrix(butcher) ? butcher : fehlberg;
    if (!has_matrix(convention)) {
      explain_absence();
      return std::nullopt;
    }
    const auto is_matrix = [&](const Family& x) {
      return among(x.word, rival_matrices) && x.is_matrix() &&
             !(x.numbered && among(x.word, convention.weights));  // b11 is a weight
    };
    matrix_ = only(is_matrix, "a");
    Parts parts{entries_of(*matrix_, true, warnings_)};
    parts.b = vector_named(convention.weights, "b");
    if (!parts.b) {
      refuse(fmt::format("{} has no weights called {}{}; if they are its last row, repeat it so",
                         parts.a.title, matrix_->prefix, convention.weights[0]));
    }
    parts.c = vector_named(convention.nodes, "c");
    parts.embedded = vector_named(convention.embedded, "embedded weights");
    Draft draft = fit_together(std::move(parts), language_);
    check_kind(draft, &convention == &fehlberg);
    note_the_rest(draft);
    draft.warnings.insert(draft.warnings.end(), warnings_.begin(), warnings_.end());
    return draft;
  }

 private:
  [[noreturn]] void refuse(const std::string& why) const { throw Doubt{matrix_->line(), why}; }

  [[nodiscard]] bool has_matrix(const Convention& convention) const {
    return std::ranges::any_of(
        families_, [&](auto& x) { return among(x.word, convention.matrix) && x.is_matrix(); });
  }

  [[nodiscard]] const Family* only(const auto& fits, std::string_view role) const {
    const Family* found = nullptr;
    for (const Family& family : families_) {
      if (!fits(family)) continue;
      // A lone c3 before an array c is a parameter of the method.
      if (found != nullptr &&
          !(found->numbered && !family.numbered &&
            (is_made_of(family, *found) || (role == "c" && found->members.size() == 1)))) {
        throw Doubt{family.line(),
                    fmt::format("both {} and {} in line {} could be {}: if the file has two "
                                "tables, keep one",
                                family.title(), found->title(), found->line(), role)};
      }
      found = &family;
    }
    return found;
  }

  // If both a and b are assigned, a table was probably meant: says why it is not one.
  void explain_absence() {
    const auto assigned = [&](std::string_view word) {
      return std::ranges::find_if(families_, [&](const Family& x) {
        return x.word == word && !std::ranges::all_of(x.members, [](auto& member) {
                 return member.assignment->mention;
               });
      });
    };
    const auto a = assigned("a");
    const auto b = assigned("b");
    if (a == families_.end() || b == families_.end() || a->prefix != b->prefix) return;
    if (a->has_numbers() || b->has_numbers()) entries_of(*a, true, warnings_);
  }

  std::optional<Entries> vector_named(std::string_view words, std::string_view role) {
    const auto is_named = [&](const Family& x) {
      return &x != matrix_ && x.prefix == matrix_->prefix && among(x.word, words) &&
             (x.word != "d" || (!x.numbered && !x.is_matrix()));  // d1 is for dense output
    };
    if (const auto* family = only([&](auto& x) { return is_named(x) && x.has_numbers(); }, role)) {
      used_.insert(family);
      return entries_of(*family, false, warnings_);
    }
    for (const Family& unread : families_) {
      const Assignment& last = *unread.members.back().assignment;
      if (!is_named(unread) || last.value || last.mention || last.allocates) continue;
      const std::string cause =
          "cannot read " + quote(last.target.spelling()) + ": " + last.doubt.cause;
      if (role == "b") throw Doubt{last.doubt.line, cause};
      warnings_.push_back({last.doubt.line, cause + "; it is left aside"});
    }
    return std::nullopt;
  }

  // Other kinds of method use the same letters.
  void check_kind(const Draft& draft, bool unusual_letters) {
    if (unusual_letters && (draft.c.empty() ? std::abs(sum_of(draft.b) - 1) > 1e-3
                                            : !mostly_row_sums(draft.a, draft.c))) {
      refuse(matrix_->title() + " may not be a Butcher matrix: if so, call it a and the weights b");
    }
    for (const Family& family : families_) {
      if (among(family.word, nystrom_weights) && family.has_numbers()) {
        throw Doubt{family.line(), family.title() +
                                       " may make this a Nyström method; if they are embedded "
                                       "weights, call them bhat"};
      }
      if (among(family.word, "gamma γ") && family.members[0].assignment->value &&
          draft.a.back().size() < draft.a.size()) {
        warnings_.push_back({family.line(), family.title() + " is not taken for the diagonal"});
      }
    }
  }

  void note_the_rest(Draft& draft) const {
    std::vector<std::string> titles;
    for (const Family& family : families_) {
      if (&family == matrix_ || used_.contains(&family) || !family.has_numbers()) continue;
      if (titles.size() < 6) titles.push_back(titles.size() < 5 ? family.title() : "more");
    }
    if (!titles.empty()) draft.origin += "; not taken: " + listed(titles);
  }

  Language language_;
  std::vector<Assignment> assignments_;
  std::vector<Family> families_;
  const Family* matrix_ = nullptr;
  std::set<const Family*> used_;
  std::vector<Doubt> warnings_;
};

}  // namespace

std::optional<Draft> draft_from_names(const Source& source) { return NamedTable(source).read(); }

}  // namespace clausius::detail::pasted
