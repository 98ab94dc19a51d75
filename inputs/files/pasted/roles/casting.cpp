#include "clausius/files/pasted/roles/casting.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace clausius::detail::pasted {
namespace {

std::string described(const Part& matrix, const Layout::Kind& kind) {
  std::string text = (kind.has_weights ? "the upper part of " : "") + matrix.title();
  if (kind.by_columns) text += matrix.numbered ? " with the stage second" : " by columns";
  if (kind.is_folded && !kind.by_columns) text += " row after row";
  return kind.omits_first_row ? text + " from the second stage on" : text;
}

}  // namespace

Casting::Casting(const Surroundings& around, Layout layout)
    : around_(&around), layout_(std::move(layout)), form_{layout_.kind}, parts_{&matrix()} {
  const Layout::Kind& kind = layout_.kind;
  draft_.a = layout_.a;
  draft_.warnings = matrix().entries->warnings;
  draft_.origin =
      fmt::format("first index {}; a is {}", around.first_index(), described(matrix(), kind));
  complete_matrix();
  take_weights();
  fit_matrix();
  take_nodes();
  const auto [equal, unequal] = agreement_of(draft_.a, draft_.c);
  const bool is_a_triangle = kind == Layout::Kind{.by_columns = kind.by_columns} && stages() > 2 &&
                             is_lower(draft_.a, 0) && sum_of(draft_.a[1]) != 0;
  const bool has_used_weights =
      weights_ != nullptr && around.taken.contains(&weights_->part->front());
  evidence_ = order_of(draft_.b) + std::clamp(equal - unequal, -2, 2) +
              static_cast<int>(is_a_triangle) - static_cast<int>(has_used_weights);
}

// One stage with nothing typed has all layouts at once.
bool Casting::is_as_taught() const {
  return around_->form != nullptr &&
         (around_->form->kind == layout_.kind || matrix().entries->all.empty());
}

bool Casting::is_convincing() const {
  using enum Matrix::Letter;
  const Matrix::Letter letter = around_->matrix.letter;
  const bool is_named = weights_ == nullptr || weights_->role != Role::none;
  if (is_as_taught() && is_named) return true;
  if (layout_.kind.has_nodes && agreement_of(draft_.a, draft_.c).equal == 0) return false;
  // Nodes say nothing of the weights. Where those are a guess, they must speak for themselves.
  const std::size_t length = weights_ == nullptr ? stages() : weights_->row.size();
  if ((!is_named || length > stages()) && stages() > 2 && order_of(draft_.b) < 2) return false;
  if (!layout_.kind.is_simple() || (layout_.kind.omits_first_row && length < stages()))
    return evidence_ >= (letter == unknown ? 3 : 2);
  if (letter == unknown || (weights_ != nullptr && !weights_->is_own)) return evidence_ >= 2;
  return letter == a ? is_named || evidence_ >= 0 : evidence_ >= 1;
}

int Casting::score() const {
  if (is_as_taught()) return evidence_ + 1;
  return evidence_ - static_cast<int>(!layout_.kind.is_simple()) -
         static_cast<int>(layout_.kind.omits_first_row);
}

void Casting::refuse(const Part& part, const std::string& why) {
  throw Doubt{part.line(), part.title() + " " + why};
}

void Casting::doubt(const Part& part, const std::string& why) {
  if (!doubt_) doubt_ = {part.line(), part.title() + " " + why};
}

std::string Casting::take(const Line& line, Role role) {
  if (parts_.insert(line.part).second) {
    std::ranges::copy(line.part->entries->warnings, std::back_inserter(draft_.warnings));
    for (const std::string& address : {line.part->address(), line.part->front().place}) {
      if (!address.empty()) form_.roles.emplace(address, role);
    }
  }
  return line.title + (line.role == Role::none ? " by its numbers" : "");
}

bool Casting::is_free(const Line& line) const {
  if (line.is_piece)
    return weights_ != nullptr && weights_->is_piece && line.part == weights_->part &&
           &line != weights_;
  return line.is_own &&
         std::ranges::none_of(parts_, [&](const Part* x) { return x->takes_in(*line.part); });
}

void Casting::complete_matrix() {
  Rows& a = draft_.a;
  if (const Lines found = around_->named(Role::diagonal); !found.empty()) {
    const Line& diagonal = *found[0];
    for (std::size_t i = 0; i < stages(); ++i) {
      if (diagonal.row.size() != stages() || a[i].size() > i)
        refuse(*diagonal.part, "is not the diagonal of " + matrix().title());
      a[i].resize(i);
      a[i].push_back(diagonal.row[i]);
    }
    readings_.push_back("the diagonal is " + take(diagonal, Role::diagonal));
  }
  // The second stage can only be a21 = c2, so some code keeps just one of them.
  if (!matrix().numbered || stages() < 3 || !a[0].empty() || !a[1].empty()) return;
  for (const Line* nodes : around_->named(Role::nodes)) {
    const Row row = as_nodes(*nodes);
    if (row.size() < 2 || !row[1] || !agreement_of(a, row).is_mostly()) continue;
    a[1] = {row[1]};
    readings_.emplace_back("a[2][1] is the second node");
  }
}

// Among single entries, a row with none is more likely miscounted than zero.
std::size_t Casting::rows_before_a_gap(std::size_t most) const {
  std::size_t gap = 1;
  while (gap < most && !draft_.a[gap].empty()) ++gap;
  if (gap < most && (weights_ == nullptr || count_nonzero(from(draft_.b, gap)) > 0)) {
    const int first = around_->first_index();
    refuse(matrix(),
           fmt::format("has no entry in row {}, counting from {}, which the weights reach",
                       gap + first, first));
  }
  return gap;
}

// Stages for dense output often follow, after a gap or after one that repeats the weights.
void Casting::fit_matrix() {
  const Entries& entries = *matrix().entries;
  std::size_t count = weights_ == nullptr ? stages() : std::min(draft_.b.size() + 1, stages());
  if (!entries.length && entries.room != stages()) count = rows_before_a_gap(count);
  if (layout_.kind.omits_first_row && !layout_.kind.is_folded && !layout_.kind.by_columns &&
      entries.room >= stages())
    doubt(matrix(), "may have room for each stage, and a row too few: write out its zeros");
  if (entries.length && layout_.kind.is_simple()) {
    const bool fills_with_zeros = around_->language == Language::c || entries.has_blanks;
    if (!fills_with_zeros && !is_regular(draft_.a))
      refuse(matrix(), "has rows that fill neither a square nor a triangle");
  }
  if (count < stages())
    readings_.push_back(fmt::format("the rows after stage {} are for dense output", count));
  draft_.a.resize(count);
  draft_.b.resize(count);
  if (std::ranges::any_of(draft_.a,
                          [&](const Row& row) { return count_nonzero(from(row, count)) > 0; }))
    refuse(matrix(), fmt::format("has a row that is too long for {} stages", count));
}

Draft Casting::finish() {
  if (doubt_) throw Doubt{*doubt_};
  if (nodes_ != nullptr) fit_nodes();
  take_embedded();
  require_no_other_kind();
  require_no_spoilt_part();
  warn_of_leftovers();
  for (const std::string& reading : readings_) draft_.origin += "; " + reading;
  return draft_;
}

}  // namespace clausius::detail::pasted
