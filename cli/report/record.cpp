#include "clausius/cli/report/record.hpp"

#include <fmt/format.h>

#include <set>

#include "clausius/cli/formats.hpp"
#include "clausius/cli/report/sha256.hpp"
#include "clausius/cli/subject/equations.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {
namespace {

// Nothing for a compiled program, or for a file that is too large for a page.
std::optional<std::string> text_in(const InputFile& file) {
  if (file.bytes.size() > limits::file_bytes) return std::nullopt;
  try {
    std::string text = decode(file.bytes);
    if (text.find('\0') == std::string::npos) return text;
  } catch (const InputError&) {  // in no encoding
  }
  return std::nullopt;
}

}  // namespace

void add_warnings(Page& page, const Record& run) {
  for (const std::string& warning : run.warnings)
    page.add(Markup("Warning: " + warning).in("p", "warning"));
}

void add_subject(Page& page, const std::string& heading, const Record& run,
                 const std::string& suspect) {
  page.heading(heading);
  std::string latex;
  const auto add = [&](const Markup& title, const Markup& equations) {
    page.add(title.in("h3") + equations);
    latex += "\\noindent\\textbf{" + title.latex + "}\n" + equations.latex + '\n';
  };
  for (const Scheme& scheme : run.schemes) {
    add(scheme.outside ? "The scheme" : "The scheme " + scheme.name,
        scheme_equations(scheme, run.inputs, suspect).markup());
  }
  for (const System& system : run.systems) {
    add("The system " + system.name(), system_equations(system, run.inputs).markup());
    const Markup ranges = system_ranges(system);
    page.fold("Ranges and values");
    page.add(ranges);
    page.end_fold();
    latex += ranges.latex + '\n';
  }
  page.attach("equations.tex", latex);
}

void add_record(Page& page, const Record& run, const Glossary& settings) {
  page.heading("To repeat this run");
  page.paragraph(
      fmt::format("With Clausius {}{}:", version(),
                  run.inputs.empty() ? "" : ", and each file below saved under its name"));
  page.code(run.command);
  if (std::ranges::any_of(run.schemes,
                          [](const Scheme& scheme) { return scheme.outside != nullptr; }))
    page.paragraph("Of the program, only the files that its command names are recorded.");
  page.add(settings.markup());
  std::set<std::string> shown;
  for (const InputFile& file : run.inputs) {
    const std::optional<std::string> text =
        file.is_ours || run.embeds_sources ? text_in(file) : std::nullopt;
    if (!text || !shown.insert(file.source).second) continue;
    page.fold(Markup(file.source).in("code"));
    page.code(*text);
    page.end_fold();
  }
  std::string sums;
  for (const InputFile& file : run.inputs) {
    if (shown.insert(file.source).second) sums += sha256(file.bytes) + "  " + file.source + '\n';
  }
  if (sums.empty()) return;
  page.paragraph(std::string("These files are left out") +
                 (run.embeds_sources ? "" : "; --embed-sources puts in those that are text") +
                 ". Their SHA-256 hashes, as sha256sum prints them:");
  page.code(sums);
}

}  // namespace clausius::detail
