#include "clausius/properties/detail/modified_energy/inference.hpp"

#include "clausius/scalar/elimination.hpp"
#include "clausius/stepping/quadrature.hpp"

namespace clausius::detail {
namespace {

class Leaf {
 public:
  Leaf(const Trial& trial, const Case& at, const Jet& h, int order)
      : trial_(trial),
        others_(trial.system().unpaired()),
        h_(h),
        top_(order + 1),
        off_(trial.model(at, 0)),
        slight_(trial.model(at, Jet().seeded(0))),
        on_(trial.model(at)),
        base_(on_.initial_state()) {}

  InferredBalance infer(Balance balance) {
    for (int k = 0; k < unknowns() + 2; ++k) add_point(k, balance);
    const std::vector<int> pivots = eliminate(rows_, unknowns(), trial_.options().tolerance);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Term& rest = rows_[i].back();
      if (i >= pivots.size()) {
        result_.residuals.push_back(
            {.value = Jet(Series(top_, {rest}, top_ + 1)),
             .what = "no modified energy suits all states with these parameters and this bath: "
                     "somewhere among them, E~(y) - E~(x)",
             .span = stake_});
      } else if (!coupled_ && !rest.vanishes(trial_.options().tolerance)) {
        result_.rescaling.emplace_back(others_[pivots[i]],
                                       -to_double(rest.value / rows_[i][pivots[i]].value));
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] int unknowns() const { return static_cast<int>(others_.size()); }

  // The case itself, then points a third of the way to fixed, unremarkable ones.
  [[nodiscard]] Vector<Jet> point(int k) const {
    if (k == 0) return base_;
    Case at{0, on_.values()};
    const std::vector<Quad> target = trial_.system().sample(k);
    for (const auto& [q, p] : on_.pairs()) {
      for (const int i : {q, p}) at.values[i] += (target[i] - at.values[i]) / 3;
    }
    return trial_.model(at).initial_state();
  }

  // grad E_r in the pairs, from the local error: (dE/dp, -dE/dq) = (error in q, error in p).
  [[nodiscard]] Vector<Jet> gradient_in_leaf(const Vector<Jet>& error) const {
    Vector<Jet> gradient(error.size());
    for (const auto& [q, p] : on_.pairs()) {
      gradient[p] = error[q].coefficient(top_);
      gradient[q] = -error[p].coefficient(top_);
    }
    return gradient;
  }

  // dE_r/du at x, less its value at the base point.
  Vector<Jet> gradient_across(const Vector<Jet>& x) {
    const Vector<Jet> line = x - base_;
    const auto integrand = [&](const Jet& s) {
      const Vector<Jet> z = seeded(base_ + s * line, others_);
      const Vector<Jet> error = trial_.step(off_, z, h_) - off_.exact_flow(z, h_);
      return gradient_of(gradient_in_leaf(error).cwiseProduct(line).sum(), unknowns());
    };
    // In a bath at fixed temperature the step does not depend on u at all.
    const auto is_exactly_zero = [](const Jet& slope) { return is_zero(slope); };
    if (Vector<Jet> one = integrand(0.375); std::ranges::all_of(one, is_exactly_zero)) return one;
    Vector<Jet> mean = mean_over_unit_interval<Jet>(integrand, trial_.system().scales()(others_));
    for (const Jet& slope : mean) {
      coupled_ = coupled_ || !slope.series()[0].vanishes(trial_.options().tolerance);
    }
    return mean;
  }

  // The step's own x', which is the system's only if the step is consistent.
  [[nodiscard]] Vector<Jet> velocity_in(const Vector<Jet>& y) const {
    return y.unaryExpr(
        [&](const Jet& component) { return component.coefficient(1) / h_.coefficient(1); });
  }

  // known + (grad E_r + grad c) . velocity = 0.
  void add_row(const Jet& known, const Vector<Jet>& gradient, const Vector<Jet>& velocity,
               const char* what) {
    result_.residuals.push_back({.value = terms_below(known, top_), .what = what, .span = 0});
    stake_ = std::max(stake_, work_of(gradient, velocity));
    std::vector<Term>& row = rows_.emplace_back();
    for (const int u : others_) row.push_back(velocity[u].series()[0]);
    row.push_back((known.coefficient(top_) + gradient.cwiseProduct(velocity).sum()).series()[0]);
  }

  void add_point(int k, Balance balance) {
    const Vector<Jet> x = point(k);
    const Vector<Jet> y = trial_.step(slight_, x, h_);
    const Vector<Jet> error = without_slopes(y) - off_.exact_flow(x, h_);
    const Vector<double>& scales = trial_.system().scales();
    const double work = work_of(on_.energy_gradient(x), scales);
    for (int i = 0; i < x.size(); ++i) {  // L grad E_r has no lower terms, and none in u
      const bool paired = std::ranges::count(others_, i) == 0;
      result_.residuals.push_back({paired ? terms_below(error[i], top_) : error[i],
                                   "no modified energy explains the local error, which",
                                   {i, -1, -1},
                                   scales[i] / work,
                                   0});
    }
    Vector<Jet> gradient = gradient_in_leaf(error);
    // A caller that looks for lower terms gives a shorter series, and is spared the integral.
    if (k > 0 && unknowns() > 0 && all_finite(gradient)) gradient(others_) = gradient_across(x);

    add_row(on_.energy(y).slope(0), gradient, velocity_in(jacobian_of(y, 1)),
            "the part of E(y) - E(x) that is linear in the friction");
    if (balance == Balance::whole) {
      const Vector<Jet> damped = trial_.step(on_, x, h_);
      add_row(on_.energy(damped) - on_.energy(x), gradient, velocity_in(damped), "E(y) - E(x)");
    }
    if (balance == Balance::linear && trial_.scheme().declared_friction)
      add_degeneracy(x, gradient);
  }

  // A declared M~ must annihilate the inferred grad E~. Each row is scaled to an energy rate.
  void add_degeneracy(const Vector<Jet>& x, const Vector<Jet>& gradient) {
    const Matrix<Jet> declared = trial_.declared_friction(on_, x, h_);
    const Vector<Jet> known = h_ * Vector<Jet>(sparse_product(declared, on_.energy_gradient(x)));
    const Matrix<Jet> friction = on_.friction(x);
    const Vector<double>& scales = trial_.system().scales();
    const double entropy = work_of(on_.entropy_gradient(x), scales);
    for (int i = 0; i < x.size(); ++i) {
      const Jet unit = entropy / scales[i];
      add_row(known[i] * unit, gradient, friction.row(i).transpose() * unit, "M~ grad E");
    }
  }

  const Trial& trial_;
  const std::vector<int>& others_;
  const Jet& h_;
  int top_;
  Model<Jet> off_;
  Model<Jet> slight_;  // friction off, with the derivative by the friction scale
  Model<Jet> on_;
  Vector<Jet> base_;
  TermRows rows_;
  bool coupled_ = false;
  // What E_r contributes to a row. If the leading error is lost in noise, so is the verdict.
  double stake_ = std::numeric_limits<double>::min();
  InferredBalance result_;
};

}  // namespace

InferredBalance infer_balance(const Trial& trial, const Case& at, const Jet& h, int order,
                              Balance balance) {
  return Leaf(trial, at, h, order).infer(balance);
}

void note_temperature(Finding& finding, const Trial& trial, int order, Balance balance) {
  const Test note = [&](const Case& at, bool /*thorough*/) {
    const Model<double> model(trial.system(), at.values);
    const Vector<double> temperatures = model.energy_gradient(model.initial_state());
    const Jet h = Jet::expansion(trial.full_step(), order + 4);
    for (const auto& [u, slope] : infer_balance(trial, at, h, order, balance).rescaling) {
      const double c = slope / std::pow(magnitude(trial.full_step()), order + 1) / temperatures[u];
      finding.reason += finding.reason.empty() ? "only with a rescaled temperature: " : ", ";
      finding.reason += "dE/d" + trial.system().coordinates()[u].name + " times 1 " +
                        (c < 0 ? "- " : "+ ") + to_string(std::abs(c), 6) + " h^" +
                        std::to_string(order);
      if (!finding.temperature_correction) finding.temperature_correction = c;
    }
    return Outcome{};
  };
  std::ignore = trial.attempt(note, nominal_case(trial.system()), false);
  if (!finding.reason.empty()) {
    finding.reason += " at the nominal values";
    return;
  }
  std::ignore = trial.attempt(note, trial.cases().front(), false);  // the nominal may be special
  if (!finding.reason.empty())
    finding.reason += " at " + describe(trial.system(), trial.cases().front());
}

}  // namespace clausius::detail
