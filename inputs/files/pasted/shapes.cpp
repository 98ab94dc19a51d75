#include "clausius/files/pasted/shapes.hpp"

#include <algorithm>
#include <cmath>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

bool has_rows(const Value& value) {
  return value.items.size() > 1 && std::ranges::all_of(value.items, [](const Value& row) {
           return row.is_list() && std::ranges::none_of(row.items, &Value::is_list);
         });
}

Value without_first(Value row) {
  row.items.erase(row.items.begin());
  return row;
}

// The last `count` rows as weights. `is_indented` if they start with 0 below the nodes, or both
// with 1.
std::optional<Stack> split(const Value& matrix, std::size_t count, bool has_nodes,
                           bool is_indented) {
  const std::size_t stages = matrix.items.size() - count;
  Stack stack{matrix, {}, {}};
  stack.a.items.resize(stages);
  for (const Value& row : std::span(matrix.items).subspan(stages)) {
    if (row.items.size() != stages + (is_indented ? 1 : 0) ||
        (is_indented && !row.items[0].is_zero() && (count == 1 || row.items[0].estimate != 1)))
      return std::nullopt;
    stack.weights.push_back(is_indented ? without_first(row) : row);
    if (!may_be_weights(row_of(stack.weights.back()))) return std::nullopt;
  }
  if (!has_nodes) return stack;
  stack.nodes = Value{.line = matrix.line};
  Agreement agreement;
  for (Value& row : stack.a.items) {
    if (row.items.empty()) return std::nullopt;
    const double node = stack.nodes->items.emplace_back(row.items[0]).estimate;
    row = without_first(row);
    if (node != 0) ++(is_near(node, sum_of(row_of(row))) ? agreement.equal : agreement.unequal);
  }
  return agreement.is_mostly() ? std::optional(stack) : std::nullopt;
}

// With one slip, in a node or in the weights, a small Butcher array is no longer plainly one.
bool resembles_a_stack(const std::vector<Row>& rows) {
  const std::size_t stages = rows.back().size() - 1;
  if (rows.back().size() < 3 || rows.size() <= stages || rows.size() > stages + 2 ||
      entry_of(rows[stages], 0) != 0)
    return false;
  const auto starts_with_its_sum = [](const Row& row) {
    return entry_of(row, 0) != 0 && is_near(2 * entry_of(row, 0), sum_of(row));
  };
  return is_near(sum_of(rows[stages]), 1) || std::ranges::any_of(rows, starts_with_its_sum);
}

}  // namespace

bool is_vector(const Value& value) {
  return value.items.size() > 1 && std::ranges::none_of(value.items, &Value::is_list);
}

Row row_of(const Value& value) { return {value.items.begin(), value.items.end()}; }

bool may_be_weights(const Row& row) { return std::abs(sum_of(row) - 1) < 0.4; }

bool looks_like_a_matrix(const Value& value, const std::vector<const Value*>& beside) {
  if (!has_rows(value) || value.is_zero()) return false;
  std::vector<Row> rows;
  bool is_explicit = true;
  bool is_triangle = true;
  for (const Value& row : value.items) {
    for (std::size_t j = rows.size(); j < row.items.size(); ++j)
      (j == rows.size() ? is_explicit : is_triangle) &= row.items[j].is_zero();
    rows.push_back(row_of(row));
  }
  // A triangle may lack its empty first row.
  const auto is_weights = [&](const Value* x) {
    return is_vector(*x) && is_near(sum_of(row_of(*x)), 1) &&
           (x->items.size() == rows.size() ? !x->items.back().is_zero()
                                           : x->items.size() == rows.size() + 1 && is_triangle);
  };
  const auto is_nodes = [&](const Value* x) {
    const Agreement agreement = is_vector(*x) ? agreement_of(rows, row_of(*x)) : Agreement{};
    return agreement.equal > 1 && agreement.is_mostly();
  };
  const bool is_ragged = rows.front().size() < rows.back().size();
  return (is_regular(rows) && ((is_explicit && is_triangle) || is_ragged)) ||
         (rows.back().size() == rows.size() &&
          (std::ranges::any_of(beside, is_weights) || std::ranges::any_of(beside, is_nodes))) ||
         resembles_a_stack(rows) || stack_in(value).value_or(Stack{}).nodes;
}

bool is_dense_output(const Value& matrix, const Value& weights) {
  if (!has_rows(matrix) || !is_vector(weights) || !is_near(sum_of(row_of(weights)), 1))
    return false;
  const Agreement agreement = agreement_of(collected(matrix.items, row_of), row_of(weights));
  return agreement.equal > 2 && agreement.unequal == 0;
}

std::optional<Stack> stack_in(const Value& matrix) {
  if (!has_rows(matrix) || matrix.items.size() < 3) return std::nullopt;
  for (const bool is_indented : {true, false}) {
    for (const std::size_t count : {1, 2}) {
      if (std::optional<Stack> stack = split(matrix, count, true, is_indented)) return stack;
    }
  }
  return matrix.items.size() > 3 ? split(matrix, 2, false, false) : std::nullopt;
}

std::vector<Value> pair_in(const Value& array) {
  Value rows = array;
  const auto is_pair = [](const Value& x) { return x.items.size() == 2; };
  if (is_vector(array) && array.items.size() % 2 == 0)
    rows = in_rows(array, array.items.size() / 2);
  if (rows.items.size() > 2 && std::ranges::all_of(rows.items, is_pair)) rows = transposed(rows);
  const bool fits = has_rows(rows) && is_pair(rows) && std::ranges::all_of(rows.items, [](auto& x) {
                      return x.items.size() > 2 && may_be_weights(row_of(x));
                    });
  return fits && std::abs(sum_of(row_of(array)) - 1) > 0.5 ? rows.items : std::vector<Value>{};
}

}  // namespace clausius::detail::pasted
