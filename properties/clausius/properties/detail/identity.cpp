#include "clausius/properties/detail/identity.hpp"

namespace clausius::detail {
namespace {

constexpr int far_power = 27;
// How much larger than a floor's terms their sum at a finite h may be.
constexpr double amplification = 100;

class IdentityTest {
 public:
  IdentityTest(const Trial& trial, const Identity& identity, int through)
      : trial_(trial), identity_(identity), through_(through) {}

  void explain(double floor) { explained_ = std::max(explained_, floor); }

  Outcome operator()(const Case& at, bool thorough) const {
    const double tolerance = trial_.options().tolerance;
    Outcome direct = trial_.judge(identity_(at, trial_.step_size(at.h)));
    const double relative = std::max(direct.relative, direct.floor);
    if (direct.status == Outcome::Status::undecided || relative > amplification * tolerance) {
      return direct;
    }
    Outcome expanded;
    const auto unexplained = [&] {
      return expanded.satisfied() &&
             relative > amplification * std::max(explained_, expanded.floor);
    };
    if (thorough) expanded += trial_.leading_term(identity_, at, trial_.full_step(), through_);
    if (unexplained()) {
      expanded +=
          trial_.leading_term(identity_, at, at.h, trial_.precision() ? through_ : far_power);
    }
    if (direct.violated() && unexplained()) return direct;
    if (direct.violated() && expanded.violated()) return direct;
    expanded.floor = std::max(expanded.floor, relative);
    expanded.resolution = direct.resolution;
    return expanded;
  }

 private:
  const Trial& trial_;
  const Identity& identity_;
  int through_;
  double explained_ = 0;
};

}  // namespace

Finding check_identity(Trial& trial, const Identity& identity, Friction friction) {
  // A defect may begin well beyond the order, as in pseudo-symplectic methods.
  const LocalOrder& order = trial.local_order(friction);
  const bool high_order = !trial.precision() && order.trouble.empty() && order.value >= 7;
  const int through =
      !high_order ? 13 : std::max(order.is_bound ? 17 : 2 * order.value + 1, order.value + 4);
  IdentityTest test(trial, identity, through);

  Finding finding =
      trial.check(std::ref(test), std::min(trial.options().cases, Trial::thorough_cases));
  if (finding.verdict != Verdict::fails) {
    const Finding first = finding;
    test.explain(first.floor.value_or(0));
    finding = trial.check([&](const Case& at, bool /*thorough*/) { return test(at, false); });
    if (finding.verdict == Verdict::holds && first.verdict != Verdict::holds) finding = first;
    if (finding.verdict == Verdict::holds) finding.floor = std::max(finding.floor, first.floor);
  }
  trial.heed_noise(finding, friction);
  if (finding.counterexample && !std::isnan(finding.counterexample->defect)) {
    const Case& at = finding.counterexample->at;
    finding.defect_order =
        defect_order(trial, identity, at, trial.precision() ? through : far_power);
    if (trial.options().pictures) finding.picture = defect_picture(trial, identity, at);
  }
  return finding;
}

Finding check_law(Trial& trial,
                  const std::function<Residuals(const Model<Jet>&, const Vector<Jet>&)>& law) {
  return trial.check([&](const Case& at, bool /*thorough*/) {
    const Model<Jet> model = trial.model(at);
    return trial.judge(law(model, model.initial_state()));
  });
}

std::optional<int> defect_order(const Trial& trial, const Identity& identity, const Case& failing,
                                int through) {
  std::optional<int> lowest;
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return trial.leading_term(identity, at, at.h, lowest ? std::max(*lowest - 1, 1) : through);
  };
  const auto read = [&](const Case& at) {
    if (const auto power = trial.attempt(test, at, true).power) lowest = power;
  };
  read(failing);
  for (int i = 0; i < std::min(trial.options().cases, Trial::thorough_cases); ++i) {
    read({trial.full_step(), trial.cases()[i].values});
  }
  return lowest;
}

Picture defect_picture(const Trial& trial, const Identity& identity, const Case& at) {
  Picture picture{"The defect of one step, at the values of each counterexample.", "step size h",
                  "defect", true};
  const Test test = [&](const Case& shorter, bool /*thorough*/) {
    return judge(trial.system(), identity(shorter, trial.step_size(shorter.h)), 0);
  };
  for (int k = 0; k < 10; ++k) {
    const Quad h = trial.full_step() * std::pow(0.625, k);
    const Outcome outcome = trial.attempt(test, {h, at.values}, false);
    if (outcome.defect > 0) picture.points.push_back({magnitude(h), outcome.defect});
  }
  return picture;
}

}  // namespace clausius::detail
