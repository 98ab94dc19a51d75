#include "clausius/properties/detail/modified_energy/inference.hpp"

#include "clausius/properties/detail/modified_energy/leaf.hpp"

namespace clausius::detail {
namespace {

class BalanceOnLeaf {
 public:
  BalanceOnLeaf(const Trial& trial, const Case& at, const Jet& h, int order)
      : trial_(trial),
        h_(h),
        top_(order + 1),
        leaf_(trial, at, h, top_),
        slight_(trial.model(at, Jet::first_order())),
        on_(trial.model(at)) {}

  InferredBalance infer(Balance balance) {
    for (int k = 0; k < unknowns() + 2; ++k) add_point(k, balance);
    const std::vector<int> pivots = eliminate(rows_, unknowns(), trial_.options().tolerance);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Term& rest = rows_[i].back();
      if (i >= pivots.size()) {
        result_.residuals.push_back(
            {.value = Jet(Series(top_, {rest}, top_ + 1)),
             .what = "no modified energy suits all states with these parameters and this bath: "
                     "somewhere among them, $E~(y) - E~(x)$",
             .span = stake_});
      } else if (!coupled_ && !on_.pairs().empty() && !rest.vanishes(trial_.options().tolerance)) {
        result_.rescaling.emplace_back(leaf_.across()[pivots[i]],
                                       -to_double(rest.value / rows_[i][pivots[i]].value));
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] int unknowns() const { return static_cast<int>(leaf_.across().size()); }

  // The step's own x', which is the system's only if the step is consistent.
  [[nodiscard]] Vector<Jet> velocity_in(const Vector<Jet>& y) const {
    return y.unaryExpr(
        [&](const Jet& component) { return component.coefficient(1) / h_.coefficient(1); });
  }

  // known + grad E_r . velocity = 0.
  void add_row(const Jet& known, const Leaf::Gradient& gradient, const Vector<Jet>& velocity,
               const char* what) {
    result_.residuals.push_back({.value = terms_below(known, top_), .what = what, .span = 0});
    stake_ = std::max(stake_, work_of(gradient.known, velocity));
    TermRow& row = rows_.emplace_back();
    for (int j = 0; j < unknowns(); ++j)
      row.push_back(gradient.slopes.col(j).dot(velocity).series()[0]);
    row.push_back((known.coefficient(top_) + gradient.known.dot(velocity)).series()[0]);
  }

  void add_point(int k, Balance balance) {
    const Leaf::Point point = leaf_.point(k);
    const Vector<Jet>& x = point.x;
    const Vector<Jet> y = trial_.step(slight_, x, h_);
    const Vector<Jet> error = without_slopes(y) - leaf_.frictionless().exact_flow(x, h_);
    const Leaf::Gradient gradient = leaf_.gradient_at(point, error);
    coupled_ = coupled_ || gradient.coupled;

    // L grad E_r has no lower terms, and none across the leaf.
    constexpr const char* unexplained = "no modified energy explains the local error, which";
    const Vector<double>& scales = trial_.system().scales();
    const double work = work_of(on_.energy_gradient(x), scales);
    for (int i = 0; i < x.size(); ++i) {
      result_.residuals.push_back(
          {terms_below(error[i], top_), unexplained, {i, -1, -1}, scales[i] / work, 0});
    }
    for (const Term& rest : gradient.unexplained) {
      result_.residuals.push_back(
          {Jet(Series(top_, {rest}, top_ + 1)), unexplained, {-1, -1, -1}, 1 / work, 0});
    }

    add_row(on_.energy(y).slope(0), gradient, velocity_in(slopes_along(y, 0)),
            "the part of $E(y) - E(x)$ that is linear in the friction");
    if (balance == Balance::whole) {
      const Vector<Jet> damped = trial_.step(on_, x, h_);
      add_row(on_.energy(damped) - on_.energy(x), gradient, velocity_in(damped), "$E(y) - E(x)$");
    }
    if (balance == Balance::linear && trial_.scheme().declared_friction)
      add_degeneracy(x, gradient);
  }

  // A declared M~ must annihilate the inferred grad E~. Each row is scaled to an energy rate.
  void add_degeneracy(const Vector<Jet>& x, const Leaf::Gradient& gradient) {
    const Sparse declared = trial_.declared_friction(on_, x, h_);
    const Vector<Jet> known = h_ * product(declared, on_.energy_gradient(x));
    const Matrix<Jet> friction = on_.friction(x);
    const Vector<double>& scales = trial_.system().scales();
    const double entropy = work_of(on_.entropy_gradient(x), scales);
    for (int i = 0; i < x.size(); ++i) {
      const Jet unit = entropy / scales[i];
      add_row(known[i] * unit, gradient, friction.row(i).transpose() * unit, "$M~ grad E$");
    }
  }

  const Trial& trial_;
  const Jet& h_;
  int top_;
  Leaf leaf_;
  Model<Jet> slight_;  // friction off, with the derivative by the friction scale
  Model<Jet> on_;
  TermRows rows_;
  bool coupled_ = false;
  // What E_r contributes to a row. If the leading error is lost in noise, so is the verdict.
  double stake_ = std::numeric_limits<double>::min();
  InferredBalance result_;
};

}  // namespace

InferredBalance infer_balance(const Trial& trial, const Case& at, const Jet& h, int order,
                              Balance balance) {
  return BalanceOnLeaf(trial, at, h, order).infer(balance);
}

void note_temperature(Finding& finding, const Trial& trial, int order, Balance balance) {
  const Test note = [&](const Case& at, bool /*thorough*/) {
    const Model<double> model(trial.system(), at.values);
    const Vector<double> temperatures = model.energy_gradient(model.initial_state());
    const Jet h = Jet::expansion(trial.full_step(), order + 4);
    for (const auto& [u, slope] : infer_balance(trial, at, h, order, balance).rescaling) {
      const double c = slope / std::pow(magnitude(trial.full_step()), order + 1) / temperatures[u];
      finding.reason += finding.reason.empty() ? "only with a rescaled temperature: " : ", ";
      finding.reason += "dE/d" + trial.system().coordinates()[u].name + " times " +
                        formula((c < 0 ? "1 - " : "1 + ") + to_string(std::abs(c), 6) + " h^" +
                                std::to_string(order));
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
