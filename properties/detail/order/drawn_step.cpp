// An expansion speaks of short steps, and of one branch. These hold it against the step itself.
#include "clausius/properties/detail/order/witnesses.hpp"

#include <numeric>

#include "clausius/properties/detail/order/crossing.hpp"
#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {
namespace {

// An analytic step errs by no more than the sum of its terms, and sub-steps err by less. Those that
// are not read may add as much again.
constexpr double accounting_slack = 2;
// An error this many times what is due is no matter of judgement.
constexpr double gross_excess = 8;
// The terms beyond the leading one that are read. If the last two have this share, they still grow.
constexpr int further_terms = 4;
constexpr double growing_share = 0.6;
constexpr int flow_terms = 16;
// At so many points, a kink that causes an error has an eighth difference above 0.07 of it, and a
// smooth curve next to none.
constexpr int curve_points = 33;
constexpr double smooth_share = 1e-3;
// An error of this share of the scales may have stopped growing as its leading term does.
constexpr double saturated_error = 0.05;

using Sizes = std::vector<double>;

double sum_from(const Sizes& sizes, std::size_t first) {
  return std::accumulate(sizes.begin() + static_cast<std::ptrdiff_t>(first), sizes.end(), 0.0);
}

struct Account {
  Sizes terms;  // of the local error at the case's h, by power
  double noise = 0;
};

Account account_for(const Trial& trial, const Case& at, int through) {
  const Quad scale = trial.expansion_scale(at.h);
  Account account{Sizes(through + 1)};
  for (const Residual& error :
       trial.local_error(at, Jet::expansion(scale, through + 1), Friction::on)) {
    for (int k = 0; k <= through; ++k) {
      const Term term = error.value.series()[k];
      const double unit = std::pow(magnitude(at.h / scale), k) / error.unit;
      account.noise = std::max(account.noise, term.noise * unit);
      if (term.is_noise()) continue;
      account.terms[k] = std::max(account.terms[k], magnitude(term.value) * unit);
    }
  }
  return account;
}

// The largest eighth difference of a curve on [0, 1].
double roughness(const Probe& probe, const std::function<Vector<double>(double)>& curve) {
  std::vector<Vector<double>> points(curve_points);
  for (int k = 0; k < curve_points; ++k) points[k] = curve(k / (curve_points - 1.0));
  return std::ranges::max(eighth_differences(std::move(points), probe.trial.system().scales()));
}

double roughness_of_step(const Probe& probe) {
  return roughness(probe, [&](double s) { return probe.step(probe.x, 1 - s * (1 - 0x1p-10)); });
}

// Of what the field does in a step, along the flow and as far to each side as stages reach.
double roughness_of_system(const Probe& probe, const Path& path) {
  return roughness(probe, [&](double s) -> Vector<double> {
    return probe.h * probe.model.field(path.state_at((2 * s - 0.5) * probe.h));
  });
}

// What a Taylor method of this order would err by, at most.
double taylor_error(const Probe& probe, const Case& at, int order) {
  const Model<Jet> model = probe.trial.model(at);
  const Vector<Jet> series =
      model.exact_flow(model.initial_state(), Jet::expansion(at.h, flow_terms));
  double total = 0;
  for (int k = order + 1; k < flow_terms; ++k) {
    total += probe.size_of(
        series.unaryExpr([k](const Jet& x) { return to_double(x.series()[k].value); }));
  }
  return total;
}

Outcome judge_error(const Probe& probe, const Case& at, int order) {
  const Trial& trial = probe.trial;
  const Path path(trial.system(), at.values, probe.h);
  if (!path.is_whole()) throw NoConvergence("the flow ends");
  const double error = probe.visible_error(probe.y, path.points().back().x);
  if (!(error > 0)) return {};
  if (Outcome crossing = judge_crossing(probe, path); crossing.violated()) return crossing;
  const auto excused = [&](const char* why) {
    const Outcome stretch = judge_worst_stretch(probe, path);
    return stretch.violated() ? stretch : Outcome::excused(why);
  };
  if (trial.is_at_kink(at.values)) return excused("it starts on a kink");
  Account account;
  for (const int through : {order + 1, order + 1 + further_terms}) {
    account = account_for(trial, at, through);
    if (error <= accounting_slack * sum_from(account.terms, 0)) return {};
  }
  // A step that is smooth in h is on the branch of its expansion, however slowly that converges.
  if (roughness_of_step(probe) <= smooth_share * error) return {};
  const double sum = sum_from(account.terms, 0);
  if (sum_from(account.terms, account.terms.size() - 2) > growing_share * sum ||
      roughness_of_system(probe, path) > smooth_share * std::min(error, saturated_error)) {
    return excused("the system changes too abruptly within the step");
  }
  if (error <= accounting_slack * (sum + account.noise)) {
    return Outcome::undecided("the program's noise hides the expansion of its error");
  }
  const Message why = "the step errs by " + formula(to_string(error, 2)) +
                      marked(" of the scales, where its expansion about $h = 0$ accounts for ") +
                      formula(to_string(sum, 2)) +
                      marked("; does it branch on $h$, or cap something?");
  const double excusable = sum + taylor_error(probe, at, order);
  return error <= gross_excess * excusable ? Outcome::suspect(why) : Outcome::violation(why, error);
}

}  // namespace

Outcome judge_drawn_step(const Trial& trial, const Case& at, int order) {
  const Probe probe(trial, at, Friction::on);
  try {
    return judge_error(probe, at, order);
  } catch (const Unmeasurable& error) {  // the point is no case, so this is no counterexample
    return Outcome::undecided(error.what());
  } catch (const NoConvergence&) {  // the flow ends within the step's reach
    return Outcome::excused("the exact flow ends within the step's reach");
  }
}

Outcome unless_refuted(const Trial& trial, const Case& at, const Outcome& fitted) {
  if (!trial.precision() || !fitted.power) return fitted;
  const auto term_at = [&](const Quad& h) {
    return fitted.extent * std::pow(magnitude(h / at.h), *fitted.power);
  };
  const auto errs_less_at = [&](const Quad& h) {
    const Outcome direct = judge(
        trial.system(), trial.local_error({h, at.values}, trial.step_size(h), Friction::on), 0);
    return direct.extent < saturated_error &&
           term_at(h) > gross_excess * (direct.extent + direct.noise);
  };
  // A wrong rate shows at every step size. An error of higher order shrinks with sub-steps.
  const Interval& steps = trial.system().original().steps;
  const bool is_limited = !trial.conduct().limits.empty();
  const Quad longest = is_limited ? trial.system().description().steps.high : steps.high;
  // An iteration that stops within the tolerance has any order at the steps where it errs no more.
  constexpr double least_floors = 100;
  Quad telling = std::min(at.h, steps.low);
  while (2 * telling <= longest && term_at(telling) < least_floors * trial.options().tolerance)
    telling *= 2;
  if (!errs_less_at(std::min(at.h, steps.low)) && !errs_less_at(telling) &&
      !(fitted.power == 1 && errs_less_at(longest))) {
    return fitted;
  }
  return Outcome::undecided(
      "the program errs less within its range of steps than its expansion about h = 0 says; does "
      "an iteration stop early?");
}

}  // namespace clausius::detail
