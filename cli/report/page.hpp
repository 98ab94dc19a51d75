// A report: one page that needs nothing else, and beside it the files of its figures and tables.
#pragma once

#include <variant>

#include "clausius/cli/output/table.hpp"
#include "clausius/cli/report/figure.hpp"
#include "clausius/cli/report/folder.hpp"
#include "clausius/cli/typeset/markup.hpp"

namespace clausius::detail {

/// A string that it is given is text, never markup.
class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) {}

  void add(const Markup& markup);
  /// The box at the top. Without `passed`, nothing was asked that could fail.
  void verdict(std::optional<bool> passed, const std::vector<Markup>& lines);
  void heading(const std::string& text);
  void paragraph(const Markup& text);
  void list(const std::vector<Markup>& items);
  void code(const std::string& text);
  void table(const Table& table);
  /// What is added until end_fold() shows when the reader opens it, and in print.
  void fold(const Markup& summary);
  void end_fold();
  /// Side by side where there is room. A figure with no curve is left out.
  void figures(std::vector<Figure> row);
  /// A file beside the page, with a link to it at the end.
  void attach(const std::string& name, std::string content);

  void publish(const ReportFolder& folder, int jobs) const;

 private:
  [[nodiscard]] std::string html(const std::filesystem::path& staging, bool drawn) const;

  std::string title_;
  std::vector<std::variant<std::string, std::vector<Figure>>> parts_;
  std::map<std::string, std::string> attachments_;
};

}  // namespace clausius::detail
