// certify and audit.
#include <boost/algorithm/string/join.hpp>
#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/certificate_view.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {
namespace {

Options options_of(const Call& call) {
  Options options;
  options.cases =
      static_cast<int>(call.whole_number("--cases", 1, 10'000'000).value_or(options.cases));
  options.seed = call.seed();
  options.tolerance = call.tolerance();
  const std::vector<std::string>& require = call.arguments.require;
  const std::vector<std::string>& only = call.arguments.only;
  if (!require.empty()) options.require = split(boost::join(require, ","), ',');
  if (!only.empty()) options.only = split(boost::join(only, ","), ',');
  if (!only.empty() && !require.empty()) {
    throw InputError("give --only or --require: what --only checks is what is required");
  }
  options.order = call.order();
  options.jobs = call.jobs();
  options.pictures = call.arguments.options.contains("--report");
  options.command = call.arguments.words.front();
  options.progress = call.progress();
  return options;
}

int issue(const Call& call, const std::vector<Scheme>& schemes, const std::vector<System>& systems,
          const std::function<Certificate(const Options&)>& examine) {
  const Options options = options_of(call);
  const Format format = call.format();
  const std::optional<ReportFolder> folder = call.report_folder();
  const Certificate certificate = examine(options);
  for (const SystemFindings& found : certificate.systems) call.warn_of(found.conduct, found.system);
  call.streams.out << render(certificate, format, call.streams.colour, call.remarks());
  if (folder) {
    Call repeatable = call;
    for (std::string& word : repeatable.arguments.words) {
      if (call.arguments.option("--seed") != "random") break;
      if (word == "random" || word == "--seed=random")
        word.replace(word.find("random"), 6, std::to_string(options.seed));
    }
    call.publish(certificate_page(certificate, repeatable.record(schemes, systems)), *folder);
  }
  return certificate.passed() ? 0 : 1;
}

}  // namespace

int certify_command(const Call& call) {
  const Scheme scheme = call.one_scheme();
  const std::vector<System> systems = call.systems(true, &scheme);
  return issue(call, {scheme}, systems, [&](const Options& options) {
    if (!call.arguments.systems.empty()) return certify(scheme, systems, options);
    if (scheme.outside)
      call.warn()("with no --system, the program is asked about every built-in system");
    return certify_where_applicable(scheme, systems, options);
  });
}

int audit_command(const Call& call) {
  const std::vector<System> systems = call.systems(false);
  return issue(call, {}, systems, [&](const Options& options) { return audit(systems, options); });
}

}  // namespace clausius::detail
