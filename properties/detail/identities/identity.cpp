#include "clausius/properties/detail/identities/identity.hpp"

#include "clausius/model/samples.hpp"
#include "clausius/properties/detail/identities/doubts.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// How far a case is expanded whose defect is just above rounding: h^27 is quad's rounding at h =
// 0.07.
constexpr int far_power = 27;
// From this order on, twice the order is beyond usual_power.
constexpr int high_order = usual_power / 2 + 1;
// How much larger than a floor's terms their sum at a finite h may be.
constexpr double amplification = 100;
// How much larger than a floor a later term may be and still come from it. This only parts
// `inconclusive` from `fails`.
constexpr double echo_gain = 30;
// A term this many times the rounding cannot be missed in a direct evaluation.
constexpr double plainly_visible = 100;
// How far beyond the system's longest step a term of high order is followed to see it directly.
constexpr double furthest_step = 1024;

class IdentityTest {
 public:
  IdentityTest(const Trial& trial, const Identity& identity, int through)
      : trial_(trial), identity_(identity), through_(through) {}

  void explain(double floor) { explained_ = std::max(explained_, floor); }

  Outcome operator()(const Case& at, bool thorough) const {
    const double tolerance = trial_.options().tolerance;
    Outcome direct = trial_.judge(identity_(at, trial_.step_size(at.h)));
    const double relative = std::max(direct.relative, direct.floor);
    if (direct.status == Outcome::Status::undecided || relative > amplification * tolerance ||
        through_ == 0) {
      return direct;
    }
    Outcome expanded;
    const auto unexplained = [&] {
      return expanded.satisfied() &&
             relative > amplification * std::max(explained_, expanded.floor);
    };
    if (thorough) expanded += read(at, trial_.full_step(), through_);
    if (unexplained()) {
      expanded += read(at, at.h, trial_.precision() ? through_ : far_power);
    } else if (direct.violated() && expanded.satisfied()) {  // its own terms must be tolerable too
      expanded += read(at, at.h, through_);
    }
    if (direct.violated() && unexplained()) return direct;
    if (direct.violated() && expanded.violated()) return direct;
    if (expanded.violated() && relative == 0) expanded = witnessed(expanded, at);
    expanded.floor = std::max(expanded.floor, relative);
    expanded.resolution = direct.resolution;
    return expanded;
  }

 private:
  // An expansion may follow another branch than the case, and a fitted one may be wrong. So its
  // leading term must show directly, at the first step size at which it is large enough to.
  [[nodiscard]] Outcome witnessed(const Outcome& expanded, const Case& at) const {
    const Test directly = [&](const Case& longer, bool /*thorough*/) {
      return judge(trial_.system(), identity_(longer, trial_.step_size(longer.h)), 0);
    };
    double term = expanded.extent;
    for (Quad h = at.h; h <= furthest_step * trial_.full_step(); h *= 2) {
      const Outcome direct = trial_.attempt(directly, {h, at.values}, false);
      if (direct.violated() && !direct.is_not_finite()) return expanded;
      if (!direct.satisfied() || direct.is_excused) break;
      if (term > plainly_visible * direct.noise) return {};
      term = std::ldexp(term, expanded.power.value_or(0));
    }
    return Outcome::undecided("the expansion has a term that no step size shows directly: " +
                              expanded.reason);
  }

  // A floor at one power of h comes back at the higher ones, and may grow past the tolerance on the
  // way. Such a term could as well be a small defect, so it decides nothing.
  [[nodiscard]] Outcome read(const Case& at, const Quad& scale, int through) const {
    Outcome outcome = trial_.leading_term(identity_, at, scale, through);
    const double echo = echo_gain * outcome.floor;
    if (!outcome.violated() || outcome.relative > echo) return outcome;
    Outcome beyond = trial_.leading_term(identity_, at, scale, through, echo);
    if (!beyond.satisfied()) return beyond;
    return Outcome::undecided("a term of relative size " + to_string(beyond.floor, 2) +
                              " is above the tolerance, but may come from a floor: give the "
                              "coefficients more digits, or raise the tolerance");
  }

  const Trial& trial_;
  const Identity& identity_;
  int through_;
  double explained_ = 0;
};

// A defect may begin well beyond the order, as in pseudo-symplectic methods. A step that shows no
// error is read a little further than its error was. A step with draws may go with the root of h,
// and is then judged at its own h alone.
int power_to_read(Trial& trial, Friction friction) {
  const bool has_draws = trial.system().description().draws > 0;
  if (has_draws && friction == Friction::on) return 0;
  const LocalOrder& order = trial.local_order(friction);
  if (has_draws && !order.trouble.empty()) return 0;
  const bool high = !trial.precision() && order.trouble.empty() && order.value >= high_order;
  return !high ? usual_power : order.value + (order.is_bound ? 4 : order.value + 1);
}

}  // namespace

Finding check_identity(Trial& trial, const Identity& identity, Friction friction,
                       const Gauge& gauge) {
  const int through = power_to_read(trial, friction);
  IdentityTest test(trial, identity, through);

  Finding finding = trial.check(std::ref(test), Trial::thorough_cases);
  if (finding.verdict != Verdict::fails) {
    const std::optional<double> floor = finding.floor;
    test.explain(floor.value_or(0));
    finding = graver(check_screened(trial, std::ref(test), gauge, friction, 0), finding);
    if (finding.verdict == Verdict::holds) finding.floor = std::max(finding.floor, floor);
  }
  if (gauge.defect) {
    search_by_gauge(finding, trial, std::ref(test), gauge, friction);
  } else {
    check_edges(finding, trial, std::ref(test));
  }
  heed_noise(finding, trial, friction);
  heed_fixed_state(finding, trial, std::ref(test));
  if (finding.counterexample && !std::isnan(finding.counterexample->defect) && !trial.is_replay()) {
    const Case& at = finding.counterexample->at;
    if (through > 0)
      finding.defect_order =
          defect_order(trial, identity, at, trial.precision() ? through : far_power);
    if (friction == Friction::off && finding.defect_order == 1 && trial.ignores_friction(at.h)) {
      finding.reason += "; the step ignores the friction scale, so its friction is never off";
    }
    if (trial.options().pictures) finding.picture = defect_picture(trial, identity, at);
  }
  return finding;
}

Finding check_law(Trial& trial,
                  const std::function<Residuals(const Model<Jet>&, const Vector<Jet>&)>& law) {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    const Model<Jet> model = trial.model(at);
    return trial.judge(law(model, model.initial_state()));
  };
  Finding finding = trial.check(test);
  if (trial.branches().count > 0) check_edges(finding, trial, test);
  heed_fixed_state(finding, trial, test);
  const auto on_probe = [&](const Model<Jet>& model, const Vector<Jet>& x) {
    return !trial.judge(law(model, x)).violated();
  };
  if (finding.verdict == Verdict::holds && !holds_throughout(trial.system(), on_probe)) {
    const std::string words =
        "a law is shown only for those branches and plateaus that the cases are on";
    finding.details.push_back(
        {.key = "on_every_branch", .value = false, .words = words, .note = words});
  }
  return finding;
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
  for (int i = 0; i < trial.first_cases(Trial::thorough_cases); ++i)
    read({trial.full_step(), trial.cases()[i].values});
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
    if (outcome.defect > 0) picture.points.push_back({to_double(h), outcome.defect});
  }
  return picture;
}

}  // namespace clausius::detail
