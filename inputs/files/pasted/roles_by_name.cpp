// Takes the parts of a table by what they are called.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/roles.hpp"
#include "clausius/files/pasted/shapes.hpp"

namespace clausius::detail::pasted {
namespace {

// These may be either, and their sum tells.
constexpr std::string_view either_words = "btilde e d";
// Beside the matrix, these mark a method of another kind.
constexpr std::string_view rival_matrices = "b c alpha beta α β gamma γ";
constexpr std::string_view nystrom_weights = "bbar bp bprime";

// An implicit method whose last row is a rule of order 2, and so can serve for its weights.
bool is_stiffly_accurate(const std::vector<Row>& a) {
  return entry_of(a.back(), a.size() - 1) != 0 && quadrature_order(a.back(), a) > 1;
}

}  // namespace

TableReader::TableReader(const Candidate& table, const std::vector<Candidate>& all,
                         const std::deque<Section>& sections, Language language,
                         std::set<const Binding*>& used)
    : table_(table),
      bare_{table.section, table.matrix, table.convention},
      language_(language),
      used_(used) {
  const Scope* scope = table.section->scope;
  for (const Candidate& other : all) {
    if (&other == &table || other.section != table.section) continue;
    rivals_.push_back(&other);
    is_bare_free_ = is_bare_free_ && !(other.prefix + other.suffix).empty();
  }
  for (const Section& section : sections) {
    const bool is_outer =
        section.scope != scope && section.scope->holds(scope) && !section.has_matrix;
    // A file's only table may be spread over several functions.
    const bool is_apart =
        all.size() == 1 && section.scope->kind != Scope::Kind::branch && section.scope != scope;
    for (const Family& family : section.families) {
      if (&section == table.section)
        own_.push_back(&family);
      else if (is_outer)
        outer_.insert(outer_.begin(), &family);
      else if (is_apart)
        apart_.push_back(&family);
    }
  }
}

Draft TableReader::read() {
  const Family& matrix = *table_.matrix;
  const Convention& convention = *table_.convention;
  const std::optional<Value>& whole = matrix.front().value;
  const bool is_flat = !matrix.is_matrix();
  if (whole && whole->line > 0 && !matrix.numbered && whole->items.size() <= 1 &&
      std::ranges::all_of(whole->items,
                          [](auto& row) { return row.is_list() && row.items.empty(); }))
    return euler(convention);
  Parts parts{take(matrix, !is_flat), is_flat};
  take_pair(parts);
  check_kind();
  parts.diagonal = vector_named("adiagonal adiag diagonal diag", "the diagonal");
  if (!parts.b) parts.b = vector_named(convention.weights, "b");
  parts.c = vector_named(convention.nodes, "c");
  if (!parts.b && whole && !matrix.numbered) take_stack(parts, *whole);
  if (!parts.b && !is_flat) take_weights_by_their_numbers(parts);
  if (!parts.b && &convention == &unnamed && !is_stiffly_accurate(parts.a.rows(0)))
    refuse(matrix, "looks like a Butcher matrix: if so, call it a and the weights b");
  if (!parts.embedded) take_embedded(parts);
  Draft draft = fit_together(parts, language_);
  const bool has_more = take_nodes_by_their_numbers(parts, draft);
  if (take_embedded_by_their_numbers(parts, draft) || has_more)
    draft = fit_together(parts, language_);
  if (convention.matrix != butcher.matrix &&
      (draft.c.empty() ? !is_near(sum_of(draft.b), 1)
                       : !agreement_of(draft.a, draft.c).is_mostly()))
    refuse(matrix, "is not plainly a Butcher matrix: if it is one, call it a and the weights b");
  check_the_rest(parts, draft);
  draft.warnings.insert(draft.warnings.end(), warnings_.begin(), warnings_.end());
  return draft;
}

void TableReader::refuse(const Family& family, const std::string& why) {
  throw Doubt{family.front().line, family.title() + " " + why};
}

// Only one stage has an empty triangle.
Draft TableReader::euler(const Convention& convention) {
  const std::optional<Entries> b = vector_named(convention.weights, "b");
  if (!b || b->length != 1) refuse(*table_.matrix, "has no numbers");
  Parts parts{{table_.matrix->title(), false, {{{0, false}, {0, false}, blank()}}, 1},
              false,
              {},
              b,
              vector_named(convention.nodes, "c")};
  used_.insert(&table_.matrix->front());
  return fit_together(parts, language_);
}

Entries TableReader::take(const Family& family, bool as_matrix) {
  for (const Family::Member& member : family.members) used_.insert(member.binding);
  Entries entries = entries_of(family, as_matrix, warnings_);
  if (std::ranges::count(apart_, &family) > 0)
    entries.title += fmt::format(" in line {}", entries.line());
  return entries;
}

// A part of the table, or a constant that one is made of.
bool TableReader::is_used(const Family& family) const {
  return std::ranges::any_of(family.members, [&](const Family::Member& member) {
    return used_.contains(member.binding) ||
           std::ranges::any_of(used_, [&](auto* x) { return x->inputs.contains(member.binding); });
  });
}

bool TableReader::is_of_a_rival(const Family& family) const {
  return std::ranges::any_of(rivals_, [&](const Candidate* x) {
    const std::size_t marks = x->prefix.size() + x->suffix.size();
    return family.key.starts_with(x->prefix) && family.key.ends_with(x->suffix) &&
           (marks > table_.prefix.size() + table_.suffix.size() ||
            !family.key.starts_with(table_.prefix) || !family.key.ends_with(table_.suffix));
  });
}

// As in t.b, beside a matrix that has no owner.
bool TableReader::is_owned(const Family& family, std::string_view words) const {
  return table_.prefix.empty() && family.front().variable->is_member && !family.words.empty() &&
         among(lower_case(family.words.back()), words);
}

bool TableReader::is_free_vector(const Family& family) const {
  return !family.is_matrix() && family.has_numbers() && !used_.contains(&family.front()) &&
         !is_of_a_rival(family);
}

// The nearest vectors of those names. `fits_apart` must vouch for one in another function.
std::vector<const Family*> TableReader::named(std::string_view words,
                                              const Vouches& fits_apart) const {
  std::vector<const Family*> found;
  for (const auto* pool : {&own_, &outer_, &apart_}) {
    for (const Candidate* marks : {&table_, &bare_}) {
      for (const Family* x : *pool) {
        if (!found.empty() && found[0]->front().scope != x->front().scope) continue;
        const bool has_name =
            marks->names(*x, words) || (marks == &bare_ && pool == &own_ && is_owned(*x, words));
        if (has_name && is_free_vector(*x) && (pool != &apart_ || fits_apart(*x)))
          found.push_back(x);
      }
      if (!found.empty()) return found;
      if (!is_bare_free_) break;
    }
  }
  return found;
}

// A name that is plainly a part's must be read.
void TableReader::require_none_unread(std::string_view words) {
  for (const Family* x : own_) {
    const Binding& binding = *x->members.back().binding;
    const bool is_plain =
        !x->numbered || (binding.is_assigned && (x->members.size() > 1 || x->key == "b"));
    if (table_.names(*x, words) && is_plain && !binding.value && !used_.contains(&binding))
      take(*x);
  }
}

std::optional<Entries> TableReader::vector_named(std::string_view words, std::string_view role) {
  std::vector<const Family*> found =
      named(words, [&](const Family& x) { return role == "b" && !x.numbered; });
  // A lone c3 beside an array c is a parameter of the method, and b1 may be an entry of b.
  if (found.size() == 2 && found[0]->numbered && !found[1]->numbered &&
      (found[1]->front().inputs.contains(&found[0]->front()) ||
       (role == "c" && found[0]->members.size() == 1))) {
    found.erase(found.begin());
  }
  if (found.size() == 2 && found[0]->key == "b0" && found[1]->key == "b1") found.pop_back();
  if (found.size() > 1) {
    throw Doubt{found[1]->front().line,
                fmt::format("both {} and {} in line {} could be {}", found[1]->title(),
                            found[0]->title(), found[0]->front().line, role)};
  }
  if (!found.empty()) return take(*found[0]);
  require_none_unread(words);
  return std::nullopt;
}

// Of several, one with a wrong sum goes first, since that is a fault in any.
void TableReader::take_embedded(Parts& parts) {
  const std::string embedded = fmt::format("{} {}", embedded_words, table_.convention->embedded);
  const auto is_consistent = [](const Family& x) { return sums_to(x, 0) || sums_to(x, 1); };
  std::vector<const Family*> found =
      named(fmt::format("{} {} btilde e e3 e5", embedded, error_words), is_consistent);
  if (found.empty()) found = named("d", is_consistent);  // or else it is for dense output
  std::erase_if(found, [&, all = found](const Family* x) {
    const auto is_made_of_it = [&](const Family* y) {
      return y->front().inputs.contains(&x->front()) && x != y;
    };
    if (const auto row = numbers_of(*x);
        (row && is_zero(*row)) || std::ranges::any_of(all, is_made_of_it))
      return true;
    const bool is_short = x->key.size() <= 1 || among(x->key, "err error");
    const std::size_t fewest = x->key == "d" && !is_consistent(*x) ? 3 : 2;
    return is_short && (x->numbered ? x->members.size() < fewest
                                    : x->front().value && x->front().value->items.size() < fewest);
  });
  if (found.empty()) return require_none_unread(embedded + " berror berr btilde");
  const auto is_error = [&](const Family* x) {
    const auto is_among = [&](std::string_view words) {
      return table_.names(*x, words) || bare_.names(*x, words);
    };
    if (x->front().is_subtracted && sums_to(*x, 1)) return false;
    if (!is_among(either_words)) return !is_among(embedded) || sums_to(*x, 0);
    return is_consistent(*x) ? sums_to(*x, 0) : !is_among("d");
  };
  const auto faulty = std::ranges::find_if(
      found, [&](const Family* x) { return !sums_to(*x, is_error(x) ? 0 : 1); });
  const Family* chosen = faulty != found.end() ? *faulty : found.back();
  parts.is_error = is_error(chosen);
  parts.embedded = take(*chosen);
  for (const Family* other : found) {
    for (const Family::Member& member : other->members) used_.insert(member.binding);
    if (other != chosen)
      warnings_.push_back(
          {other->front().line, "of " + other->title() + " only the sum is checked"});
  }
}

// Other kinds of method use the same letters.
void TableReader::check_kind() const {
  for (const Family* x : own_) {
    if (x == table_.matrix || !x->has_numbers() || is_of_a_rival(*x) || is_used(*x)) continue;
    // One of that method's two sets of weights sums to 1/2.
    const auto is_half = [](const Family* y) { return !sums_to(*y, 1); };
    if (table_.names(*x, nystrom_weights) &&
        (is_half(x) ||
         std::ranges::any_of(named(butcher.weights, [](auto&) { return false; }), is_half)))
      refuse(*x, "may make this a Nyström method; if they are embedded weights, call them bhat");
    const bool is_vectors = x->numbered && std::ranges::any_of(x->members, [](auto& y) {
                              return y.label[0].size() == 1;
                            });
    const auto is_its_weights = [&](const Family* y) {
      return x->front().value && y->front().value &&
             is_dense_output(*x->front().value, *y->front().value);
    };
    const bool may_be_any = table_.convention == &unnamed && !is_accessory(*x) &&
                            std::ranges::none_of(own_, is_its_weights);
    if ((may_be_any || table_.names(*x, rival_matrices)) && x->is_matrix() && !is_vectors &&
        !(x->numbered && x->key == "b"))
      refuse(*x, "is a second matrix beside " + table_.matrix->title() +
                     ", as in a method of another kind");
  }
}

void TableReader::check_the_rest(const Parts& parts, Draft& draft) {
  std::vector<std::string> titles;
  for (const Family* x : own_) {
    if (is_used(*x) || is_of_a_rival(*x)) continue;
    const std::optional<Row> numbers = numbers_of(*x);
    if (numbers && !is_accessory(*x)) require_no_weights(*x, *numbers, parts, draft);
    if (among(x->key, "gamma γ") && x->front().value && draft.a.back().size() < draft.a.size()) {
      if (!parts.b) refuse(*x, "may be the diagonal of " + parts.a.title + ": write that out");
      warnings_.push_back({x->front().line, x->title() + " is not taken for the diagonal"});
    }
    if (x->has_numbers() && !x->stem.empty() && titles.size() < 6)
      titles.push_back(titles.size() < 5 ? x->title() : "more");
  }
  if (!titles.empty()) draft.origin += "; not taken: " + listed(titles);
}

}  // namespace clausius::detail::pasted
