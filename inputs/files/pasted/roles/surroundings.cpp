#include "clausius/files/pasted/roles/surroundings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace clausius::detail::pasted {
namespace {

Rows halves_of(const Row& list) {
  const auto middle = list.begin() + std::ssize(list) / 2;
  const Rows halves{{list.begin(), middle}, {middle, list.end()}};
  const bool is_one_set = may_be_weights(list) && count_nonzero(halves[1]) > 0;
  const bool fits = list.size() % 2 == 0 && list.size() > 2 && may_be_weights(halves[0]);
  return fits && !is_one_set ? halves : Rows{};
}

// Weights are often kept with the embedded ones: as rows, as columns, or end to end.
Rows pair_in(Rows rows, const Neighbour& kin) {
  if (kin.part->numbered) {  // b41, b42, ... and b51, b52, ...
    std::erase_if(rows, std::mem_fn(&Row::empty));
    std::ranges::stable_sort(rows, {}, [](const Row& row) { return row.back()->line; });
    if (!kin.part->is_matrix() || kin.role == Role::none || kin.part->front().value->is_list())
      return {};
    if (rows.size() == 1) return rows;
  }
  const Rows columns = columns_of(rows);
  const bool may_have_a_slip =
      kin.role == Role::weights || (rows.size() == 2 && columns.size() > 2);
  if (rows.size() != 2) rows = rows.size() == 1 ? halves_of(rows[0]) : columns;
  if (kin.role == Role::weights)
    std::erase_if(rows, [](const Row& row) { return count_nonzero(row) == 0; });
  const std::size_t sound = std::ranges::count_if(rows, may_be_weights);
  return rows.size() <= 2 && sound >= (may_have_a_slip ? 1 : 2) ? rows : Rows{};
}

}  // namespace

int Surroundings::first_index() const {
  const bool counts_from_one = !is_one_of(language, Language::c, Language::python);
  return matrix.part->entries->first_index.value_or(counts_from_one ? 1 : 0);
}

// Subscripts count as the matrix's do, and so do the digits of names.
Rows Surroundings::rows_of(const Neighbour& kin) const {
  const Part& part = *kin.part;
  const Entries& of_matrix = *matrix.part->entries;
  if (!part.entries->has_index_zero) {
    const bool is_alike = of_matrix.first_index && part.numbered == matrix.part->numbered;
    return is_alike ? part.entries->rows(*of_matrix.first_index) : part.rows();
  }
  if (kin.role == Role::weights && of_matrix.first_index == 1 && of_matrix.all[0].column.typed)
    throw Doubt{part.line(),
                part.title() + " counts from 0, and " + matrix.part->title() + " from 1"};
  return part.rows();
}

void Surroundings::add_lines(const Neighbour& kin) {
  const Part& part = *kin.part;
  const Entries& entries = *part.entries;
  const auto add = [&](const Row& row, const std::string& which) {
    const std::string where = kin.is_apart ? fmt::format(" in line {}", part.line()) : "";
    const bool is_cut_out = entries.length && (part.is_matrix() || !which.empty());
    lines.push_back({kin, which + part.title() + where, row, entries.length.has_value(),
                     is_cut_out ? row.size() : entries.room, !which.empty()});
  };
  Rows rows = rows_of(kin);
  // No comparison would tell what part such a row is.
  const auto is_finite = [](const Row& row) { return std::isfinite(sum_of(row)); };
  if (kin.is_at_hand() && entries.all.size() > 1 && !std::ranges::all_of(rows, is_finite))
    throw Doubt{part.line(), part.title() + " has an entry that is not finite"};
  if (!part.is_matrix()) {
    rows[0].resize(std::max(rows[0].size(), entries.length.value_or(0)));
    add(rows[0], "");
  } else if (const Rows columns = columns_of(rows); rows.size() == 1 || columns.size() == 1) {
    if (!part.numbered) add(rows.size() == 1 ? rows[0] : columns[0], "");
    return;
  }
  if (kin.role != Role::weights && kin.role != Role::none) return;
  const Rows pair = pair_in(rows, kin);
  for (std::size_t i = 0; i < pair.size(); ++i)
    add(pair[i], i == 0 ? "the first weights of " : "the second weights of ");
}

void Surroundings::list_lines() {
  for (Neighbour& kin : neighbours) {
    const Part& part = *kin.part;
    if (form != nullptr && kin.is_at_hand() && form->roles.contains(part.address()))
      kin.role = form->roles.at(part.address());
    const auto is_made_of_it = [&](const Neighbour& x) {
      return x.part->is_matrix() && x.part->front().inputs.contains(&part.front());
    };
    const bool are_constants =
        part.numbered && kin.role == Role::none && std::ranges::any_of(neighbours, is_made_of_it);
    if (part.entries && !part.entries->all.empty() && !part.is_accessory() && !are_constants)
      add_lines(kin);
  }
}

Lines Surroundings::named(Role role, bool may_borrow) const {
  Lines found;
  for (const Line& x : lines) {
    // In another function, a name is not enough for more than the weights.
    const bool is_vouched =
        x.is_apart ? role == Role::weights && !x.part->numbered : x.is_own || may_borrow;
    if (x.role != role || !is_vouched || (!found.empty() && x.closeness < found[0]->closeness))
      continue;
    if (!found.empty() && x.closeness > found[0]->closeness) found.clear();
    found.push_back(&x);
  }
  return found;
}

}  // namespace clausius::detail::pasted
