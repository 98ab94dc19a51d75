// The step has a stationary distribution, which tends to the system's as h goes to 0. Where both
// are linear these are Gaussian, and the error is followed down a ladder of step sizes.
#include "clausius/properties/detail/identities/doubts.hpp"
#include "clausius/properties/detail/search/gauge.hpp"
#include "clausius/properties/detail/search/search.hpp"
#include "clausius/properties/detail/weak/stationary.hpp"

namespace clausius::detail {
namespace {

constexpr int rung = 4;
// An error is measured where it is so many times its noise.
constexpr double telling = 16;
// The error has stopped falling if a rung leaves so much of it.
constexpr double level_share = 0.8;
// Only a step this short, beside the system's fastest rate, speaks of the limit.
constexpr double short_step = 1e-2;
// The limit is vouched for only once the error and its noise are below this.
constexpr double small_error = 1e-3;
// No further rung is tried where the start is forgotten this slowly.
constexpr double longest_memory = most_steps_to_forget / 64;

constexpr auto unsettled =
    "the system has no stationary distribution, or takes too long to reach it";

struct Ladder {
  std::vector<StationaryError> errors;
  std::optional<double> unstable_at;
};

bool is_short(const Stationary& stationary, const StationaryError& error) {
  return error.h * stationary.rate() < short_step;
}

// A program may lose digits in short steps, as in (1 - exp(-gamma h)) / gamma. That error is no
// smooth function of h.
bool is_lost_in_rounding(const Stationary& stationary, const Quad& h) {
  constexpr int points = 12;
  std::vector<Vector<double>> curve;
  for (int k = 0; k < points; ++k) {
    const std::optional<StationaryError> error = stationary.error_at(h * (1024 - k) / 1024);
    curve.emplace_back(Vector<double>::Constant(1, error ? error->largest : NAN));
  }
  return std::ranges::max(eighth_differences(curve, curve[0])) > 1;
}

Ladder descend_from(const Trial& trial, const Stationary& stationary, Quad h) {
  std::vector<StationaryError> errors;
  for (int k = 0; k < 20; ++k, h /= rung) {
    std::optional<StationaryError> error = stationary.error_at(h);
    if (error) error->noise = std::max(error->noise, trial.options().tolerance);
    const bool stays = k > 0 && !(error && (error->largest < level_share * errors.back().largest ||
                                            error->largest <= error->noise));
    if (stays && trial.precision() && errors.back().largest < small_error &&
        is_lost_in_rounding(stationary, h))
      break;
    if (!error) return {errors, to_double(h)};
    if (std::isnan(error->largest) && k == 0) throw NotFinite("the step is not finite");
    if (std::isnan(error->largest)) break;
    errors.push_back(*error);
    const bool is_hidden = k > 1 && error->largest < telling * error->noise;
    if (error->steps > longest_memory || (is_hidden && is_short(stationary, *error))) break;
  }
  return {errors, {}};
}

// The last rung that, with the one before it, is above the noise.
std::optional<std::size_t> last_measured(const std::vector<StationaryError>& errors,
                                         const auto& size) {
  const auto is_measured = [&](std::size_t k) {
    return std::abs(size(errors[k])) > telling * errors[k].noise;
  };
  for (std::size_t k = errors.size(); k-- > 1;) {
    if (is_measured(k) && is_measured(k - 1)) return k;
  }
  return std::nullopt;
}

Outcome judge_limit(const Trial& trial, const Case& at, const std::vector<int>& variables) {
  const Stationary stationary(trial.scheme(), trial.system(), at.values, variables);
  if (!(stationary.memory() < longest_memory * at.h)) return Outcome::excused(unsettled);
  const auto [errors, unstable_at] = descend_from(trial, stationary, at.h);
  if (unstable_at) {
    return Outcome::violation("the step has no stationary distribution at " +
                                  formula("h = " + to_string(*unstable_at, 6)) +
                                  ", or takes over " + formula(to_string(most_steps_to_forget, 1)) +
                                  " steps to reach it",
                              1);
  }
  const auto k = last_measured(errors, std::mem_fn(&StationaryError::largest));
  const auto stays = [&](std::size_t i) {
    return errors[i].largest > level_share * errors[i - 1].largest;
  };
  const bool is_level = k > 1U && stays(*k) && stays(*k - 1);
  if (is_level && is_short(stationary, errors[*k])) {
    return Outcome::violation(
        marked("as $h$ goes to 0, the stationary distribution does not tend to the system's"),
        errors[*k].largest);
  }
  Outcome outcome;
  outcome.resolution = HUGE_VAL;  // the least bound on the error that no shorter step refutes
  for (const StationaryError& x : errors) {
    if (is_short(stationary, x) && std::abs(x.largest - outcome.resolution) > x.noise)
      outcome.resolution = x.largest + x.noise;
  }
  const bool may_stay =
      errors.size() > 1 && stays(errors.size() - 1) && errors.back().largest > errors.back().noise;
  if (!is_level && !may_stay && outcome.resolution < small_error) return outcome;
  return Outcome::undecided("rounding hides the limit of the stationary distribution");
}

// To the nearest half. It is infinite for an exact variance, and unknown unless the last two slopes
// rest at it.
std::optional<double> power_of_error(const std::vector<StationaryError>& errors, std::size_t i,
                                     const Stationary& stationary) {
  const double rate = stationary.rate();
  const double slowest_rate = 64 / stationary.memory();  // so many decay times forget the start
  // An error in h^4 must have been able to show.
  const double exact_within = 1e-2 * std::pow(std::min(errors[0].h * rate, 0.1), 4);
  constexpr double most_drift = 0.1;
  const auto own = [i](const StationaryError& error) { return error.variances[i]; };
  const auto is_noise = [&](const StationaryError& x) { return std::abs(own(x)) <= x.noise; };
  if (errors[0].noise < exact_within && std::ranges::all_of(errors, is_noise)) return HUGE_VAL;
  const auto k = last_measured(errors, own);
  if (!k || *k < 2) return std::nullopt;
  const auto slope = [&](std::size_t j) {
    return std::log(std::abs(own(errors[j - 1]) / own(errors[j]))) / std::log(rung);
  };
  const double power = static_cast<double>(std::lround(2 * slope(*k))) / 2;
  const auto drift = [&](std::size_t j) { return std::abs(slope(j) - power); };
  // Higher powers fade as h falls, so a drift that grows is from a lower one.
  const auto rests = [&](std::size_t j) {
    const double doubt = errors[j].noise / std::abs(own(errors[j])) / std::log(rung);
    return j < 2 || drift(j) <= drift(j - 1) + doubt;
  };
  if (!(std::max(drift(*k), drift(*k - 1)) < most_drift && rests(*k) && rests(*k - 1)))
    return std::nullopt;
  // A lower power, such as gamma h beside (omega h)^2, must have been able to show.
  const double h = errors[*k].h;
  const double lower = h * slowest_rate * std::pow(h * rate, std::max(power - 2, 0.0));
  return power <= 1 || std::abs(own(errors[*k])) < lower ? std::optional(power) : std::nullopt;
}

void report_variances(Finding& finding, const Trial& trial, const Stationary& stationary,
                      const std::vector<int>& variables) {
  constexpr std::size_t most_shown = 6;
  const Quad h = nominal_case(trial.system()).h;
  finding.details.push_back({"h", to_double(h)});
  const std::vector<StationaryError> errors = descend_from(trial, stationary, h).errors;
  Message words;
  for (std::size_t i = 0; i < variables.size() && !errors.empty(); ++i) {
    const std::string& name = trial.system().coordinates()[variables[i]].name;
    const std::optional<double> power = power_of_error(errors, i, stationary);
    const double found = 1 + errors[0].variances[i];
    const double ratio = power == HUGE_VAL ? 1 : std::max(found, 0.0);
    if (std::isnan(ratio) || errors[0].noise > small_error) continue;
    finding.details.push_back({"variances." + name, ratio});
    finding.details.push_back({"powers." + name, !power              ? Detail::Value()
                                                 : power == HUGE_VAL ? Detail::Value("exact")
                                                                     : *power});
    if (i == most_shown) words += ", ...";
    if (i >= most_shown) continue;
    words +=
        (words.empty() ? "" : ", ") + name +
        (power == HUGE_VAL
             ? " exact"
             : " " + formula(to_string(ratio, 6)) +
                   (power > 0 ? " (its error goes as " + formula("h^" + to_string(*power, 3)) + ")"
                              : ""));
  }
  if (words.empty()) return finding.details.push_back({"variances", nullptr});
  finding.details.back().words = finding.details.back().note =
      "the stationary variances over the true ones, at the nominal values and " +
      formula("h = " + to_string(h, 6)) + ", are: " + words;
}

Picture variance_picture(const Trial& trial, const Stationary& stationary,
                         const std::vector<int>& variables) {
  constexpr int points = 32;
  constexpr std::size_t most_curves = 6;
  constexpr double largest_shown = 3;
  Picture picture{"Each stationary variance over the true one, at the nominal values.",
                  "step size h", "variance / true variance"};
  for (std::size_t i = 0; i < std::min(variables.size(), most_curves); ++i)
    picture.curves.push_back({trial.system().coordinates()[variables[i]].name, {}});
  for (int k = 1; k <= points; ++k) {
    const auto error = stationary.error_at(trial.system().description().steps.high * k / points);
    if (!error || (k > points / 4 && !(error->largest < largest_shown))) break;
    for (std::size_t i = 0; auto& [name, curve] : picture.curves)
      curve.push_back({error->h, 1 + error->variances[i++]});
  }
  return picture;
}

Finding check_equilibrium(Trial& trial) {
  const System& system = trial.system();
  const std::vector<int> variables = acting_variables(system);
  if (!variables.empty() && !is_linear_in(system, variables))
    return not_applicable("it is computed only where the system is linear, with additive noise");
  const auto settles = [&](const Case& at) {
    return Stationary(trial.scheme(), system, at.values, variables).memory() < HUGE_VAL;
  };
  if (variables.empty() || std::ranges::none_of(trial.cases(), settles))
    return not_applicable(unsettled);
  const Test test = [&](const Case& at, bool /*thorough*/) {
    try {
      return judge_limit(trial, at, variables);
    } catch (const NotLinear& error) {
      return Outcome::undecided(error.what());
    }
  };
  // A case costs as the cube of the size.
  const int count = static_cast<int>(std::clamp(2e4 / std::pow(variables.size() + 1, 3), 1.0, 1e3));
  Finding finding = trial.check(test, count, 0, count - 1);
  if (count >= 20) check_edges(finding, trial, test);
  note_fewer_cases(finding, trial, "equilibrium");
  const Test report = [&](const Case& at, bool /*thorough*/) {
    const Stationary stationary(trial.scheme(), system, at.values, variables);
    if (stationary.memory() == HUGE_VAL) return Outcome::excused("");
    report_variances(finding, trial, stationary, variables);
    if (trial.options().pictures) finding.picture = variance_picture(trial, stationary, variables);
    return Outcome{};
  };
  if (!trial.is_replay()) std::ignore = trial.attempt(report, nominal_case(system), false);
  return finding;
}

}  // namespace

const Property equilibrium_property{
    .name = "equilibrium",
    .statement =
        "the step has a stationary distribution, which tends to the system's as $h$ goes to 0",
    .check = check_equilibrium,
    .is_declared = [](const Scheme&, const System&) { return false; },
    .why_not = needs_noise};

}  // namespace clausius::detail
