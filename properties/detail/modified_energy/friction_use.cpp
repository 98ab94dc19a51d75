#include "clausius/properties/detail/modified_energy/friction_use.hpp"

#include "clausius/scalar/elimination.hpp"

namespace clausius::detail {
namespace {

// The parity is read as far as the terms that decide (iii) for a scheme of order 4.
constexpr int parity_power = 5;

Outcome unseen(const Message& why) {
  return Outcome::suspect("the friction that the step uses was not seen, because " + why);
}

struct FrozenStep {
  bool drifts = false;                  // with neither L nor friction
  Vector<Jet> motion;                   // to first order in the friction scale
  std::vector<Vector<Jet>> candidates;  // h N grad S, for each matrix N that it may use
};

FrozenStep take_frozen_step(const Trial& trial, const Case& at,
                            std::vector<Sparse>* matrices = nullptr) {
  const Model<Jet> slight = trial.model(at, Jet::first_order()).frozen();
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> x = model.initial_state();
  const Jet h = at.h;
  const Vector<Jet> y = trial.step(slight, x, h);
  Residuals drift;
  add_components(drift, trial.system(), without_slopes(y) - x, "");
  FrozenStep step{!trial.judge(drift).satisfied(), slopes_along(y, 0), {h * model.irreversible(x)}};
  if (trial.scheme().declared_friction) {
    step.candidates.emplace_back(
        h * product(trial.declared_friction(model, x, h), model.entropy_gradient(x)));
  }
  for (Weights<Jet> asked : slight.weights_asked()) {
    for (Jet& weight : asked) weight = weight.without_slopes();
    step.candidates.emplace_back(
        h * model.evaluate_modified(Quantity::modified_irreversible, x, asked));
    if (matrices != nullptr)
      matrices->push_back(model.matrix(Quantity::modified_friction, x, asked));
  }
  return step;
}

bool vanishes(const Trial& trial, const Vector<Jet>& vector) {
  Residuals residuals;
  add_components(residuals, trial.system(), vector, "");
  return trial.judge(residuals).satisfied();
}

// One weight for each candidate must serve at more states than there are weights.
bool is_made_of_stages(const Trial& trial, const Case& at, const FrozenStep& first) {
  const auto count = static_cast<int>(first.candidates.size());
  const int n = trial.system().dimension();
  TermRows rows;
  for (int k = 0; k <= count; ++k) {
    Case other = at;
    const std::vector<Quad> target = trial.system().sample(k);
    for (int i = 0; i < n; ++i) other.values[i] += (target[i] - other.values[i]) / 3;
    const FrozenStep step = k == 0 ? first : take_frozen_step(trial, other);
    if (std::ssize(step.candidates) != count) continue;
    for (int i = 0; i < n; ++i) {
      const Term per_scale(1 / trial.system().scales()[i]);
      TermRow& row = rows.emplace_back();
      for (const Vector<Jet>& candidate : step.candidates) {
        row.push_back(candidate[i].series()[0] * per_scale);
      }
      row.push_back(step.motion[i].series()[0] * per_scale);
    }
  }
  const std::size_t pivots = eliminate(rows, count, 0).size();
  return std::all_of(
      rows.begin() + static_cast<std::ptrdiff_t>(pivots), rows.end(),
      [&](const TermRow& row) { return row.back().vanishes(trial.options().tolerance); });
}

Outcome compare_motion(const Trial& trial, const Case& at, std::vector<Sparse>* matrices) {
  const FrozenStep step = take_frozen_step(trial, at, matrices);
  if (step.drifts) return unseen(own_reversible_part);
  const auto is_motion = [&](const Vector<Jet>& due) { return vanishes(trial, step.motion - due); };
  if (std::ranges::any_of(step.candidates, is_motion)) return {};
  if (vanishes(trial, step.motion)) return unseen("it ignores the friction, or the friction scale");
  if (is_made_of_stages(trial, at, step)) return {};
  return unseen(marked("with $L$ set to zero it does not move as $M$, nor as ") +
                (trial.scheme().declared_friction
                     ? "its modified_friction: declare the matrix that it does use"
                     : "a matrix of the system's: declare modified_friction(system, x, h)"));
}

// Each term of `forward` less that of `backward`, whose odd powers change sign.
Jet parity_defect(const Jet& forward, const Jet& backward) {
  Series::Terms mirrored;
  for (int k = 0; k <= parity_power; ++k) {
    mirrored.push_back(k % 2 == 0 ? backward.series()[k] : -backward.series()[k]);
  }
  return forward - Jet(Series(0, mirrored, std::min(backward.series().known(), parity_power + 1)));
}

}  // namespace

Outcome judge_friction_use(const Trial& trial, const Case& at, std::vector<Sparse>* matrices) {
  const Outcome outcome = trial.attempt(
      [&](const Case& where, bool /*thorough*/) { return compare_motion(trial, where, matrices); },
      at, false);
  return outcome.violated() ? Outcome::undecided(marked("with $L$ set to zero, ") + outcome.reason)
                            : outcome;
}

Outcome judge_friction_from_force(const Trial& trial, const Case& at) {
  const Jet h = Jet::expansion(trial.expansion_scale(at.h), parity_power + 1);
  const auto step_with = [&](int sign) {
    const Model<Jet> model(trial.system(), at.values, Jet::first_order(), sign);
    return trial.step(model, model.initial_state(), h);
  };
  const Test test = [&](const Case& /*at*/, bool /*thorough*/) {
    const std::array y{step_with(1), step_with(0), step_with(-1)};
    Residuals parts;
    Residuals coupling;
    for (int i = 0; i < trial.system().dimension(); ++i) {
      parts.push_back({parity_defect(y[0][i].without_slopes(), y[2][i].without_slopes())});
      parts.push_back({parity_defect(y[1][i].slope(0), -y[1][i].slope(0))});
      coupling.push_back({parity_defect(y[0][i].slope(0), -y[2][i].slope(0))});
    }
    // Parts that are modified by odd powers of h have no parity to keep.
    return trial.judge(parts, parity_power).satisfied() ? trial.judge(coupling, parity_power)
                                                        : Outcome{};
  };
  const std::optional<int> power = trial.attempt(test, at, false).power;
  if (!power) return {};
  return unseen("at " + formula("h^" + std::to_string(*power)) +
                " it has friction that is made from the force, and so vanishes with L: take that "
                "from energy_gradient, and declare modified_friction(system, x, h)");
}

}  // namespace clausius::detail
