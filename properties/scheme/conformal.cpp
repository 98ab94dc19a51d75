// On (q, p), the Jacobian W scales the two-form: W' J W = c J, as matrices.
//
// Strong: c = exp(-gamma h). Weak: c is the same at every state, and is 1 with friction off.
#include "clausius/properties/detail/identities/identity.hpp"

namespace clausius::detail {
namespace {

class TwoForm {
 public:
  explicit TwoForm(const Trial& trial) : trial_(trial) {
    for (const auto& [q, p] : trial.system().pairs()) variables_.insert(variables_.end(), {q, p});
  }

  // W' J W. Advances x.
  Matrix<Jet> pulled_back(const Model<Jet>& model, Vector<Jet>& x, const Jet& h) const {
    const int size = static_cast<int>(variables_.size());
    const Vector<Jet> y = trial_.step(model, seeded(x, variables_), h);
    x = without_slopes(y);
    const Matrix<Jet> jacobian = jacobian_of(y(variables_), size);
    Matrix<Jet> turned(size, size);
    for (int i = 0; i < size; i += 2) {
      turned.row(i) = jacobian.row(i + 1);
      turned.row(i + 1) = -jacobian.row(i);
    }
    return sparse_product(jacobian.transpose(), turned);
  }

  void compare(Residuals& residuals, const Model<Jet>& model, const Jet& h, const Jet& factor,
               const char* what) const {
    Vector<Jet> x = model.initial_state();
    const Matrix<Jet> form = pulled_back(model, x, h);
    const Vector<double>& scales = trial_.system().scales();
    for (int i = 0; i < form.rows(); ++i) {
      for (int j = i + 1; j < form.rows(); ++j) {
        const int row = variables_[i];
        const int column = variables_[j];
        residuals.push_back({i % 2 == 0 && j == i + 1 ? form(i, j) - factor : form(i, j),
                             what,
                             {row, column, -1},
                             1 / (scales[row] * scales[column])});
      }
    }
  }

  [[nodiscard]] Residuals strong(const Case& at, const Jet& h) const {
    const Model<Jet> model = trial_.model(at);
    Residuals residuals;
    compare(residuals, model, h, exp(-model.damping() * h), "W^T J W - exp(-gamma h) J");
    return residuals;
  }

  [[nodiscard]] Residuals weak(const Case& at, const Jet& h) const {
    const Model<Jet> model = trial_.model(at);
    Vector<Jet> elsewhere = trial_.model({at.h, elsewhere_}).initial_state();
    Residuals residuals;
    compare(residuals, model, h, pulled_back(model, elsewhere, h)(0, 1),
            "W^T J W - c J, with c from another state,");
    compare(residuals, trial_.model(at, 0), h, 1, "with friction off, W^T J W - J");
    return residuals;
  }

  // How far W' J W is from its value at another state.
  [[nodiscard]] double gauge(const Probe& at) const {
    const auto form = [&](const Probe& where) -> Matrix<double> {
      const Matrix<double> jacobian = where.jacobian(variables_);
      Matrix<double> half = Matrix<double>::Zero(jacobian.cols(), jacobian.cols());
      for (const auto& [q, p] : where.model.pairs()) {
        half += jacobian.row(q).transpose().lazyProduct(jacobian.row(p));
      }
      return half - half.transpose();
    };
    Case other{at.h, at.model.values()};
    std::copy_n(elsewhere_.begin(), at.x.size(), other.values.begin());
    const Vector<double> scales = trial_.system().scales()(variables_);
    const Matrix<double> difference = form(at) - form(Probe(trial_, other, Friction::on));
    return (scales.asDiagonal() * difference * scales.asDiagonal()).norm() /
           (scales[0] * scales[1]);
  }

  // -log(c) / t over the first `steps` steps of the nominal case.
  [[nodiscard]] std::vector<std::array<double, 2>> mean_decay(int steps) const {
    std::vector<std::array<double, 2>> curve;
    const Test run = [&](const Case& at, bool /*thorough*/) {
      const Model<Jet> model = trial_.model(at);
      Vector<Jet> x = model.initial_state();
      Quad logarithm = 0;
      for (int n = 1; n <= steps; ++n) {
        logarithm -= log(pulled_back(model, x, trial_.step_size(at.h))(0, 1).constant());
        if (!isfinite(logarithm)) break;
        curve.push_back({to_double(n * at.h), to_double(logarithm / (n * at.h))});
      }
      return Outcome{};
    };
    std::ignore = trial_.attempt(run, nominal_case(trial_.system()), false);
    return curve;
  }

 private:
  const Trial& trial_;
  std::vector<int> variables_;  // q1, p1, q2, p2, ...
  std::vector<Quad> elsewhere_ = trial_.system().sample(0);
};

Finding check_conformal(Trial& trial) {
  if (!trial.system().damped()) return not_applicable("the system declares no damping rate");
  const TwoForm form(trial);
  const Identity strong = std::bind_front(&TwoForm::strong, &form);
  const Gauge gauge{std::bind_front(&TwoForm::gauge, &form), true};
  Finding finding;
  // Most schemes that are not strong show it at once, and no counterexample is wanted for that.
  const Test glance = [&](const Case& at, bool /*thorough*/) {
    return trial.judge(strong(at, trial.step_size(at.h)));
  };
  const bool may_be_strong = trial.attempt(glance, trial.cases().front(), false).relative < 1e-6;
  if (may_be_strong) finding = check_identity(trial, strong, Friction::on, gauge);
  finding.sense = "strong";
  if (!may_be_strong || finding.verdict == Verdict::fails) {
    finding = check_identity(trial, std::bind_front(&TwoForm::weak, &form), Friction::on, gauge);
    finding.sense = "weak";
  }
  if (finding.verdict != Verdict::holds) finding.sense.clear();

  auto decay = form.mean_decay(trial.options().pictures ? 80 : 1);
  if (decay.empty()) return finding;
  finding.decay_rate = decay.front()[1];
  const double gamma = Model<double>(trial.system()).damping();
  if (trial.options().pictures && gamma != 0) {
    for (auto& [time, rate] : decay) rate /= gamma;
    finding.picture = {
        "The mean decay rate of the two-form along a run from the nominal values. "
        "It is constant if the property holds, and 1 in the strong sense.",
        "time", "decay rate / gamma", false, std::move(decay)};
  }
  return finding;
}

}  // namespace

const Property conformal_property{"conformal",
                                  "the two-form decays by a constant factor: W^T J W = c J",
                                  check_conformal,
                                  "",
                                  {&no_motion}};

}  // namespace clausius::detail
