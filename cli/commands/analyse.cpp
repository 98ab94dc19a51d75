#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/scheme_toml.hpp"
#include "clausius/cli/output/tables_view.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {
namespace {

int analyse_one(const Call& call, const Scheme& scheme, const AnalysisOptions& options) {
  const bool as_file = call.arguments.option("--format") == "toml";
  const Format format = as_file ? Format::text : call.format();
  const std::optional<ReportFolder> folder = call.report_folder();
  const Analysis analysis = analyse(scheme, options);
  if (as_file) {
    call.streams.out << scheme_toml(scheme, options.order ? options.order : scheme.order,
                                    options.embedded_order);
    for (const std::string& line : faults_of(analysis)) call.streams.err << line << '\n';
  } else {
    call.streams.out << render(analysis, format, call.remarks());
  }
  if (folder) call.publish(analysis_page(analysis, call.record({scheme}, {})), *folder);
  return analysis.passed() ? 0 : 1;
}

int analyse_several(const Call& call, const std::vector<SourceTable>& tables,
                    const AnalysisOptions& options) {
  const Format format = call.format();
  const std::optional<ReportFolder> folder = call.report_folder();
  FileAnalysis file{call.arguments.schemes.front()};
  std::vector<Scheme> schemes;
  for (const auto& [name, line, scheme, reason] : tables) {
    TableResult& result = file.tables.emplace_back(TableResult{name, line, {}, reason});
    if (!scheme) continue;
    try {
      result.analysis = analyse(*scheme, options);
      schemes.push_back(*scheme);
    } catch (const InputError& error) {
      result.reason = error.what();
    }
  }
  if (call.arguments.option("--table") && schemes.size() == tables.size())
    file.weakest = file.tables[weakest_of(schemes, options.tolerance)].analysis;
  call.streams.out << render(file, format, call.remarks());
  if (folder) call.publish(tables_page(file, call.record(schemes, {})), *folder);
  return file.passed() ? 0 : 1;
}

}  // namespace

int analyse_command(const Call& call) {
  if (call.arguments.schemes.size() != 1)
    throw InputError("analyse takes one scheme: a name or a file");
  const AnalysisOptions options{.order = call.order(),
                                .tolerance = call.tolerance(),
                                .embedded_order = call.order("--embedded-order")};
  const std::vector<SourceTable> tables = call.tables(call.arguments.schemes.front());
  if (tables.size() > 1 && call.arguments.option("--format") != "toml")
    return analyse_several(call, tables, options);
  return analyse_one(call, call.one_of(schemes_of_one_name(tables)), options);
}

}  // namespace clausius::detail
