#include "clausius/files/pasted/table.hpp"

#include <fmt/format.h>

#include <algorithm>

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

Draft find_draft(std::string_view bytes, const std::string& file_name) {
  if (bytes.size() > limits::file_bytes) throw Doubt{1, "the file is larger than 4 MiB"};
  const Source source = tokenize(at_line(1, [&] { return decode(std::string(bytes)); }), file_name);
  const std::optional<Draft> named = draft_from_names(source);
  const std::optional<Draft> array = draft_from_butcher_array(source, named.has_value());
  if (named && array) {
    throw Doubt{array->c[0]->line, "a Butcher array, and also named coefficients: keep one table"};
  }
  if (named || array) return named ? *named : *array;
  throw Doubt{1,
              "found no Runge-Kutta table: neither entries such as a21 or a[2][1], nor arrays "
              "called a and b, nor a Butcher array"};
}

std::vector<PastedTable::Entry> evaluated(const Row& row, std::vector<Doubt>& warnings) {
  std::vector<PastedTable::Entry> entries(row.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!row[i]) continue;
    const Value& x = *row[i];
    entries[i] = {at_line(x.line, [&] { return value_of(*x.formula); }), x.text(), x.line};
    if (!x.warning.empty()) warnings.push_back({x.line, x.warning + "; it is read exactly"});
  }
  return entries;
}

}  // namespace
}  // namespace pasted

PastedTable read_pasted_table(std::string_view text, const std::string& file_name) {
  const auto located = [&](const pasted::Doubt& doubt) {
    return fmt::format("{}:{}: {}", file_name, std::max<std::size_t>(doubt.line, 1), doubt.cause);
  };
  try {
    pasted::Draft draft = pasted::find_draft(text, file_name);
    PastedTable table;
    Coefficients::Rows a(draft.a.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      table.a.push_back(pasted::evaluated(draft.a[i], draft.warnings));
      for (const PastedTable::Entry& entry : table.a[i]) a[i].push_back(entry.value);
    }
    table.b = pasted::evaluated(draft.b, draft.warnings);
    table.c = pasted::evaluated(draft.c, draft.warnings);
    table.b_embedded = pasted::evaluated(draft.b_embedded, draft.warnings);
    constexpr std::array kinds{"explicit", "diagonally implicit", "implicit"};
    table.understood = fmt::format("{} stage{}, {}, {}", a.size(), a.size() == 1 ? "" : "s",
                                   kinds.at(std::min<std::size_t>(reach_of(a), 2)), draft.origin);
    if (const std::size_t count = draft.warnings.size(); count > pasted::most_warnings) {
      draft.warnings.resize(pasted::most_warnings);
      draft.warnings.back().cause +=
          fmt::format(" ({} more follow)", count - pasted::most_warnings);
    }
    for (const auto& warning : draft.warnings) table.warnings.push_back(located(warning));
    return table;
  } catch (const pasted::Doubt& doubt) {
    throw InputError(located(doubt));
  }
}

}  // namespace clausius::detail
