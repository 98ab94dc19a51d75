// Finds the nodes, and the stage that each belongs to.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "clausius/files/pasted/roles/casting.hpp"

namespace clausius::detail::pasted {

// They may start at the second stage.
Row Casting::as_nodes(const Line& line) const {
  const bool has_the_rows_of_a =
      layout_.kind.omits_first_row && line.is_list && line.room + 1 == stages();
  if (stages() < 2 || (sum_of(draft_.a[0]) != 0 && !has_the_rows_of_a) ||
      entry_of(line.row, 0) == 0)
    return line.row;
  Row late = line.row;
  late.emplace(late.begin());
  const int gain = agreement_of(draft_.a, late).equal - agreement_of(draft_.a, line.row).equal;
  // An array that has room for each stage starts at the first, unless the matrix does not.
  const std::size_t count =
      weights_ == nullptr ? stages() : std::max(stages(), weights_->row.size());
  const bool may_be_late = line.part->numbered || line.room < count || layout_.kind.omits_first_row;
  const bool is_late = may_be_late && (gain >= 0 || (line.is_list && line.room < stages()));
  return is_late ? late : line.row;
}

// They hold the row sums, or with a name that hints at it, most of them.
const Line* Casting::nodes_by_numbers() const {
  const Line* best = nullptr;
  int most = 0;
  for (const Line& x : around_->lines) {
    if (&x == weights_ || matrix().takes_in(*x.part) || x.row.size() > layout_.a.size() + 1)
      continue;
    const auto [equal, unequal] = agreement_of(draft_.a, as_nodes(x));
    const bool is_hinted = x.word.starts_with('c') || x.role == Role::nodes ||
                           x.part->is_called("c node nodes abscissae") ||
                           (equal > unequal && x.part->is_called("tau times"));
    const bool fits = (is_hinted && x.is_own) || (unequal == 0 && is_hinted) ||
                      (x.part->stands_with(matrix()) && (unequal == 0 || equal > unequal + 1)) ||
                      (x.is_at_hand() && equal > 1 && holds_the_row_sums(as_nodes(x), draft_.a));
    if (!fits || equal < unequal || equal <= most) continue;
    best = &x;
    most = equal;
  }
  return best;
}

void Casting::take_nodes() {
  if (layout_.kind.has_nodes) {
    draft_.c = layout_.nodes;
    draft_.c.resize(stages());
    draft_.origin += ", c is the first column";
    return;
  }
  const bool are_swapped = weights_ != nullptr && weights_->role == Role::nodes;
  Lines found = around_->named(are_swapped ? Role::weights : Role::nodes);
  // Beside an array c, a lone c3 is a parameter of the method, and more are its constants.
  if (found.size() > 1 && found[0]->part->numbered &&
      (found[0]->part->members.size() == 1 || found[1]->part->takes_in(*found[0]->part)))
    found.erase(found.begin());
  nodes_ = found.empty() ? nodes_by_numbers() : found[0];
  if (nodes_ == nullptr) return;
  draft_.c = as_nodes(*nodes_);
  draft_.origin += ", c is " + take(*nodes_, Role::nodes);
  if (draft_.c.size() > nodes_->row.size()) draft_.origin += " from the second stage on";
}

void Casting::fit_nodes() {
  Row& nodes = draft_.c;
  if (const Rows columns = columns_of(draft_.a); !columns.empty() && count_nonzero(nodes) > 2 &&
                                                 !agreement_of(draft_.a, nodes).is_mostly() &&
                                                 mostly_repeats(columns[0], nodes))
    refuse(matrix(), "may have the nodes in its first column: leave them out");
  const bool is_late = nodes.size() > nodes_->row.size();
  const auto refuse_length = [&] {
    refuse(*nodes_->part, fmt::format("has {} nodes for {} stages", nodes_->row.size(), stages()));
  };
  // The rate at the new state may have a node too, and so may the stages for dense output.
  const double next = entry_of(nodes, stages());
  const bool has_a_spare = nodes.size() == stages() + 1 && (next == 1 || next == 0);
  if (nodes.size() > stages() && layout_.a.size() == stages() && !has_a_spare) refuse_length();
  nodes.resize(stages());
  std::vector<std::size_t> unnamed;
  for (std::size_t i = 0; i < stages(); ++i) {
    const double sum = sum_of(draft_.a[i]);
    if (nodes[i] || sum == 0) continue;
    if (i < nodes_->room && !is_text(around_->language) && !is_late) {
      nodes[i] = cell_of(blank());
    } else if (nodes_->is_list && !is_near(sum, 1) && !agreement_of(draft_.a, nodes).is_mostly()) {
      refuse_length();
    } else {
      unnamed.push_back(i + 1);
    }
  }
  if (!unnamed.empty())
    readings_.push_back(
        fmt::format("row sums serve as the nodes of stage {}", fmt::join(unnamed, ", ")));
}

}  // namespace clausius::detail::pasted
