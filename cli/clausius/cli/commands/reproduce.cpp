#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/json.hpp"
#include "clausius/cli/output/junit.hpp"
#include "clausius/cli/paper/experiments.hpp"

namespace clausius::detail {

// A claim that is not confirmed is a finding about the paper, and no failure of the call.
int reproduce_command(const Call& call) {
  const Format format = call.format();
  const std::optional<ReportFolder> folder = call.report_folder();
  const Experiments experiments = run_experiments(call.jobs(), call.progress());
  const Table claims = check_claims(experiments, call.jobs());

  std::ostream& out = call.streams.out;
  if (format == Format::text) {
    for (const auto& row : claims.rows)
      out << row[1] << ": " << row[0] << "\n    " << row[2] << '\n';
  } else if (format == Format::junit) {
    std::vector<TestCase> cases;
    cases.reserve(claims.rows.size());
    for (const auto& row : claims.rows)
      cases.push_back(
          {"paper", row[0], row[1] == "confirmed" ? "" : "skipped", row[1] + ": " + row[2]});
    out << junit(cases, call.remarks().seconds);
  } else {
    out << (format == Format::json ? table_json(claims, "claims", call.warnings)
                                   : claims.as(format));
  }
  if (folder) call.publish(reproduction_page(experiments, claims), *folder);
  return 0;
}

}  // namespace clausius::detail
