// The order of a method with a memory, from runs to one time in ever more steps.
//
// A method of order p errs there by e_p h^p + e_(p+1) h^(p+1) + ... Richardson's rule takes these
// terms out one by one. If what is left at any stage falls more slowly than h^p, there is a lower
// term, however small it is beside the others. An expansion of a fixed number of steps would not
// do: it cannot tell the one error of a starter from an error in each step.
#include "clausius/properties/detail/branches/path.hpp"
#include "clausius/properties/detail/order/witnesses.hpp"

namespace clausius::detail {
namespace {

constexpr int fewest_steps = 16;  // even, as all are, so that a parasitic (-1)^n keeps its sign
constexpr int quick_runs = 3;
constexpr int all_runs = 7;
constexpr int removed_terms = 3;
constexpr int thorough_cases = 8;
constexpr int shortenings = 4;  // of the time, each to a quarter
// Two slopes that differ by less have settled, and a slope that is no further short has its order.
constexpr double slope_slack = 0.25;
constexpr double least_noises = 16;  // for each step
// An error of this share of the state, and so many times that of a coarser run, has blown up.
constexpr double gross_error = 0.05;
constexpr double gross_growth = 16;
constexpr const char* blow_up =
    "the error grows with the number of steps, as if the method were not zero-stable";

// The errors at one time, in units of the state's size. Each run has twice the steps of the last.
struct Errors {
  std::vector<Vector<double>> at_end;
  double noise = 0;           // of the first
  bool is_cut_short = false;  // the next run gave no state

  // The sizes of those that stand above the noise.
  [[nodiscard]] std::vector<double> sizes() const {
    std::vector<double> all;
    for (const Vector<double>& error : at_end) {
      if (!(error.norm() > std::ldexp(noise, static_cast<int>(all.size())))) break;
      all.push_back(error.norm());
    }
    return all;
  }
  [[nodiscard]] bool has_blown_up() const {
    const std::vector<double> all = sizes();
    if (all.empty()) return is_cut_short;
    return all.back() > gross_error &&
           (is_cut_short || all.back() > gross_growth * std::ranges::min(all));
  }
  [[nodiscard]] Errors without_power(int power) const {
    const double ratio = std::ldexp(1.0, power);
    Errors rest{{}, noise * (2 * ratio + 1) / (ratio - 1)};
    for (std::size_t k = 1; k < at_end.size(); ++k)
      rest.at_end.emplace_back((ratio * at_end[k] - at_end[k - 1]) / (ratio - 1));
    return rest;
  }
};

// The slope into the last size but `back`. NaN if there is none.
double slope_of(const std::vector<double>& sizes, std::size_t back = 0) {
  const std::size_t end = sizes.size() - back;
  return sizes.size() < back + 2 ? NAN : std::log2(sizes[end - 2] / sizes[end - 1]);
}

// Nothing where the flow ends, or crosses a kink, across which a run has a lower order.
std::optional<Errors> measure(const Trial& trial, const Case& at, const Quad& h, int runs) {
  const Model<double> model(trial.system(), trial.model(at).values());
  const double longest = to_double(trial.step_size(h));
  const Path path(trial.system(), model.values(), fewest_steps * longest);
  const auto crosses = [&](const Path::Point& point) {
    return model.branch_at(point.x) != model.branch_at(model.initial_state());
  };
  if (!path.is_whole() || std::ranges::any_of(path.points(), crosses)) return std::nullopt;
  const Vector<double>& due = path.points().back().x;
  const Vector<double> sizes = due.cwiseAbs().cwiseMax(trial.system().scales());
  const double noise =
      std::max(trial.precision()->noise_at(longest / (1 << runs)), epsilon<double>);
  Errors errors{{}, least_noises * fewest_steps * noise};
  try {
    for (int k = 0; k < runs && std::ssize(errors.sizes()) == k; ++k) {
      Vector<double> x = model.initial_state();
      trial.scheme().run_of(fewest_steps << k).stepper(model, x, longest / (1 << k))(x);
      if (!all_finite(x)) throw Declined("");
      errors.at_end.emplace_back((model.nearest_image(x, due) - due).cwiseQuotient(sizes));
    }
  } catch (const Declined&) {
    errors.is_cut_short = true;
  }
  return errors;
}

// It has the power that one step's error would have: one more than the order.
Outcome lower_term(const char* why, double size, double slope) {
  Outcome outcome = Outcome::violation(why, size);
  outcome.power = std::max(0, static_cast<int>(std::lround(slope))) + 1;
  return outcome;
}

Outcome read(Errors errors, int order, double tolerance) {
  const std::vector<double> whole = errors.sizes();
  const bool reaches_noise = whole.size() < errors.at_end.size();
  if (errors.has_blown_up()) return Outcome::undecided(blow_up);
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

// Long steps may err otherwise than short ones, as on a stiff system. So a violation must come back
// over a shorter time, unless it is too small to, and a blow-up over every one.
Outcome judge_runs(const Trial& trial, const Case& at, int order, bool thorough) {
  const double tolerance = trial.options().tolerance;
  Quad h = trial.system().description().steps.high;
  if (trial.conduct().limits.empty()) h = std::max(h, trial.full_step());
  if (const auto errors = thorough ? std::nullopt : measure(trial, at, h, quick_runs)) {
    if (Outcome quick = read(*errors, order, tolerance); quick.satisfied()) return quick;
  }
  Outcome last = Outcome::excused("its runs cross a kink, or the flow ends");
  int blow_ups = 0;
  for (int round = 0; round < shortenings; ++round, h /= 4) {
    const std::optional<Errors> errors = measure(trial, at, h, all_runs);
    if (!errors) continue;
    Outcome outcome = read(*errors, order, tolerance);
    blow_ups += errors->has_blown_up() ? 1 : 0;
    if (last.violated()) {
      const double least = std::max(std::ldexp(errors->noise, all_runs), fewest_steps * tolerance);
      const bool is_too_small = std::ldexp(last.defect, -2 * *last.power) < least_noises * least;
      if (is_too_small || outcome.power == last.power) return last;
    }
    if (outcome.satisfied())
      return outcome.is_excused && !last.satisfied() ? Outcome::undecided(last.reason) : outcome;
    last = std::move(outcome);
  }
  if (blow_ups == shortenings) return lower_term(blow_up, 1, 0);
  return last.violated() ? Outcome::undecided(last.reason) : last;
}

std::optional<double> least_slope(const Trial& trial) {
  std::optional<double> least;
  const Test note = [&](const Case& at, bool /*thorough*/) {
    const auto errors = measure(trial, at, trial.system().description().steps.high, all_runs);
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
