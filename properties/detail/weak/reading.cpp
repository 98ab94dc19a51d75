#include "clausius/properties/detail/weak/reading.hpp"

#include <span>

namespace clausius::detail {
namespace {

// Where no term is due, its noise is held against this share of the moment's largest one.
constexpr double share_of_absent_term = 1e-4;

// What a fit cuts off repeats, and has one sign at all the nodes of a rule. So it adds up, where
// noise is taken not to.
bool exceeds_bias(const Residuals& errors, int power) {
  constexpr double most_bias = 16;
  return std::ranges::any_of(errors, [&](const Residual& error) {
    const Term term = error.value.series()[power];
    return magnitude(term.value) > most_bias * term.noise;
  });
}

// The errors of the cumulants along each variable, and along two mixtures of them all.
class MomentErrors {
 public:
  MomentErrors(const Trial& trial, const Case& at, int order, const Quad& step)
      : trial_(trial),
        at_(at),
        step_(step),
        depth_(std::max(order, 2)),
        moments_(trial, at, depth_, step) {
    const System& system = trial.system();
    for (int i = 0; i < system.dimension(); ++i)
      covectors_.emplace_back(Vector<Jet>::Unit(system.dimension(), i) / Jet(system.scales()[i]));
    for (int k = 1; k <= 2 && system.dimension() > 1; ++k)
      covectors_.push_back(moments_.mixture(k));
    errors_ = errors_of(moments_, &due_);
  }

  Increments& increments() { return moments_.increments(); }

  // A step may lose more digits than its noise suggests. So a small defect is measured again, on
  // other step sizes, and what does not repeat counts as noise.
  Outcome judge(int through) {
    constexpr double plainly_real = 1e4;
    constexpr int repeats = 4;
    const Quad longest = std::min(step_, trial_.system().description().steps.high);
    const Residuals as_fitted = errors_;
    for (int k = 1;; ++k) {
      Outcome outcome = trial_.judge(errors_, through);
      const bool is_small = outcome.violated() && outcome.extent <= plainly_real * outcome.noise;
      if (!is_small || !trial_.precision()) return outcome;
      if (k > repeats) {
        return exceeds_bias(as_fitted, outcome.power.value_or(0))
                   ? outcome
                   : Outcome::undecided("a moment errs by little more than the program's rounding");
      }
      measure_noise_against(longest * (32 - k) / 32);
    }
  }

  // The largest noise through h^order, over the term that is due: of the means together, since any
  // one may pass through zero, and of each variance.
  [[nodiscard]] double resolution(int order) const {
    const std::size_t stride = depth_ + 1;
    std::vector<std::size_t> means;
    double coarsest = 0;
    for (std::size_t k = 0; k < covectors_.size(); ++k) {
      if (std::cmp_less(k, trial_.system().dimension())) means.push_back(k * stride);
      coarsest = std::max(coarsest, resolution_of({k * stride + 1}, order));
    }
    return std::max({coarsest, resolution_of(means, order), reversible_resolution(means, order)});
  }

 private:
  void measure_noise_against(const Quad& step) {
    constexpr double safety = 8;
    StepMoments again(trial_, at_, depth_, step);
    const double stretch = std::sqrt(magnitude(step_ / step));
    for (std::size_t i = 0; const Residual& other : errors_of(again)) {
      const Series& series = errors_[i].value.series();
      Series::Terms terms = series.terms();
      for (int power = series.valuation(); Term & term : terms) {
        const Quad repeated = other.value.series()[power].value * std::pow(stretch, power);
        term.noise = std::max(term.noise, safety * magnitude(repeated - term.value));
        ++power;
      }
      errors_[i++].value = Jet(Series(series.valuation(), terms, series.known()));
    }
  }

  [[nodiscard]] double resolution_of(const std::vector<std::size_t>& places, int order) const {
    std::vector<double> due(depth_ + 1);
    std::vector<double> noise(depth_ + 1);
    for (const std::size_t i : places) {
      for (int k = 1; k <= depth_; ++k) {
        const Term term = due_[i].series()[2 * k];
        if (!term.is_noise()) due[k] = std::max(due[k], magnitude(term.value));
        noise[k] = std::max(noise[k], errors_[i].value.series()[2 * k].noise);
      }
    }
    const double least = share_of_absent_term * std::max(due[1], due[2]);
    double coarsest = 0;
    for (int k = 1; k <= order && least > 0; ++k)
      coarsest = std::max(coarsest, noise[k] / (due[k] > 0 ? due[k] : least));
    return coarsest;
  }

  // Strong friction dwarfs the terms h^k J^(k-1) R / k! that the means have from the reversible
  // field R alone, and those must show too.
  [[nodiscard]] double reversible_resolution(const std::vector<std::size_t>& means,
                                             int order) const {
    const Model<Jet> model = trial_.model(at_);
    const Sparse jacobian = model.matrix(Quantity::jacobian, model.initial_state(), {0, 1});
    Vector<Jet> term = model.reversible(model.initial_state()) * Jet(step_);
    double coarsest = 0;
    for (int k = 1; k <= order; term = product(jacobian, term) * Jet(step_ / ++k)) {
      const double due =
          converted<double>(term).cwiseQuotient(trial_.system().scales()).cwiseAbs().maxCoeff();
      for (const std::size_t i : means) {
        const Term error = errors_[i].value.series()[2 * k];
        if (due > 0)
          coarsest = std::max(
              {coarsest, error.noise / due, trial_.options().tolerance * error.size / due});
      }
    }
    return coarsest;
  }

  Residuals errors_of(StepMoments& moments, std::vector<Jet>* due = nullptr) const {
    Residuals errors;
    for (const Vector<Jet>& u : covectors_) {
      const Cumulants exact = moments.exact(u);
      for (int r = 0; const Jet& found : moments.of_step(u))
        errors.push_back({found - exact[r++], "the error of a moment"});
      if (due != nullptr) due->insert(due->end(), exact.begin(), exact.end());
    }
    return errors;
  }

  const Trial& trial_;
  const Case& at_;
  Quad step_;
  int depth_;
  StepMoments moments_;
  std::vector<Vector<Jet>> covectors_;
  Residuals errors_;
  std::vector<Jet> due_;
};

}  // namespace

WeakReading read_moments(const Trial& trial, const Case& at, int order, bool thorough) try {
  const std::optional<Quad> step = step_within_branch(trial, at);
  if (!step) return {Outcome::excused("it starts on a kink"), order};
  MomentErrors errors(trial, at, order, *step);
  if (const Outcome first = errors.judge(1); first.status == Outcome::Status::undecided)
    return {first};

  const int draws = trial.system().description().draws;
  const Draw own =
      collected(std::span(at.values).last(draws), [](const Quad& x) -> Quad { return x / 3; });
  const int regular = errors.increments().polynomial_through(thorough ? generic_draws(draws) : own);
  const int wanted = 2 * order + 1;
  Outcome outcome = errors.judge(std::min(wanted, regular));
  if (outcome.violated()) {
    const int power = outcome.power.value_or(0);
    outcome.defect *= std::pow(magnitude(at.h / *step), power / 2.0);
    return {outcome, weak_order_before(power)};
  }
  if (!outcome.satisfied()) return {outcome};
  if (regular < wanted) {
    return {Outcome::undecided(
                "the terms of the step are not the usual polynomials in its draws, so "
                "no rule is exact; does it clip or round them, make other random numbers of "
                "them, or reject steps?"),
            weak_order_before(regular + 1)};
  }
  outcome.resolution = errors.resolution(order);
  return {outcome, order};
} catch (const Declined&) {  // however short the step
  return {
      Outcome::undecided("the program gives no finite step for some draws, of up to 7 in size")};
}

}  // namespace clausius::detail
