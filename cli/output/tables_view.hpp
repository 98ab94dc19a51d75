// The analyses of a file's several tables, with one line for each.
#pragma once

#include "clausius/cli/output/analysis_view.hpp"

namespace clausius::detail {

struct TableResult {
  std::string name;
  std::size_t line = 0;
  std::optional<Analysis> analysis{};
  std::string reason{};  // why there is none

  [[nodiscard]] bool passed() const {
    return analysis && analysis->passed() && analysis->suspects.empty();
  }
};

struct FileAnalysis {
  std::string file;
  std::vector<TableResult> tables{};
  /// Where they are the definitions of one name that was asked for, that with the lowest orders.
  std::optional<Analysis> weakest{};

  [[nodiscard]] bool passed() const;
  [[nodiscard]] bool has_claim() const;
};

Table overview_of(const FileAnalysis& file);
/// How it was read, its faults and its notes; or why it was not read.
std::vector<std::string> details_of(const TableResult& table);
std::string outcome_of(const FileAnalysis& file);

std::string render(const FileAnalysis& file, Format format, const Remarks& remarks);

}  // namespace clausius::detail
