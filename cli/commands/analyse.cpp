#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/analysis_view.hpp"
#include "clausius/cli/output/scheme_toml.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {

int analyse_command(const Call& call) {
  if (call.arguments.schemes.size() != 1)
    throw InputError("analyse takes one scheme: a name or a file");
  const bool as_file = call.arguments.option("--format") == "toml";
  const Format format = as_file ? Format::text : call.format();
  const AnalysisOptions options{call.order(), call.tolerance()};
  const Scheme scheme = call.one_scheme();
  const std::optional<ReportFolder> folder = call.report_folder();
  const Analysis analysis = analyse(scheme, options);
  if (as_file) {
    call.streams.out << scheme_toml(scheme, options.order ? options.order : scheme.order);
    for (const std::string& line : faults_of(analysis)) call.streams.err << line << '\n';
  } else {
    call.streams.out << render(analysis, format, call.remarks());
  }
  if (folder) call.publish(analysis_page(analysis, call.record({scheme}, {})), *folder);
  return analysis.passed() ? 0 : 1;
}

}  // namespace clausius::detail
