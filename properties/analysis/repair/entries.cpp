#include "clausius/properties/analysis/repair/entries.hpp"

#include <algorithm>
#include <numeric>

#include "clausius/properties/analysis/repair/slips.hpp"

namespace clausius::detail::proof {
namespace {

using Rows = Coefficients::Rows;

Rows transposed(const Rows& a) {
  Rows result(a.size(), Coefficients::List(a.size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a[i].size(); ++j) result[j][i] = a[i][j];
  }
  return result;
}

// A list and its mirror image, which share `shared` entries.
template <class List>
List mirrored(List half, int shared) {
  const List copy = half;
  if (!copy.empty()) half.insert(half.end(), copy.rbegin() + shared, copy.rend());
  return half;
}

void add_mirror_images(std::vector<Rearrangement>& all, const Coefficients& data,
                       const std::string& key) {
  const auto add = [&](Coefficients whole, int shared, const std::string& repair) {
    whole.lists[key] = mirrored(whole.lists[key], shared);
    whole.flows = mirrored(whole.flows, shared);
    all.push_back({key, "half of a symmetric list", repair, std::move(whole)});
  };
  for (const bool outwards : {false, true}) {
    Coefficients half = data;
    Coefficients::List& weights = half.lists[key];
    if (outwards) {
      std::ranges::reverse(weights);
      std::ranges::reverse(half.flows);
    }
    const std::string first =
        outwards ? "putting its mirror image before it" : "putting its mirror image after it";
    add(half, 1, first + ", with the middle entry once");
    add(half, 0, first);
    if (!data.base) continue;
    weights.push_back(1 - 2 * std::accumulate(weights.begin(), weights.end(), Quad(0)));
    add(half, 1, first + ", with " + to_string(weights.back(), 17) + " in the middle");
  }
}

}  // namespace

void Entry::set(Coefficients& data, const Quad& to) const {
  Coefficients::List& list = row ? data.matrices.at(key)[*row] : data.lists.at(key);
  list.resize(std::max(list.size(), column + 1));
  if (key == "a" && data.source && std::ranges::count(data.source->nodes_from_rows, *row) > 0)
    data.lists.at("c")[*row] += to - list[column];
  list[column] = to;
}

Spelling Entry::spelling(const Coefficients& data) const {
  const std::string name = entry_name(row ? entry_name(key, *row) : key, column);
  Spelling found;
  if (data.source && data.source->spellings.contains(name)) found = data.source->spellings.at(name);
  if (found.text.empty()) found.text = written(value);
  if (found.entry.empty()) found.entry = name;
  return found;
}

std::vector<Entry> entries_of(const Coefficients& data) {
  std::vector<Entry> all;
  for (const auto& [key, rows] : data.matrices) {
    std::size_t longest = 0;
    for (const auto& row : rows) longest = std::max(longest, row.size());
    const std::size_t reach = reach_of(rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::size_t length = key == "dense" ? longest : std::min(rows.size(), i + reach);
      for (std::size_t j = 0; j < length; ++j)
        all.push_back({key, i, j, j < rows[i].size() ? rows[i][j] : Quad(0)});
    }
  }
  for (const auto& [key, list] : data.lists) {
    for (std::size_t j = 0; j < list.size(); ++j) all.push_back({key, {}, j, list[j]});
  }
  return all;
}

std::vector<Rearrangement> rearrangements_of(const Coefficients& data) {
  std::vector<Rearrangement> all;
  if (!data.is_tableau()) add_mirror_images(all, data, data.base ? "weights" : "stages");
  for (const auto& [key, a] : data.matrices) {
    if (key == "dense") continue;
    all.push_back({key, "transposed", "exchanging its rows and columns", data});
    all.back().data.matrices[key] = transposed(a);
    all.push_back(
        {key, "missing its empty first row", "putting [] first and dropping the last row", data});
    Rows& lowered = all.back().data.matrices[key];
    lowered.emplace(lowered.begin());
    lowered.pop_back();
  }
  return all;
}

}  // namespace clausius::detail::proof
