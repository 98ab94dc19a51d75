#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/json.hpp"
#include "clausius/cli/output/junit.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {

// A claim that is not confirmed is a finding about the paper, and no failure of the call.
int reproduce_command(const Call& call) {
  const Format format = call.format();
  const std::optional<ReportFolder> folder = call.report_folder();
  const Experiments experiments = run_experiments(call.jobs(), call.progress());
  Table claims{{"claim", "result", "numbers"}};
  std::vector<TestCase> cases;
  for (const auto& [words, confirmed, numbers] : check_claims(experiments, call.jobs())) {
    const std::string result = confirmed ? "confirmed" : "not confirmed";
    claims.rows.push_back({words, result, numbers});
    cases.push_back({"paper", words, confirmed ? "" : "skipped", (result + ": ").append(numbers)});
  }

  std::ostream& out = call.streams.out;
  if (format == Format::text) {
    for (const auto& row : claims.rows)
      out << row[1] << ": " << row[0] << "\n    " << row[2] << '\n';
  } else if (format == Format::junit) {
    out << junit(cases, call.remarks().seconds);
  } else {
    out << (format == Format::json ? table_json(claims, "claims", call.warnings)
                                   : claims.as(format));
  }
  if (folder) call.publish(reproduction_page(experiments, claims, call.record({}, {})), *folder);
  return 0;
}

}  // namespace clausius::detail
