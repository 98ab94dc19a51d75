#include "clausius/cli/output/tables_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/json.hpp"
#include "clausius/cli/output/junit.hpp"

namespace clausius::detail {
namespace {

std::string result_of(const TableResult& table) {
  if (!table.analysis) return "not read";
  if (!table.analysis->suspects.empty())
    return "suspect: " + table.analysis->suspects.front().entry;
  return table.passed() ? "no suspect" : "fails";
}

std::string tables_junit(const FileAnalysis& file, double seconds) {
  std::vector<TestCase> cases;
  cases.reserve(file.tables.size());
  for (const TableResult& table : file.tables) {
    cases.push_back({file.file, fmt::format("{}:{}", table.name, table.line),
                     table.passed() ? "" : "failure", result_of(table),
                     fmt::format("{}", fmt::join(details_of(table), "\n"))});
  }
  return junit(std::move(cases), seconds);
}

}  // namespace

bool FileAnalysis::passed() const { return std::ranges::all_of(tables, &TableResult::passed); }

bool FileAnalysis::has_claim() const {
  const auto is_claimed = [](const ProvedOrder& order) { return order.claimed.has_value(); };
  return std::ranges::any_of(tables, [&](const TableResult& x) {
    return x.analysis && std::ranges::any_of(x.analysis->orders, is_claimed);
  });
}

Table overview_of(const FileAnalysis& file) {
  Table overview{{"table", "line", "stages", "order", "with time", "embedded", "result"}};
  for (const TableResult& table : file.tables) {
    std::vector<Message> row{table.name, std::to_string(table.line),
                             table.analysis ? std::to_string(table.analysis->stages) : ""};
    for (const char* key : {"order", "order_with_time", "embedded_order"}) {
      const ProvedOrder* order = table.analysis ? table.analysis->find(key) : nullptr;
      row.emplace_back(order == nullptr
                           ? ""
                           : (order->is_bound ? "at least " : "") + std::to_string(order->value));
    }
    row.emplace_back(result_of(table));
    overview.rows.push_back(std::move(row));
  }
  return overview;
}

std::vector<std::string> details_of(const TableResult& table) {
  if (!table.analysis) return {table.name + " was not read: " + table.reason};
  std::vector<std::string> lines = conclusions_of(*table.analysis);
  lines.pop_back();  // its outcome
  lines.insert(lines.begin(), table.name + ", read as: " + table.analysis->understood);
  return lines;
}

std::string outcome_of(const FileAnalysis& file) {
  const auto unread = std::ranges::count_if(file.tables, [](auto& x) { return !x.analysis; });
  const auto faulty = std::ranges::count(file.tables, false, &TableResult::passed) - unread;
  if (!file.passed())
    return fmt::format("NOT PASSED: of {} tables, {} at fault and {} not read.", file.tables.size(),
                       faulty, unread);
  if (file.has_claim()) return "PASSED: each table meets each claimed order.";
  return "Each table was read, and none has a suspect. No order is claimed: compare those above "
         "with the intended ones, or give --table and --order.";
}

std::string render(const FileAnalysis& file, Format format, const Remarks& remarks) {
  Table overview = overview_of(file);
  const std::string title = "Tables of " + file.file;
  const auto lines = [&](const std::string& before, const auto& escape) {
    std::string text;
    for (const TableResult& table : file.tables) {
      const char* indent = "";
      for (const std::string& line : details_of(table))
        text += (format == Format::latex ? "" : std::exchange(indent, "  ")) + before +
                escape(line) + '\n';
    }
    return text + (format == Format::text ? "\n" : before) + escape(outcome_of(file)) + '\n';
  };
  switch (format) {
    case Format::json: return tables_json(file, remarks.warnings);
    case Format::junit: return tables_junit(file, remarks.seconds);
    case Format::markdown:
      return "### " + markdown_text(title) + "\n\n" + overview.markdown() + '\n' +
             lines("- ", markdown_text);
    case Format::latex:
      return "% " + latex_text(title) + '\n' + lines("% ", latex_text) + overview.latex();
    case Format::csv:
      overview.header.emplace_back("details");
      for (std::size_t i = 0; i < file.tables.size(); ++i)
        overview.rows[i].emplace_back(
            fmt::format("{}", fmt::join(details_of(file.tables[i]), " ")));
      return overview.csv();
    default: return plain_text(title) + "\n\n" + overview.text() + '\n' + lines("", plain_text);
  }
}

}  // namespace clausius::detail
