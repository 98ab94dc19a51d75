#include "clausius/files/pasted/roles/layouts.hpp"

#include <algorithm>

#include "clausius/files/limits.hpp"

namespace clausius::detail::pasted {
namespace {

// Rows of that length, or with 0 a triangle.
Rows folded(const Row& list, std::size_t length) {
  Rows rows(1);
  for (const Cell& cell : list) {
    if (rows.back().size() == (length > 0 ? length : rows.size())) rows.emplace_back();
    rows.back().push_back(cell);
  }
  return rows;
}

// A list that is filled by subscripts may stop short.
std::vector<Layout> foldings_of(const Row& list, bool is_whole) {
  std::vector<Layout> found;
  for (std::size_t length = 0; length < 2 || (length - 2) * (length - 2) < list.size(); ++length) {
    if ((length == 1 && list.size() > 2) || (length > 0 && length * (length + 3) < list.size()))
      continue;
    const Rows rows = folded(list, length);
    if (!is_whole || rows.back().size() == (length > 0 ? length : rows.size()))
      found.push_back({{.is_folded = true}, rows});
  }
  return found;
}

// A transpose by mistake is a fault that must not be put right. So the columns are the stages only
// if the code sums down them, or the digits of a name are the places, or no row could be a stage's.
bool may_be_by_columns(const Part& matrix, const Rows& rows) {
  const Variable& variable = *matrix.front().variable;
  if (variable.is_summed_along_rows) return false;
  const Rows columns = columns_of(rows);
  const bool is_upper = !is_lower(rows, 1) && is_lower(columns, 1);
  return variable.is_summed_down_columns ||
         (is_upper && (matrix.numbered || entry_of(rows[0], 0) != 0));
}

// With the last rows as the weights, if a square is left. They may leave the nodes' column free.
std::optional<Layout> with_weights(Layout layout, const Rows& whole, bool are_indented) {
  const std::size_t start = are_indented ? 1 : 0;
  const std::size_t stages = from(whole.back(), start).size();
  const std::size_t count = layout.a.size() - stages;
  // A single row without nodes is a last stage, which serves as the weights anyway.
  if (stages == 0 || count < (layout.kind.has_nodes ? 1 : 2) || count > 3 || count > whole.size())
    return std::nullopt;
  for (const Row& row : std::span(whole).last(count)) layout.weights.push_back(from(row, start));
  layout.a.resize(stages);
  if (layout.kind.has_nodes) layout.nodes.resize(stages);
  layout.kind.has_weights = true;
  return layout;
}

void add_variants(std::vector<Layout>& found, const Layout& grid, bool has_nodes, bool omits) {
  Layout layout{grid.kind, Rows(omits ? 1 : 0), Row(omits && has_nodes ? 1 : 0)};
  layout.kind.has_nodes = has_nodes;
  layout.kind.omits_first_row = omits;
  for (const Row& row : grid.a) {
    if (has_nodes) layout.nodes.push_back(row.empty() ? nullptr : row[0]);
    layout.a.push_back(from(row, has_nodes ? 1 : 0));
  }
  const auto add = [&](const std::optional<Layout>& x) {
    if (!x || (omits && (x->a.size() < 2 || !is_lower(x->a, 0) || sum_of(x->a[1]) == 0))) return;
    found.push_back(*x);
  };
  if (has_nodes) add(with_weights(layout, grid.a, true));
  if (!has_nodes || grid.a.back().size() > grid.a.size()) add(layout);
  add(with_weights(layout, grid.a, false));
}

}  // namespace

std::vector<Layout> layouts_of(const Part& matrix, Language language) {
  const Entries& entries = *matrix.entries;
  Rows rows = matrix.rows();
  rows.resize(std::max<std::size_t>(rows.size(), 1));
  const bool is_flat =
      !matrix.is_matrix() && std::max(rows[0].size(), entries.length.value_or(0)) > 1;
  if (is_flat) {
    rows[0].resize(std::max(rows[0].size(), entries.length.value_or(0)));
  } else {
    rows.resize(std::max(rows.size(), entries.length.value_or(0)));
  }
  if (rows.size() > limits::tableau_stages) throw too_many_stages(matrix.line());
  std::vector<Layout> grids =
      is_flat ? foldings_of(rows[0], entries.length.has_value()) : std::vector{Layout{{}, rows}};
  for (const Layout& grid : std::vector(grids)) {
    if (is_flat ? language != Language::fortran : !may_be_by_columns(matrix, grid.a)) continue;
    Layout& other = grids.emplace_back(Layout{grid.kind, columns_of(grid.a)});
    other.kind.by_columns = true;
    if (other.a.empty()) grids.pop_back();
  }
  std::vector<Layout> found;
  for (const Layout& grid : grids) {
    for (const bool has_nodes : {false, true}) {
      if (has_nodes && !entries.length && entries.room != grid.a.size()) continue;
      for (const bool omits : {false, true}) add_variants(found, grid, has_nodes, omits);
    }
  }
  return found;
}

}  // namespace clausius::detail::pasted
