// Finds the weights that take the step.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/files/pasted/roles/casting.hpp"

namespace clausius::detail::pasted {
namespace {

// As the constants of a list do, and a copy, and b1 after b0.
bool gives_way_to(const Line& x, const Line& other) {
  if (x.part == other.part) return false;
  if (x.part->numbered)
    return other.part->takes_in(*x.part) || other.part->stem == x.part->stem + "1";
  const bool is_a_copy = x.part->takes_in(*other.part) &&
                         std::ranges::equal(x.row, other.row, {}, estimate_of, estimate_of);
  return !other.part->numbered && (is_a_copy || (x.word == "b1" && other.word == "b0"));
}

// What the code does with a part.
enum class Use : std::uint8_t { none, for_a_difference, unknown, for_a_result };

Use use_of(const Part& part) {
  const auto goes_on = [](const Variable* result) {
    return result->is_read || !result->is_subtracted || result->is_parameter || result->is_member;
  };
  Use use = Use::none;
  for (const auto& [binding, label] : part.members) {
    if (!binding->is_read) continue;
    if (binding->results.empty()) use = std::max(use, Use::unknown);
    for (const Variable* result : binding->results)
      use = std::max(use, goes_on(result) ? Use::for_a_result : Use::for_a_difference);
  }
  return use;
}

bool are_alike(const Row& x, const Row& y) {
  return count_nonzero(x) > 1 && mostly_repeats(x, y) && mostly_repeats(y, x);
}

}  // namespace

// With an entry for each stage, or for those before one that repeats them.
std::optional<Row> Casting::as_weights(const Line& line) const {
  Row row = line.row;
  const Rows& a = draft_.a;
  // One too many is below the nodes, here or in a later Butcher array, or for the rate at the new
  // state.
  if (row.size() == stages() + 1) {
    const bool may_lack_a_row = sum_of(a[0]) != 0 && is_lower(a, 1);
    const bool is_padded = line.is_list && around_->first_index() == 1 && entry_of(row, 0) == 0 &&
                           !may_lack_a_row && order_of(from(row, 1)) > std::max(1, order_of(row));
    if (layout_.kind.has_nodes || is_padded) return from(row, 1);
    if (entry_of(row, stages()) == 0 && sum_of(a[0]) == 0) row.pop_back();
  }
  if (row.size() >= stages()) return row.size() == stages() ? std::optional(row) : std::nullopt;
  if (line.is_list && line.room < stages()) {
    if (row.size() > 1 && mostly_repeats(a[row.size()], row)) return row;
    // A last zero may be left out, if other weights show how many stages there are.
    const auto is_whole = [&](const Line& x) {
      return x.is_at_hand() && x.row.size() == stages() && quadrature_order(x.row, a) > 2;
    };
    if (row.size() + 1 < stages() || quadrature_order(row, a) < 3 ||
        std::ranges::none_of(around_->lines, is_whole))
      return std::nullopt;
  } else if (layout_.kind.omits_first_row && !mostly_repeats(a.back(), row)) {
    return std::nullopt;
  }
  row.resize(stages());
  return row;
}

// The first of a pair or of a call, and else the best. Their orders differ by one or two.
const Line* Casting::one_of(const Lines& all) {
  if (all.empty()) return nullptr;
  const auto order = [&](const Line* x) { return order_of(*as_weights(*x)); };
  const Line* first = all[0];
  const Line* best = *std::ranges::max_element(all, {}, order);
  if (order(best) > (order(first) < 2 ? 2 : order(first) + 2))
    doubt(*best->part, "holds far better weights than those before them: call one b and one bhat");
  return first->is_piece || first->part->stem.empty() ? first : best;
}

// Some authors call the nodes b and the weights c.
const Line* Casting::nodes_that_are_the_weights(const Line& named) {
  const Lines nodes = around_->named(Role::nodes);
  const auto holds_the_sums = [&](const Line& x) {
    return agreement_of(draft_.a, x.row).is_mostly();
  };
  if (stages() < 2 || !holds_the_sums(named) || quadrature_order(named.row, draft_.a) > 1 ||
      (!nodes.empty() && holds_the_sums(*nodes[0])))
    return nullptr;
  const bool has_a_rival = !nodes.empty() && sums_to(nodes[0]->row, 1);
  if (has_a_rival && named.word == "b" && !sums_to(named.row, 1) && as_weights(*nodes[0]))
    return nodes[0];
  if (has_a_rival || (!sums_to(named.row, 1) && stages() > 2))
    doubt(*named.part, "holds the row sums, so it may be the nodes and not the weights");
  return nullptr;
}

const Line* Casting::weights_by_name(bool may_borrow) {
  Lines found = around_->named(Role::weights, may_borrow);
  std::erase_if(found, [&, all = found](const Line* x) {
    const bool are_constants = x->part->numbered && !matrix().numbered &&
                               matrix().takes_in(*x->part) && !sums_to(x->row, 1);
    return are_constants ||
           std::ranges::any_of(all, [&](const Line* other) { return gives_way_to(*x, *other); });
  });
  if (found.empty()) return nullptr;
  const Line& first = *found[0];
  if (found.back()->part != first.part)
    doubt(*found.back()->part,
          fmt::format("and {} in line {} could be b", first.title, first.part->line()));
  if (const Line* nodes = nodes_that_are_the_weights(first)) return nodes;
  std::erase_if(found, [&](const Line* x) { return !as_weights(*x); });
  if (found.empty())
    refuse(matrix(), fmt::format("has {} rows, but {} has {} weights", stages(), first.title,
                                 first.row.size()));
  return one_of(found);
}

const Line* Casting::weights_by_numbers() {
  const Rows& a = draft_.a;
  const int of_last_row = order_of(a.back());
  const auto order = [&](const Line* x) { return order_of(*as_weights(*x)); };
  const auto is_last_row = [&](const Line* x) { return are_alike(a.back(), *as_weights(*x)); };
  Lines found;
  for (const Line& x : around_->lines) {
    if (!x.is_at_hand() || !as_weights(x) || matrix().takes_in(*x.part) || parts_.contains(x.part))
      continue;
    const Row row = *as_weights(x);
    const bool may_be_spoilt =
        count_nonzero(row) > 1 && !agreement_of(a, as_nodes(x)).is_mostly() &&
        (may_be_weights(row) || is_last_row(&x) || (order(&x) > 0 && !sums_to(row, 0)));
    // A name such as ch gives way only to the last row's numbers, or to far better ones.
    const bool may_be_renamed =
        x.role == Role::none || x.role == Role::nystrom ||
        (x.role != Role::nodes &&
         (order(&x) > of_last_row + 1 || (is_last_row(&x) && x.role == Role::embedded)));
    if ((order(&x) > 1 || may_be_spoilt || x.is_piece) && may_be_renamed) found.push_back(&x);
  }
  // Beside a better last row, they are the embedded ones.
  if (of_last_row > 2 && std::ranges::none_of(found, [&](const Line* x) {
        return is_last_row(x) || order(x) >= of_last_row;
      })) {
    for (const Line* x : found) {
      if (quadrature_order(x->row, a) < 2) doubt(*x->part, "may be the weights: if so, call it b");
    }
    return nullptr;
  }
  const Line* chosen = one_of(found);
  for (const Line* x : found) {
    if (chosen->is_shared && x->is_shared && !x->part->takes_in(*chosen->part) &&
        quadrature_order(x->row, a) >= quadrature_order(chosen->row, a))
      doubt(*x->part, "may go with either of two matrices: give each table's a and b one prefix");
  }
  return chosen;
}

bool Casting::last_row_can_serve() const {
  const Row& last = draft_.a.back();
  const bool is_implicit = entry_of(last, stages() - 1) != 0;
  // As the last stage of the classical method does.
  const bool only_predicts = !is_implicit && stages() > 3 && count_nonzero(last) < 3 &&
                             quadrature_order(last, draft_.a) == 2;
  if (count_nonzero(last) == 0 || only_predicts) return false;
  const bool is_taught = around_->form != nullptr && around_->form->steps_with_last_row;
  if (!around_->matrix.is_lettered() || !layout_.kind.is_simple()) {
    // Either of an implicit pair's last two rows may take the step.
    if (is_implicit && stages() > 2 && quadrature_order(draft_.a[stages() - 2], draft_.a) > 1)
      return false;
    if (!is_taught) return order_of(last) > (is_implicit ? 1 : 2);
  }
  const auto has = [&](Role role) { return !around_->named(role).empty(); };
  if (has(Role::embedded) || has(Role::error) || has(Role::either) ||
      (stages() > 3 && has(Role::nodes)))
    return true;
  return (order_of(last) > 1 || is_near(sum_of(last), 1)) &&
         (is_implicit || stages() > 2 || is_taught);
}

void Casting::take_last_row() {
  if (!last_row_can_serve())
    refuse(matrix(), "has no weights called b, and its last row cannot serve for them");
  draft_.b = draft_.a.back();
  draft_.origin += ", b is its last row";
  form_.steps_with_last_row = true;
  for (const Neighbour& kin : around_->neighbours) {
    const Part& part = *kin.part;
    if (kin.role == Role::weights && kin.is_at_hand() && part.has_numbers() &&
        !matrix().takes_in(part))
      doubt(part, "is not one row of weights, nor two");
    // An additive pair may step with the last row of its other matrix.
    const Rows other =
        kin.is_beside && part.is_matrix() && !part.is_accessory() ? part.rows() : Rows{};
    if (other.size() == stages() && quadrature_order(other.back(), draft_.a) > order_of(draft_.b))
      doubt(matrix(),
            "has no weights called b, and the last row of " + part.title() + " may be them");
  }
}

void Casting::take_weights() {
  if (layout_.kind.has_weights) {
    for (const Line* x : around_->named(Role::weights)) {
      if (!matrix().takes_in(*x->part)) refuse(matrix(), "has too many rows");
    }
    draft_.b = layout_.weights[0];
    draft_.origin += ", b is the next row";
    return;
  }
  weights_ = weights_by_name(false);
  if (weights_ == nullptr) weights_ = weights_by_numbers();
  if (weights_ == nullptr) weights_ = weights_by_name(true);
  if (weights_ == nullptr) return take_last_row();
  // Whatever they are called, weights that only serve the error do not take the step.
  // A last row that repeats them takes it for them, if the code keeps its stage.
  const bool may_step =
      use_of(*weights_->part) >= Use::unknown ||
      (mostly_repeats(draft_.a.back(), weights_->row) && use_of(matrix()) == Use::for_a_result);
  const auto other = std::ranges::find_if(around_->lines, [&](const Line& x) {
    return x.is_at_hand() && x.role != Role::nodes && use_of(*x.part) == Use::for_a_result &&
           as_weights(x) && order_of(x.row) > 1 && may_be_weights(x.row);
  });
  if (!may_step && other != around_->lines.end()) {
    readings_.push_back("the code does not step with " + weights_->title);
    weights_ = &*other;
  }
  draft_.b = *as_weights(*weights_);
  draft_.origin += ", b is " + take(*weights_, Role::weights);
  if (weights_->row.size() > draft_.b.size() && draft_.b[0] != weights_->row[0])
    draft_.origin += " after its first entry";
}

}  // namespace clausius::detail::pasted
