// A name from a user's file stays text in every format. Control characters and bytes that are not
// UTF-8 become spaces.
#pragma once

#include <string>
#include <string_view>

namespace clausius::detail {

std::string plain_text(std::string_view text);
/// For HTML as well, in content and in attributes.
std::string xml_text(std::string_view text);
/// The same with its tabs and line ends.
std::string xml_lines(std::string_view text);
std::string markdown_text(std::string_view text);
/// A fenced block that `text` cannot close.
std::string markdown_code(std::string_view text);
/// For pdflatex, with no package.
std::string latex_text(std::string_view text);
/// Quoted where needed, and never a spreadsheet formula.
std::string csv_cell(std::string_view text);
/// In single quotes, inside which gnuplot substitutes nothing.
std::string gnuplot_string(std::string_view text);

}  // namespace clausius::detail
