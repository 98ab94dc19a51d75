#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/study_view.hpp"
#include "clausius/cli/report/pages.hpp"
#include "clausius/properties/applicability.hpp"
#include "clausius/properties/exact_order.hpp"
#include "clausius/ranges/domain.hpp"
#include "clausius/reference/taylor.hpp"

namespace clausius::detail {
namespace {

std::optional<ExactOrder> exact_order_of(const Call& call, const Scheme& scheme,
                                         const System& system, const Options& options) {
  if (scheme.has_memory(system)) {
    call.warn()(scheme.name + " has a memory on " + system.name() +
                ", so it has no exact order, and the error of each run is taken at " +
                std::to_string(samples_with_memory) + " times");
    return std::nullopt;
  }
  const OrderReading reading = read_exact_order(scheme, system, options);
  if (!reading.caveat.empty()) {
    call.warn()("the exact order of " + scheme.name + " on " + system.name() + " " +
                reading.caveat);
  }
  if (scheme.conduct) call.warn_of(scheme.conduct(system), system);
  return reading.order;
}

// A scheme of high order can meet double's floor before its slopes settle.
void repeat_in_quad_if_needed(const Call& call, Study& study, const Scheme& scheme,
                              const System& system, StudyOptions options) {
  constexpr int cost_of_quad = 10;  // in steps of double, roughly
  if (call.arguments.option("--h") || call.arguments.option("--precision") || scheme.outside ||
      study.is_weak)
    return;
  if (study.observed_order || study.rows.back().regime != Regime::floor ||
      std::ranges::count(study.rows, Regime::coarse, &Row::regime) == 0)
    return;
  options.arithmetic = Arithmetic::quad_precision;
  options.budget /= cost_of_quad;
  study = converge({scheme}, system, options).front();
  call.warn()(scheme.name + " on " + system.name() +
              " meets double's rounding floor before its slopes settle, so it is studied in quad");
}

// The exact order, not the claimed one, tells a study how far to refine. But a program is asked
// for its expansion last, since it may fail somewhere in the ranges that no run reaches.
std::vector<Study> study_on(const Call& call, std::vector<Scheme> schemes, const System& system,
                            const StudyOptions& options, const Options& expansion) {
  require_finite(system, nominal_case(system));
  std::vector<std::optional<ExactOrder>> exact;
  for (Scheme& scheme : schemes) {
    require_applicable(scheme, system);
    exact.push_back(scheme.outside ? std::nullopt
                                   : exact_order_of(call, scheme, system, expansion));
    if (exact.back()) scheme.order = exact.back()->value;
  }
  std::vector<Study> studies = converge(schemes, system, options);
  for (std::size_t s = 0; s < schemes.size(); ++s) {
    repeat_in_quad_if_needed(call, studies[s], schemes[s], system, options);
    studies[s].exact_order =
        schemes[s].outside ? exact_order_of(call, schemes[s], system, expansion) : exact[s];
  }
  return studies;
}

}  // namespace

int converge_command(const Call& call) {
  const std::vector<Scheme> schemes = call.schemes();
  const std::vector<System> systems = call.systems(false);
  const Format format = call.format();
  const std::optional<int> order = call.order();
  StudyOptions options{
      {}, call.positive_number("--t-end"), call.arithmetic(), 0, 0, call.jobs(), call.progress()};
  if (call.arguments.option("--h")) options.budget = 0;
  Options expansion{.order = order};
  expansion.tolerance = call.tolerance();
  const std::optional<ReportFolder> folder = call.report_folder();
  if (folder) options.history = 200;

  std::vector<Study> studies;
  for (const System& system : systems) {
    try {
      std::ranges::move(study_on(call, schemes, system, options, expansion),
                        std::back_inserter(studies));
    } catch (const Singularity& singularity) {
      throw InputError(singularity.what() + std::string("; choose an earlier --t-end"));
    }
  }
  call.streams.out << render(studies, format, order, call.remarks());
  if (folder)
    call.publish(convergence_page(studies, order, call.record(schemes, systems)), *folder);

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
