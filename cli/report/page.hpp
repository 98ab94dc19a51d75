// A report: one page that needs nothing else, and beside it the files of its figures and tables.
#pragma once

#include <variant>

#include "clausius/cli/output/table.hpp"
#include "clausius/cli/report/figure.hpp"
#include "clausius/cli/report/folder.hpp"

namespace clausius::detail {

/// Everything that it is given is text, never markup.
class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) {}

  void heading(const std::string& text);
  void paragraph(const std::string& text, bool prominent = false);
  void code(const std::string& text);
  void table(const Table& table);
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
