#include "clausius/cli/report/page.hpp"

#include <fmt/format.h>

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/report/gnuplot.hpp"
#include "clausius/convergence/parallel.hpp"

namespace clausius::detail {
namespace {

constexpr const char* style_sheet = R"(
body { font: 17px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 66rem;
       margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25 }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc }
p { max-width: 48rem }
.lead { font-weight: 600 }
.scroll { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .7rem; text-align: left; vertical-align: top; white-space: nowrap;
         border-bottom: 1px solid #ddd }
th { border-bottom: 2px solid #888 }
.prose td { white-space: normal; overflow-wrap: break-word }
td.good, td.bad, td.unsure, td.none { white-space: nowrap }
.good { background: #dcecf8; color: #00436b }
.bad { background: #fbe0cc; color: #7d2f00; font-weight: 600 }
.unsure { background: #fdf6c3; font-style: italic }
.none { color: #666 }
pre { background: #f4f4f4; padding: .6rem .8rem; font-size: .85rem; white-space: pre-wrap }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); gap: 1.5rem }
figure { margin: 0; max-width: 34rem }
img { width: 100% }
figcaption, footer { font-size: .9rem; color: #444 }
footer { margin-top: 3rem }
a { color: #005a8f }
@media (max-width: 40rem) {
  .prose { width: 100% }
  .prose tr, .prose td { display: block; border: 0 }
  .prose tr { border-bottom: 1px solid #bbb; padding: .4rem 0 }
  .prose tr:first-child { display: none }
}
)";

// As an image, an SVG can run no script and reach no network, and its ids are its own.
std::string data_address(const std::string& svg) {
  std::string address = "data:image/svg+xml,";
  for (const unsigned char c : svg) {
    const bool plain =
        c >= ' ' && c < 127 &&
        std::string_view("%#\"<>&").find(static_cast<char>(c)) == std::string_view::npos;
    address += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return address;
}

std::string link_to(const std::string& name, const std::string& text) {
  return fmt::format("<a href=\"{}\">{}</a>", name, text);
}

std::string figure_html(const Figure& figure, const std::filesystem::path& staging, bool drawn) {
  const std::string caption = xml_text(figure.caption);
  std::string image = "<p class=\"unsure\">Not drawn: gnuplot is not installed.</p>";
  std::string links =
      link_to(figure.name + ".csv", "data") + " · " + link_to(figure.name + ".gp", "script");
  if (drawn) {
    image = fmt::format(R"(<img alt="{}" src="{}">)", caption,
                        data_address(read_file(staging / (figure.name + ".svg"))));
    links = link_to(figure.name + ".svg", "SVG") + " · " + link_to(figure.name + ".pdf", "PDF") +
            " · " + links;
  }
  return fmt::format("<figure>{}<figcaption>{}<br>{}</figcaption></figure>\n", image, caption,
                     links);
}

}  // namespace

void Page::heading(const std::string& text) {
  parts_.emplace_back("<h2>" + xml_text(text) + "</h2>\n");
}

void Page::paragraph(const std::string& text, bool prominent) {
  parts_.emplace_back((prominent ? "<p class=\"lead\">" : "<p>") + xml_text(text) + "</p>\n");
}

void Page::code(const std::string& text) {
  parts_.emplace_back("<pre>" + xml_text(text) + "</pre>\n");
}

void Page::table(const Table& table) { parts_.emplace_back(table.html()); }

void Page::figures(std::vector<Figure> row) {
  std::erase_if(row, [](const Figure& figure) { return figure.curves.empty(); });
  if (!row.empty()) parts_.emplace_back(std::move(row));
}

void Page::attach(const std::string& name, std::string content) {
  attachments_[name] = std::move(content);
}

std::string Page::html(const std::filesystem::path& staging, bool drawn) const {
  std::string text = fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1>
)",
                                 xml_text(title_), style_sheet);
  for (const auto& part : parts_) {
    if (const auto* markup = std::get_if<std::string>(&part)) {
      text += *markup;
      continue;
    }
    text += "<div class=\"figures\">\n";
    for (const Figure& figure : std::get<1>(part)) text += figure_html(figure, staging, drawn);
    text += "</div>\n";
  }
  text += fmt::format("<footer>Made by Clausius {}. Beside this page:", version());
  for (const auto& [name, content] : attachments_) text += " " + link_to(name, name);
  return text + "</footer>\n</body></html>\n";
}

void Page::publish(const ReportFolder& folder, int jobs) const {
  const bool drawn = can_draw();
  folder.publish([&](const std::filesystem::path& staging) {
    std::vector<std::string> names;
    for (const auto& part : parts_) {
      if (part.index() == 0) continue;
      for (const Figure& figure : std::get<1>(part)) {
        write_file(staging / (figure.name + ".csv"), figure.csv());
        write_file(staging / (figure.name + ".gp"), figure.script());
        names.push_back(figure.name);
      }
    }
    if (drawn)
      Workers(jobs).for_each(static_cast<int>(names.size()),
                             [&](int i) { draw(staging, names[i]); });
    for (const auto& [name, content] : attachments_) write_file(staging / name, content);
    write_file(staging / "index.html", html(staging, drawn));
  });
}

}  // namespace clausius::detail
