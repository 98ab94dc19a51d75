#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/study_view.hpp"
#include "clausius/cli/report/pages.hpp"
#include "clausius/properties/detail/applicability.hpp"
#include "clausius/properties/detail/domain.hpp"
#include "clausius/reference/taylor.hpp"

namespace clausius::detail {

int converge_command(const Call& call) {
  const std::vector<Scheme> schemes = call.schemes();
  const std::vector<System> systems = call.systems(false);
  const Format format = call.format();
  const std::optional<int> order = call.order();
  StudyOptions options{
      {}, call.positive_number("--t-end"), call.arithmetic(), 0, 0, call.jobs(), call.progress()};
  const std::optional<ReportFolder> folder = call.report_folder();
  if (folder) options.history = 200;

  std::vector<Study> studies;
  for (const System& system : systems) {
    require_finite(system, nominal_case(system));
    for (const Scheme& scheme : schemes) require_applicable(scheme, system);
    try {
      std::ranges::move(converge(schemes, system, options), std::back_inserter(studies));
    } catch (const Singularity& singularity) {
      throw InputError(singularity.what() + std::string("; choose an earlier --t-end"));
    }
  }
  call.streams.out << render(studies, format, order);
  if (folder) call.publish(convergence_page(studies, call.as_typed()), *folder);

  int status = 0;
  for (const Study& study : studies) {
    if (!order || reaches(study, *order)) continue;
    call.streams.err << "order " << *order << " is not reached: " << plain_text(headline_of(study))
                     << '\n';
    status = 1;
  }
  return status;
}

}  // namespace clausius::detail
