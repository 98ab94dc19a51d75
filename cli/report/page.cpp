#include "clausius/cli/report/page.hpp"

#include <fmt/format.h>

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/report/gnuplot.hpp"
#include "clausius/cli/report/style_sheet.hpp"
#include "clausius/convergence/parallel.hpp"

namespace clausius::detail {
namespace {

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
  std::string image = "<p class=\"unsure\">Not drawn: gnuplot is not installed.</p>";
  std::string links =
      link_to(figure.name + ".csv", "data") + " · " + link_to(figure.name + ".gp", "script");
  if (drawn) {
    image = fmt::format(R"(<img alt="{}" src="{}">)", xml_text(figure.caption),
                        data_address(read_file(staging / (figure.name + ".svg"))));
    links = link_to(figure.name + ".svg", "SVG") + " · " + link_to(figure.name + ".pdf", "PDF") +
            " · " + links;
  }
  return fmt::format("<figure>{}<figcaption>{}<br>{}</figcaption></figure>\n", image,
                     Markup(figure.caption).html, links);
}

}  // namespace

void Page::add(const Markup& markup) { parts_.emplace_back(markup.html + '\n'); }

void Page::verdict(std::optional<bool> passed, const std::vector<Markup>& lines) {
  Markup box;
  for (const Markup& line : lines) {
    if (!line.html.empty()) box += line.in("p");
  }
  add(box.in("div", !passed ? "verdict none" : *passed ? "verdict good" : "verdict bad"));
}

void Page::heading(const std::string& text) { add(Markup(text).in("h2")); }

void Page::paragraph(const Markup& text) { add(text.in("p")); }

void Page::list(const std::vector<Markup>& items) {
  Markup all;
  for (const Markup& item : items) all += item.in("li");
  if (!items.empty()) add(all.in("ul"));
}

// A browser drops the first line end of a pre element.
void Page::code(const std::string& text) {
  parts_.emplace_back("<pre>\n" + xml_lines(text) + "</pre>\n");
}

void Page::table(const Table& table) { parts_.emplace_back(table.html()); }

void Page::fold(const Markup& summary) {
  parts_.emplace_back("<details>" + summary.in("summary").html + '\n');
}

void Page::end_fold() { parts_.emplace_back("</details>\n"); }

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
