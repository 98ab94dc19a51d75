#include "clausius/files/pasted/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <ranges>

#include "clausius/files/evaluation.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/draft.hpp"
#include "clausius/stepping/coefficients.hpp"

namespace clausius::detail {
namespace pasted {
namespace {

constexpr std::size_t most_warnings = 12;

// Gives an InputError its line.
auto at_line(std::size_t line, const auto& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw Doubt{line, error.what()};
  }
}

std::vector<Found> find_tables(std::string_view bytes, const std::string& file_name) {
  if (bytes.size() > limits::file_bytes) throw Doubt{1, "the file is larger than 4 MiB"};
  const Source source = tokenize(at_line(1, [&] { return decode(std::string(bytes)); }), file_name);
  std::vector<Found> found = tables_in_code(source);
  std::ranges::move(butcher_arrays(source, !found.empty()), std::back_inserter(found));
  std::ranges::stable_sort(found, {}, &Found::line);
  if (!found.empty()) return found;
  throw Doubt{1,
              "found no Runge-Kutta table: neither entries such as a21 or a[2][1], nor arrays "
              "called a and b, nor a Butcher array"};
}

// The innermost name that no table elsewhere has, or else all of them.
std::string name_of(const Found& table, const std::vector<Found>& all) {
  for (auto name = table.names.rbegin(); name != table.names.rend(); ++name) {
    const auto shares_it = [&](const Found& x) {
      return x.names != table.names && std::ranges::count(x.names, *name) > 0;
    };
    const bool is_telling = !among(*name, "__init__ new") && !name->starts_with("line ");
    if (is_telling && std::ranges::none_of(all, shares_it)) return *name;
  }
  return fmt::format("{}", fmt::join(table.names, "."));
}

// Its whole name, or failing that the name of anything that holds it, or a part of one.
std::string chosen_name(const std::vector<Found>& all, const std::vector<std::string>& names,
                        const std::string& wanted) {
  const std::string word = lower_case(wanted);
  for (int looseness = 0; looseness < 5; ++looseness) {
    std::vector<std::string> matches;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::string name = lower_case(names[i]);
      const std::string path = lower_case(fmt::format(".{}.", fmt::join(all[i].names, ".")));
      const std::array fits{names[i] == wanted, name == word,
                            path.find('.' + word + '.') != path.npos, name.find(word) != name.npos,
                            path.find(word) != path.npos};
      if (fits.at(looseness) && std::ranges::count(matches, names[i]) == 0)
        matches.push_back(names[i]);
    }
    if (matches.size() == 1) return matches[0];
    if (matches.size() > 1)
      throw InputError("--table " + quote(wanted) + " may mean " + listed(matches));
  }
  throw InputError(unknown_name("table", wanted, names));
}

// Where all is in single precision, that rounding is no fault of the table.
bool is_all_single(const Draft& draft) {
  const auto fits = [](const Row& row) {
    return std::ranges::all_of(row, [](const Cell& x) {
      return !x || x->type == Value::Type::single ||
             (std::abs(x->estimate) < 1e38 && x->estimate == static_cast<float>(x->estimate));
    });
  };
  return std::ranges::all_of(draft.a, fits) && fits(draft.b) && fits(draft.c);
}

std::string located(const Doubt& doubt, const std::string& file_name) {
  return fmt::format("{}:{}: {}", file_name, std::max<std::size_t>(doubt.line, 1), doubt.cause);
}

PastedTable evaluated(Draft draft, const std::string& file_name) {
  const bool is_single = is_all_single(draft);
  const auto entries_of = [&](const Row& row) {
    std::vector<PastedTable::Entry> entries(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!row[i]) continue;
      const Value x = is_single ? *row[i] : converted(*row[i], Value::Type::wide);
      entries[i] = {at_line(x.line, [&] { return value_of(*x.formula); }), x.text(), x.line};
      if (!x.loss.warning.empty()) draft.warnings.push_back({x.line, x.loss.warning});
    }
    return entries;
  };
  PastedTable table;
  Coefficients::Rows a(draft.a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    draft.a[i].resize(std::min(draft.a[i].size(), a.size()));
    table.a.push_back(entries_of(draft.a[i]));
    for (const PastedTable::Entry& entry : table.a[i]) a[i].push_back(entry.value);
  }
  table.b = entries_of(draft.b);
  table.c = entries_of(draft.c);
  table.b_embedded = entries_of(draft.b_embedded);
  table.b_error = entries_of(draft.b_error);
  for (std::size_t i = 0; i < table.c.size(); ++i) {
    if (!draft.c[i]) table.c[i].value = std::accumulate(a[i].begin(), a[i].end(), Quad(0));
  }
  constexpr std::array kinds{"explicit", "diagonally implicit", "implicit"};
  table.understood = fmt::format("{} stage{}, {}, {}", a.size(), a.size() == 1 ? "" : "s",
                                 kinds.at(std::min<std::size_t>(reach_of(a), 2)), draft.origin);
  if (const std::size_t count = draft.warnings.size(); count > most_warnings) {
    draft.warnings.resize(most_warnings);
    draft.warnings.back().cause += fmt::format(" ({} more follow)", count - most_warnings);
  }
  for (const Doubt& warning : draft.warnings) table.warnings.push_back(located(warning, file_name));
  return table;
}

}  // namespace
}  // namespace pasted

std::vector<FoundTable> read_pasted_tables(std::string_view text, const std::string& file_name,
                                           const std::optional<std::string>& wanted) {
  using namespace pasted;
  std::vector<Found> all;
  try {
    all = find_tables(text, file_name);
  } catch (const Doubt& doubt) {
    throw InputError(located(doubt, file_name));
  }
  for (Found& found : all) {
    std::erase(found.names, "");
    if (found.names.empty() || all.size() == 1)
      found.names.insert(found.names.begin(), std::filesystem::path(file_name).stem().string());
  }
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const Found& found : all) names.push_back(name_of(found, all));
  const auto is_at_its_line = [&](std::size_t i) {
    return lower_case(fmt::format("{}:{}", names[i], all[i].line)) ==
           lower_case(wanted.value_or(""));
  };
  const bool is_by_line = std::ranges::any_of(std::views::iota(0UL, all.size()), is_at_its_line);
  const std::string chosen = wanted && !is_by_line ? chosen_name(all, names, *wanted) : "";
  std::vector<FoundTable> tables;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_by_line ? !is_at_its_line(i) : wanted && names[i] != chosen) continue;
    FoundTable& table = tables.emplace_back(FoundTable{names[i], all[i].line});
    try {
      if (!all[i].draft) throw Doubt{all[i].doubt};
      table.table = evaluated(*all[i].draft, file_name);
    } catch (const Doubt& doubt) {
      table.reason = located(doubt, file_name);
    }
  }
  return tables;
}

}  // namespace clausius::detail
