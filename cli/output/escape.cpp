#include "clausius/cli/output/escape.hpp"

#include <fmt/format.h>

#include "clausius/files/unicode.hpp"
#include "clausius/scalar/quad.hpp"

namespace clausius::detail {
namespace {

// Controls become spaces, and an empty replacement keeps its character.
std::string escaped(std::string_view text, const auto& rule) {
  return rewritten(text, [&](char32_t c) {
    const std::string replacement = is_control(c) ? " " : rule(c);
    return replacement.empty() ? std::nullopt : std::optional(replacement);
  });
}

bool is_one_of(char32_t character, std::u32string_view set) {
  return set.find(character) != set.npos;
}

// The letters of Latin Extended-A, and Romanian's, that TeX's own accents can build.
std::string latex_accented(char32_t c) {
  struct Accent {
    char command;
    std::u32string_view letters;
    std::string_view bases;
  };
  constexpr std::array<Accent, 10> accents{{
      {'v', U"ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"},
      {'\'', U"ĆćĹĺŃńŔŕŚśŹź", "CcLlNnRrSsZz"},
      {'c', U"ĢģĶķĻļŅņŖŗŞşŢţȘșȚț", "GgKkLlNnRrSsTtSsTt"},
      {'u', U"ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu"},
      {'=', U"ĀāĒēĪīŌōŪū", "AaEeIiOoUu"},
      {'^', U"ĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "CcGgHhJjSsWwYy"},
      {'.', U"ĊċĖėĠġİŻż", "CcEeGgIZz"},
      {'~', U"ĨĩŨũ", "IiUu"},
      {'H', U"ŐőŰű", "OoUu"},
      {'r', U"Ůů", "Uu"},
  }};
  for (const auto& [command, letters, bases] : accents) {
    const std::size_t at = letters.find(c);
    if (at == letters.npos) continue;
    const bool dotted = is_one_of(bases[at], U"ij");
    return fmt::format("\\{}{{{}{}}}", command, dotted ? "\\" : "", bases[at]);
  }
  return "";
}

std::string latex_sign(char32_t c) {
  // clang-format off
  constexpr auto signs = std::to_array<std::pair<char32_t, const char*>>({
      {'\\', "\\textbackslash{}"}, {'^', "\\textasciicircum{}"}, {'~', "\\textasciitilde{}"},
      {'<', "\\textless{}"}, {'>', "\\textgreater{}"}, {'|', "\\textbar{}"}, {'"', "''"},
      {U'–', "{--}"}, {U'—', "{---}"}, {U'‐', "-"}, {U'‑', "-"}, {U'−', "$-$"}, {U'\u00A0', "~"},
      {U'‘', "{`}"}, {U'’', "'"}, {U'“', "{``}"}, {U'”', "''"}, {U'…', "\\dots{}"},
      {U'·', "$\\cdot$"}, {U'±', "$\\pm$"}, {U'°', "$^\\circ$"}, {U'²', "$^2$"}, {U'³', "$^3$"},
      {U'µ', "$\\mu$"}, {U'∇', "$\\nabla$"},
      {U'Ł', "\\L{}"}, {U'ł', "\\l{}"}, {U'Œ', "\\OE{}"}, {U'œ', "\\oe{}"}, {U'ı', "\\i{}"}});
  // clang-format on
  for (const auto& [sign, spelling] : signs) {
    if (c == sign) return spelling;
  }
  return latex_accented(c);
}

std::string latex_letter(char32_t c) {
  constexpr std::array greek{"alpha",     "beta", "gamma", "delta",    "epsilon", "zeta", "eta",
                             "theta",     "iota", "kappa", "lambda",   "mu",      "nu",   "xi",
                             "mathit{o}", "pi",   "rho",   "varsigma", "sigma",   "tau",  "upsilon",
                             "phi",       "chi",  "psi",   "omega"};
  if (c >= U'α' && c <= U'ω') return fmt::format("$\\{}$", greek.at(c - U'α'));
  if (is_one_of(c, U"ΓΔΘΛΞΠΣΥΦΨΩ")) {
    std::string name = greek.at(c - U'Α');
    name[0] = static_cast<char>(name[0] - 'a' + 'A');
    return "$\\" + name + "$";
  }
  const bool in_every_font = c < 0x7F || (c >= U'À' && c <= U'ÿ' && !is_one_of(c, U"ÐðÞþ"));
  return in_every_font ? "" : fmt::format("U+{:04X}", static_cast<std::uint32_t>(c));
}

}  // namespace

std::string plain_text(std::string_view text) {
  return escaped(text, [](char32_t /*character*/) { return ""; });
}

std::string xml_text(std::string_view text) {
  return escaped(text, [](char32_t c) -> std::string {
    if (is_one_of(c, U"<>&\""))
      return c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "&quot;";
    return c == '\'' ? "&#39;" : "";
  });
}

std::string xml_lines(std::string_view text) {
  std::string lines;
  for (std::size_t end = 0; (end = text.find_first_of("\t\n")) != text.npos;
       text.remove_prefix(end + 1))
    lines += xml_text(text.substr(0, end)) + text[end];
  return lines + xml_text(text);
}

std::string markdown_text(std::string_view text) {
  return escaped(text, [](char32_t c) -> std::string {
    if (is_one_of(c, U"<>&")) return xml_text(std::string(1, static_cast<char>(c)));
    return is_one_of(c, U"\\`*_[]|#~$!@") ? std::string{'\\', static_cast<char>(c)} : "";
  });
}

std::string markdown_code(std::string_view text) {
  std::string fence = "```";
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return fmt::format("{0}\n{1}\n{0}\n", fence, text);
}

std::string latex_text(std::string_view text) {
  return escaped(text, [](char32_t c) -> std::string {
    if (std::string sign = latex_sign(c); !sign.empty()) return sign;
    if (is_one_of(c, U"#$%&_{}")) return {'\\', static_cast<char>(c)};
    if (is_one_of(c, U"[]*`"))
      return {'{', static_cast<char>(c), '}'};  // not options of a line break
    return latex_letter(c);
  });
}

std::string csv_cell(std::string_view text) {
  std::string cell = plain_text(text);
  const std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && is_one_of(cell[first], U"=+-@") && !parse_decimal(cell)) {
    cell.insert(0, "'");
  }
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  return '"' + escaped(cell, [](char32_t c) { return c == '"' ? "\"\"" : ""; }) + '"';
}

std::string gnuplot_string(std::string_view text) {
  // Its scanners disagree on where a string with quotes or backslashes ends, so those are replaced
  // by their look-alikes.
  return "'" +
         escaped(text,
                 [](char32_t c) {
                   return c == '\'' ? "’" : c == '`' ? "‘" : c == '"' ? "”" : c == '\\' ? "∖" : "";
                 }) +
         "'";
}

}  // namespace clausius::detail
