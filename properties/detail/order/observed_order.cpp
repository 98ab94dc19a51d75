// The slope of the global error over a short run: a witness to the order that does not rest on
// expansions.
#include "clausius/properties/detail/order/witnesses.hpp"

#include "clausius/convergence/study.hpp"
#include "clausius/reference/taylor.hpp"

namespace clausius::detail {
namespace {

// Seven step sizes, halving from an eighth of the run. A program gets as many again in between,
// to fit them between its coarse steps and its noise.
Study short_study(const Trial& trial, const System& system, const Quad& t_end, double floor) {
  constexpr int steps = 8;
  StudyOptions options{{}, t_end, Arithmetic::quad_precision, 0, floor, 1};
  for (int k = 0; k < 7; ++k) {
    options.steps.emplace_back(t_end / (steps << k));
    if (trial.precision() && k < 6) options.steps.emplace_back(t_end * 2 / (3 * steps << k));
  }
  try {
    return converge({trial.scheme()}, system, options).front();
  } catch (const Singularity&) {
    return {};
  } catch (const NotApplicable&) {
    return {};
  }
}

}  // namespace

// Nominal values are often gentle or at rest, and hide the leading error. If the slopes do not
// settle, or settle low as on a stiff system, shorter runs with smaller steps are tried.
void observe_order(Finding& finding, const Trial& trial, int claimed) {
  const System system = trial.system().with_values(trial.system().sample(0));
  const double floor = finding.floor.value_or(0);
  Study study;
  for (const double length : {8.0, 0x1p-2, 0x1p-7, 0x1p-12}) {
    Study shorter = short_study(trial, system, length * trial.full_step(), floor);
    const bool at_floor = !shorter.rows.empty() && shorter.rows.back().regime == Regime::floor;
    if (shorter.observed_order || !study.observed_order) study = std::move(shorter);
    const std::optional<double>& slope = study.observed_order;
    if (at_floor || (slope && !falls_short(slope, finding.value.value_or(claimed)))) break;
  }
  finding.observed = study.observed_order;
  if (finding.verdict == Verdict::holds && system.derivation().has_kinks()) {
    finding.reason = "between the kinks";
    if (falls_short(finding.observed, claimed))
      finding.reason += "; a run across them has a lower order";
  } else if (finding.verdict == Verdict::holds && !finding.observed) {
    finding.reason = "the global error of a short run shows no asymptotic range";
  }
  if (!trial.options().pictures) return;
  Picture& picture = finding.picture.emplace(
      Picture{"The global error of a short run.", "step size h", "RMSE of the state", true});
  for (const Row& row : study.rows) {
    if (row.rmse) picture.points.push_back({to_double(row.h), row.rmse->state});
  }
}

}  // namespace clausius::detail
