#include "clausius/properties/detail/order/drawn_step.hpp"

#include <numeric>

#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {
namespace {

// A series whose last two terms are under a quarter of its sum has a tail of less than that sum,
// if it falls geometrically. Errors are allowed four times what that gives.
constexpr double settled_share = 0.25;
constexpr double accounting_slack = 8;
// The terms beyond the leading one that are read before an error counts as unexplained.
constexpr int further_terms = 4;
constexpr int flow_terms = 16;
// A step samples the forces where the flow integrates them, and so makes more of a sharp feature.
constexpr double sharpness_gain = 1000;
// Errors under so many roundings, or times the tolerance, are not looked into.
constexpr double least_roundings = 1e4;
constexpr double least_floors = 100;
// An error of this share of the scales may have stopped growing as its leading term does.
constexpr double saturated_error = 0.05;

using Sizes = std::vector<double>;

double sum_from(const Sizes& sizes, std::size_t first) {
  return std::accumulate(sizes.begin() + static_cast<std::ptrdiff_t>(first), sizes.end(), 0.0);
}

double size_of(const Probe& probe, const Vector<double>& change) {
  return change.cwiseQuotient(probe.trial.system().scales()).cwiseAbs().maxCoeff();
}

// The local error in units of the scales, less what rounding and floors explain.
double excess_error(const Probe& probe) {
  const Trial& trial = probe.trial;
  const double rounding = trial.precision() ? trial.precision()->noise : 0;
  const double unit = least_roundings * std::max(rounding, epsilon<double>) +
                      least_floors * trial.options().tolerance;
  return size_of(probe, probe.y - probe.model.exact_flow(probe.x, probe.h)) -
         unit * size_of(probe, probe.sizes());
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

// How far the flow is from its own series, within the reach of a step's stages. It is far past a
// kink, or where the forces change abruptly, and then no expansion tells what a step should do.
double roughness(const Probe& probe, const Vector<Jet>& series) {
  double largest = 0;
  for (const int t : {-1, 1, 2}) {
    const Vector<double> sum =
        series.unaryExpr([t](const Jet& x) { return to_double(x.series().at(t).value); });
    largest = std::max(largest, size_of(probe, probe.model.exact_flow(probe.x, t * probe.h) - sum));
  }
  return largest;
}

// What a Taylor method of this order would err by, at most.
double taylor_error(const Probe& probe, const Vector<Jet>& series, int order) {
  double total = 0;
  for (int k = order + 1; k < flow_terms; ++k) {
    total += size_of(
        probe, series.unaryExpr([k](const Jet& x) { return to_double(x.series()[k].value); }));
  }
  return total;
}

Outcome judge_error(const Probe& probe, const Case& at, int order) {
  const Trial& trial = probe.trial;
  const double error = excess_error(probe);
  if (!(error > 0)) return {};
  Account account;
  for (const int through : {order + 1, order + 1 + further_terms}) {
    account = account_for(trial, at, through);
    if (error <= accounting_slack * sum_from(account.terms, 0)) return {};
  }
  const double sum = sum_from(account.terms, 0);
  if (sum_from(account.terms, account.terms.size() - 2) > settled_share * sum) return {};
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> flow =
      model.exact_flow(model.initial_state(), Jet::expansion(at.h, flow_terms));
  if (error <= sharpness_gain * roughness(probe, flow)) return {};

  if (error <= accounting_slack * (sum + account.noise)) {
    return Outcome::undecided("the program's noise hides the expansion of its error");
  }
  const std::string why = "the step errs by " + to_string(error, 2) +
                          " of the scales, where its expansion about h = 0 accounts for " +
                          to_string(sum, 2) + "; does it branch on h, or cap something?";
  const double excusable = sum + taylor_error(probe, flow, order);
  return error <= accounting_slack * excusable ? Outcome::suspect(why)
                                               : Outcome::violation(why, error);
}

}  // namespace

Outcome judge_drawn_step(const Trial& trial, const Case& at, int order) {
  const Probe probe(trial, at, Friction::on);
  try {
    return judge_error(probe, at, order);
  } catch (const NoConvergence&) {  // the flow ends within the step's reach
    return {};
  }
}

Outcome unless_refuted(const Trial& trial, const Case& at, const Outcome& fitted) {
  if (!trial.precision() || !fitted.power) return fitted;
  const auto errs_less_at = [&](const Quad& h) {
    const Outcome direct = judge(
        trial.system(), trial.local_error({h, at.values}, trial.step_size(h), Friction::on), 0);
    const double term = fitted.extent * std::pow(magnitude(h / at.h), *fitted.power);
    return direct.extent < saturated_error &&
           term > accounting_slack * (direct.extent + direct.noise);
  };
  // A wrong rate shows at every step size. An error of higher order shrinks with sub-steps.
  const Interval& steps = trial.system().original().steps;
  if (!errs_less_at(std::min(at.h, steps.low)) &&
      !(fitted.power == 1 && errs_less_at(steps.high))) {
    return fitted;
  }
  return Outcome::undecided(
      "the program errs less within its range of steps than its expansion about h = 0 says; does "
      "an iteration stop early?");
}

}  // namespace clausius::detail
