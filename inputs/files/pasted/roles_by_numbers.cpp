// Takes the parts of a table that their names do not give, by their shapes and their sums.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/files/pasted/roles.hpp"
#include "clausius/files/pasted/shapes.hpp"

namespace clausius::detail::pasted {

std::optional<Row> numbers_of(const Family& family) {
  if (family.is_matrix() || !family.has_numbers()) return std::nullopt;
  try {
    std::vector<Doubt> ignored;
    const Entries entries = entries_of(family, false, ignored);
    return entries.rows(entries.numbered && entries.all[0].column.index > 0 ? 1 : 0)[0];
  } catch (const Doubt&) {
    return std::nullopt;
  }
}

bool sums_to(const Family& family, double total) {
  const std::optional<Row> numbers = numbers_of(family);
  return numbers && std::abs(sum_of(*numbers) - total) < 1e-7;
}

bool is_zero(const Row& row) {
  return std::ranges::all_of(row, [](auto& x) { return !x || x->is_zero(); });
}

Entries TableReader::take_part(const Family& whole, const Value& part, const std::string& which) {
  used_.insert(&whole.front());
  Binding binding = whole.front();
  binding.value = part;
  binding.value->line = std::max<std::size_t>(part.line, binding.line);
  Entries entries =
      entries_of({whole.stem, {}, "", false, {{&binding, {}}}}, part.is_matrix(), warnings_);
  entries.title = which + " of " + whole.title();
  return entries;
}

void TableReader::take_pair(Parts& parts) {
  for (const Family* x : own_) {
    if (x->numbered || !x->front().value || !table_.names(*x, table_.convention->weights)) continue;
    const std::vector<Value> pair = pair_in(*x->front().value);
    if (pair.empty()) continue;
    const std::vector<Row> a = parts.a.rows(0);
    const int first = quadrature_order(row_of(pair[0]), a);
    if (first > 0 && quadrature_order(row_of(pair[1]), a) > first)
      refuse(*x,
             "has the higher order second, so either may take the step: call one b and one bhat");
    parts.b = take_part(*x, pair[0], "the first weights");
    parts.embedded = take_part(*x, pair[1], "the second");
  }
}

void TableReader::take_stack(Parts& parts, const Value& whole) {
  const std::optional<Stack> stack = stack_in(whole);
  if (!stack || (stack->nodes && parts.c)) return;
  const Family& array = *table_.matrix;
  parts.a = take_part(array, stack->a, "the upper part");
  parts.b = take_part(array, stack->weights[0], "the next row");
  if (stack->nodes) parts.c = take_part(array, *stack->nodes, "the first column");
  if (stack->weights.size() > 1)
    parts.embedded = take_part(array, stack->weights[1], "the last row");
}

// The free vectors of about that length that `fits`, in the file's order. No nodes are among
// them.
std::vector<const Family*> TableReader::vectors_beside(const std::vector<Row>& a,
                                                       const Fits& fits) const {
  std::vector<const Family*> found;
  for (const Family* x : own_) {
    if (!is_free_vector(*x) || is_accessory(*x) || is_used(*x)) continue;
    const Row row = numbers_of(*x).value_or(Row{});
    if (row.size() > 1 && row.size() + 1 >= a.size() && row.size() <= a.size() + 1 &&
        !agreement_of(a, row).is_mostly() && fits(*x, row))
      found.push_back(x);
  }
  return found;
}

// The first that may be weights are. But so may a last row that integrates squares.
void TableReader::take_weights_by_their_numbers(Parts& parts) {
  const std::vector<Row> a = parts.a.rows(0);
  const std::vector<const Family*> found = vectors_beside(a, [&](const Family& x, const Row& row) {
    const std::string others = fmt::format("{} {} btilde", embedded_words, error_words);
    return may_be_weights(row) && !table_.names(x, others) && !bare_.names(x, others);
  });
  if (found.empty() || !parts.a.length || table_.convention->weights != butcher.weights) return;
  const Row weights = *numbers_of(*found[0]);
  if (weights.size() == a.size() && !mostly_repeats(a.back(), weights) &&
      is_near(moment_of(a.back(), a, 2), 1.0 / 3) && found.size() == 1)
    refuse(*found[0], "may be the weights: if so, call it b");
  parts.b = take(*found[0]);
  parts.b->title += " by its numbers";
}

// A wrong sum leaves only the name to go by.
bool TableReader::take_embedded_by_their_numbers(Parts& parts, const Draft& draft) {
  if (parts.embedded || draft.a.size() < 2) return false;
  const auto is_embedded = [&](const Family& x, const Row& row) {
    const bool is_b = x.key.starts_with(table_.prefix + 'b') || x.key.starts_with('b');
    if (x.stem.empty() && x.front().bracket != table_.matrix->front().bracket) return false;
    return row.size() >= draft.a.size() && (sums_to(x, 1) || (is_b && may_be_weights(row)));
  };
  std::vector<const Family*> found = vectors_beside(draft.a, is_embedded);
  parts.is_error = found.empty();
  if (parts.is_error) {
    found = vectors_beside(draft.a, [&](const Family& x, const Row& row) {
      return row.size() >= std::max<std::size_t>(draft.a.size(), 3) && sums_to(x, 0) &&
             std::abs(moment_of(row, draft.a, 1)) < 1e-7 && !is_zero(row);
    });
  }
  if (found.size() != 1) return false;
  parts.embedded = take(*found[0]);
  parts.embedded->title += " by its numbers";
  return true;
}

// Whatever mostly holds the row sums is the nodes, or may be.
bool TableReader::take_nodes_by_their_numbers(Parts& parts, const Draft& draft) {
  const bool had_nodes = parts.c.has_value();
  for (const auto* pool : {&own_, &outer_, &apart_}) {
    for (const Family* x : *pool) {
      if (x->members.size() > draft.a.size() + 1 || used_.contains(&x->front()) ||
          is_accessory(*x) || is_of_a_rival(*x))
        continue;
      Row nodes = numbers_of(*x).value_or(Row{});
      if (nodes.size() > draft.a.size() + 1 || nodes.size() + 3 < draft.a.size() || is_used(*x))
        continue;
      if (!nodes.empty() && nodes[0] && nodes[0]->estimate != 0 && sum_of(draft.a[0]) == 0)
        nodes.emplace(nodes.begin());
      const auto [equal, unequal] = agreement_of(draft.a, nodes);
      const bool is_named =
          x->key.starts_with('c') || x->is_called("c node nodes tau times abscissae");
      if (equal < unequal || equal < (is_named ? 1 : 2)) continue;
      if (!parts.c && (is_named || (pool == &own_ && is_exactly(draft, nodes)))) {
        parts.c = take(*x);
        parts.c->title += " by its numbers";
      } else if (!is_exactly(draft, nodes)) {
        refuse(*x, "looks like the nodes, but is not quite the row sums: if it is them, call it c");
      }
    }
  }
  return parts.c && !had_nodes;
}

bool TableReader::is_exactly(const Draft& draft, const Row& nodes) {
  for (std::size_t i = 0; i < std::min(nodes.size(), draft.a.size()); ++i) {
    if (nodes[i] && std::abs(nodes[i]->estimate - sum_of(draft.a[i])) > 1e-12) return false;
  }
  return true;
}

// A slip spoils the sum by which weights of another name are known.
void TableReader::require_no_weights(const Family& x, const Row& row, const Parts& parts,
                                     const Draft& draft) const {
  const std::size_t stages = draft.a.size();
  if (row.size() + 1 < stages || row.size() > stages + 1 || is_exactly(draft, row)) return;
  if (!parts.b && row.size() <= stages && (may_be_weights(row) || mostly_repeats(row, draft.b)))
    refuse(x, "may be the weights: if so, call it b");
  if (!parts.embedded && row.size() >= stages && !sums_to(x, 1) && !sums_to(x, 0) &&
      (x.stem.empty() ? table_.matrix->stem.empty() : stages > 2 && may_be_weights(row)))
    refuse(x, "may be embedded weights with a wrong sum: if so, call it bhat");
}

}  // namespace clausius::detail::pasted
