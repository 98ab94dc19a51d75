// The order of a method with a memory, from runs to one time in ever more steps.
//
// A method of order p errs there by e_p h^p + e_(p+1) h^(p+1) + ... Richardson's rule takes these
// terms out one by one. If what is left at any stage falls more slowly than h^p, there is a lower
// term, however small it is beside the others. An expansion of a fixed number of steps would not
// do: it cannot tell the one error of a starter from an error in each step.
#include "clausius/properties/detail/order/run_errors.hpp"
#include "clausius/properties/detail/order/witnesses.hpp"

namespace clausius::detail {
namespace {

constexpr int quick_runs = 3;
constexpr int all_runs = 7;
constexpr int removed_terms = 3;
constexpr int thorough_cases = 8;
constexpr int shortenings = 4;  // of the time, each to a quarter
// Two slopes that differ by less have settled, and a slope that is no further short has its order.
constexpr double slope_slack = 0.25;

// The slope into the last size but `back`. NaN if there is none.
double slope_of(const std::vector<double>& sizes, std::size_t back = 0) {
  const std::size_t end = sizes.size() - back;
  return sizes.size() < back + 2 ? NAN : std::log2(sizes[end - 2] / sizes[end - 1]);
}

// It has the power that one step's error would have: one more than the order.
Outcome lower_term(const char* why, double size, double slope) {
  Outcome outcome = Outcome::violation(why, size);
  outcome.power = std::max(0, static_cast<int>(std::lround(slope))) + 1;
  return outcome;
}

Outcome read(RunErrors errors, int order, double tolerance) {
  const std::vector<double> whole = errors.sizes();
  const bool reaches_noise = whole.size() < errors.at_end.size();
  if (const char* fault = errors.gross_fault()) return Outcome::undecided(fault);
  for (int removed = 0; removed <= removed_terms;
       errors = errors.without_power(order + removed++)) {
    const std::vector<double> sizes = errors.sizes();
    const double slope = slope_of(sizes);
    if (std::abs(slope - slope_of(sizes, 1)) < slope_slack && slope < order - 0.5 &&
        sizes.back() > fewest_steps * tolerance)
      return lower_term("the error of a run falls too slowly", sizes.back(), slope);
  }
  if (slope_of(whole) > order - slope_slack) return {};
  return reaches_noise && whole.size() < 3
             ? Outcome::excused("the program's noise hides the error of its runs")
             : Outcome::undecided("the errors of its runs settle on no slope");
}

struct Reading {
  Case stretch;
  RunErrors errors;
  Outcome outcome;

  [[nodiscard]] int gravity() const {
    if (outcome.satisfied()) return outcome.is_excused ? 0 : 1;
    return outcome.violated() || errors.gross_fault() != nullptr ? worst : 2;
  }
  static constexpr int worst = 3;
};

std::optional<Reading> gravest_of(const Trial& trial, const std::vector<Case>& stretches,
                                  int order) {
  std::optional<Reading> gravest;
  for (const Case& stretch : stretches) {
    const std::optional<RunErrors> errors = measure_runs(trial, stretch, all_runs);
    if (!errors) continue;
    Reading reading{stretch, *errors, read(*errors, order, trial.options().tolerance)};
    if (reading.gravity() == Reading::worst) return reading;
    if (!gravest || reading.gravity() > gravest->gravity()) gravest = reading;
  }
  return gravest;
}

// Long steps may err otherwise than short ones, as on a stiff system. So a violation must come back
// in a quarter of the time, unless it is too small to, and a gross fault in ever shorter ones. Each
// quarter is tried, since the fault may lie at one place.
Outcome judge_runs(const Trial& trial, Case stretch, int order, bool thorough) {
  const double tolerance = trial.options().tolerance;
  stretch.h = trial.system().description().steps.high;
  if (trial.conduct().limits.empty()) stretch.h = std::max(stretch.h, trial.full_step());
  if (const auto errors = thorough ? std::nullopt : measure_runs(trial, stretch, quick_runs)) {
    if (Outcome quick = read(*errors, order, tolerance); quick.satisfied()) return quick;
  }
  Outcome last = Outcome::excused("its runs cross a kink, or the flow ends");
  int gross_faults = 0;
  for (int round = 0; round < shortenings; ++round) {
    const std::vector<Case> parts = round == 0 ? std::vector{stretch} : quarters_of(trial, stretch);
    const std::optional<Reading> reading = gravest_of(trial, parts, order);
    stretch = reading ? reading->stretch : parts.front();
    if (!reading) continue;
    const Outcome& outcome = reading->outcome;
    const char* fault = reading->errors.gross_fault();
    if (fault != nullptr && ++gross_faults == shortenings) return lower_term(fault, 1, 0);
    if (last.violated()) {
      const double least =
          std::max(std::ldexp(reading->errors.noise, all_runs), fewest_steps * tolerance);
      const bool is_too_small = std::ldexp(last.defect, -2 * *last.power) < noises_per_step * least;
      if (is_too_small || outcome.power == last.power) return last;
    }
    if (outcome.satisfied())
      return outcome.is_excused && !last.satisfied() ? Outcome::undecided(last.reason) : outcome;
    last = outcome;
  }
  return last.violated() ? Outcome::undecided(last.reason) : last;
}

std::optional<double> least_slope(const Trial& trial) {
  std::optional<double> least;
  const Test note = [&](const Case& at, bool /*thorough*/) {
    const auto errors =
        measure_runs(trial, {trial.system().description().steps.high, at.values}, all_runs);
    if (const double slope = errors ? slope_of(errors->sizes()) : NAN; !std::isnan(slope))
      least = std::min(slope, least.value_or(slope));
    return Outcome{};
  };
  for (int i = 0; i < trial.first_cases(Trial::thorough_cases); ++i)
    std::ignore = trial.attempt(note, trial.cases()[i], true);
  return least;
}

}  // namespace

Finding order_of_runs(const Trial& trial, int claimed) {
  const std::optional<double> observed = trial.is_replay() ? std::nullopt : least_slope(trial);
  int order = std::max(claimed, static_cast<int>(std::lround(observed.value_or(0))));
  Finding finding;
  for (;; --order) {
    const Test test = [&](const Case& at, bool thorough) {
      return judge_runs(trial, at, order, thorough);
    };
    finding = trial.check(test, {}, thorough_cases);
    if (finding.verdict == Verdict::holds || order == claimed) break;
  }
  finding.observed = observed;
  finding.resolution.reset();
  if (finding.verdict == Verdict::holds) {
    finding.value = order;
    finding.reason =
        trial.system().derivation().has_kinks() ? "on runs between the kinks" : "on runs";
  } else if (finding.defect_order) {
    finding.value = *finding.defect_order - 1;
    finding.reason = "the order is " + std::to_string(*finding.value) + ", not " +
                     std::to_string(claimed) + ": " + finding.reason;
  }
  return finding;
}

}  // namespace clausius::detail
