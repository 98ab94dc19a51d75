// Finds the embedded weights, or their difference from the weights.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/files/pasted/roles/casting.hpp"

namespace clausius::detail::pasted {

// One more entry is a first one that is not used, or a last one for the rate at the new state.
Row Casting::as_embedded(const Line& line) const {
  const bool is_padded =
      layout_.kind.has_nodes || (entry_of(line.row, 0) == 0 && line.role == Role::error);
  return from(line.row, line.is_list && line.row.size() == stages() + 1 && is_padded ? 1 : 0);
}

// A sum of 0 or 1 says more than a name. A few numbers called d or e may be anything.
Role Casting::embedding_by_name(const Line& line) const {
  const Row row = as_embedded(line);
  if (sums_to(row, 0)) return Role::error;
  const bool has_its_sum = sums_to(row, 1);
  const auto is_one = [](const Cell& x) { return estimate_of(x) == 1; };
  if (!has_its_sum && (line.is_apart || std::ranges::all_of(row, is_one))) return Role::none;
  const bool is_short = line.word.size() <= 1 || among(line.word, "err error");
  const std::size_t fewest = line.word != "d" ? 2 : !has_its_sum ? 3 : line.part->numbered ? 2 : 1;
  if (line.role != Role::embedded && !line.is_piece && is_short &&
      line.part->entries->all.size() < fewest)
    return Role::none;
  if (line.role == Role::error)
    return has_its_sum && line.part->front().is_subtracted ? Role::embedded : Role::error;
  return line.role != Role::either || has_its_sum || line.word == "d" ? Role::embedded
                                                                      : Role::error;
}

Role Casting::embedding_by_numbers(const Line& line) const {
  const Row row = as_embedded(line);
  const bool fits =
      stages() > 1 && row.size() <= stages() + 1 && (!line.is_list || line.room + 1 >= stages());
  // The two matrices of an additive pair may share both sets of weights.
  const bool is_common =
      weights_ != nullptr && weights_->is_shared && quadrature_order(row, draft_.a) > 1;
  const bool is_anothers = line.is_shared || around_->taken.contains(&line.part->front());
  const bool is_something_else = (is_anothers && !is_common) ||
                                 holds_the_row_sums(line.row, draft_.a) ||
                                 std::ranges::equal(row, draft_.b, {}, estimate_of, estimate_of);
  if (!fits || is_something_else || !line.is_beside) return Role::none;
  const bool may_be_nodes = nodes_ == nullptr && line.word.empty() && entry_of(row, 0) == 0;
  const bool is_derived = line.part->takes_in(weights_ != nullptr ? *weights_->part : matrix());
  if (quadrature_order(row, draft_.a) > 1 || (order_of(row) > 1 && !is_derived && !may_be_nodes))
    return Role::embedded;
  const bool is_hinted = line.word.starts_with('b') || line.part->stands_with(matrix());

  if (is_hinted && !may_be_nodes && row.size() >= stages() &&
      (line.word.empty() ? sums_to(row, 1) : may_be_weights(row)))
    return Role::embedded;
  return count_nonzero(row) > 2 && order_but_for_a_slip(row, draft_.a, 0) > 1 ? Role::error
                                                                              : Role::none;
}

std::vector<Casting::Embedding> Casting::embeddings() const {
  std::vector<Embedding> found;
  for (const Line& x : around_->lines) {
    const bool is_named =
        x.role == Role::embedded || x.role == Role::error || x.role == Role::either;
    const bool is_left =
        is_named ? x.is_own && !parts_.contains(x.part) && !matrix().takes_in(*x.part) : is_free(x);
    if (!is_left || count_nonzero(x.row) == 0) continue;
    const Role role = is_named || x.is_piece ? embedding_by_name(x) : embedding_by_numbers(x);
    if (role != Role::none) found.push_back({&x, role});
  }
  // Dense output sums to 0 too, and is often called d.
  const auto rank = [&](const Embedding& x) {
    const Line& line = *x.line;
    const bool is_certain = (line.role != Role::none && line.word != "d") || sums_to(line.row, 1) ||
                            order_of(line.row) > 1;
    return std::tuple(line.is_beside, is_certain, !is_certain && line.word == "d");
  };
  std::erase_if(found, [&, all = found](const Embedding& x) {
    return std::ranges::any_of(all, [&](const Embedding& other) {
      const bool is_made_of_it =
          other.line->part != x.line->part && other.line->part->takes_in(*x.line->part);
      return is_made_of_it ? rank(other) >= rank(x) : rank(other) > rank(x);
    });
  });
  return found;
}

// The row after the weights. Or a last row of a higher order, which the code may as well step with.
void Casting::take_embedded_row() {
  const int order = quadrature_order(draft_.b, draft_.a);
  const bool follows = layout_.weights.size() > 1;
  Row row = follows ? layout_.weights[1] : draft_.a.back();
  if (!follows && (order < 2 || quadrature_order(row, draft_.a) <= order)) return;
  if (layout_.weights.size() > 2 && !sums_to(layout_.weights[2], 1))
    refuse(matrix(), "has a last row that does not sum to 1");
  row.resize(stages());
  (sums_to(row, 0) ? draft_.b_error : draft_.b_embedded) = row;
  draft_.origin += fmt::format(", {} weights are {}", sums_to(row, 0) ? "error" : "embedded",
                               follows ? "the row after" : "its last row");
}

// Of several, one with a wrong sum goes first, since that is a fault in any. Then the best.
void Casting::take_embedded() {
  const std::vector<Embedding> found =
      layout_.weights.size() > 1 ? std::vector<Embedding>{} : embeddings();
  if (found.empty()) return take_embedded_row();
  const auto urgency = [&](const Embedding& x) {
    const int order =
        quadrature_order(as_embedded(*x.line), draft_.a, x.role == Role::error ? 0 : 1);
    return std::pair(order == 0, order);
  };
  const auto [line, role] = *std::ranges::max_element(found.rbegin(), found.rend(), {}, urgency);
  embedded_ = line;
  Row row = as_embedded(*line);
  if (row.size() > stages() + 1 || (line->is_list && line->room + 1 < stages()))
    refuse(*line->part, fmt::format("has {} entries for {} stages", line->row.size(), stages()));
  draft_.origin += fmt::format(", {} weights are {}", role == Role::error ? "error" : "embedded",
                               take(*line, role));
  if (row.size() < line->row.size()) draft_.origin += " after its first entry";
  if (row.size() > stages())
    readings_.push_back("the last of " + line->title + " is for the rate at the new state");
  row.resize(std::max(row.size(), stages()));
  (role == Role::error ? draft_.b_error : draft_.b_embedded) = std::move(row);
  for (const Embedding& other : found) {
    if (other.line != line)
      draft_.warnings.push_back({other.line->part->line(), "of " + take(*other.line, other.role) +
                                                               " only the sum is checked"});
  }
}

}  // namespace clausius::detail::pasted
