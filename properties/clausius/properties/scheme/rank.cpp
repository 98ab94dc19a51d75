// rank M~ = rank M: the modified friction adds no dissipative process, and drops none.
#include "clausius/properties/detail/elimination.hpp"
#include "clausius/properties/detail/trial.hpp"

namespace clausius::detail {
namespace {

// A pivot between rounding and the tolerance may count or not, so a rank is a range.
std::pair<int, int> rank_range(const Trial& trial, const Matrix<Jet>& matrix) {
  const auto rank = [&](double tolerance) {
    TermRows rows = scaled_terms(trial.system(), matrix);
    return static_cast<int>(eliminate(rows, trial.system().dimension(), tolerance).size());
  };
  return {rank(trial.options().tolerance), rank(0)};
}

Outcome judge_rank(const Trial& trial, const Case& at, const Quad& h) {
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> x = model.initial_state();
  const Matrix<Jet> declared = trial.declared_friction(model, x, h);
  const auto [least, most] = rank_range(trial, declared);
  const auto [least_due, most_due] = rank_range(trial, model.friction(x));
  if (least <= most_due && least_due <= most) return {};
  return Outcome::violation("the declared friction has rank " + std::to_string(least) +
                                ", but M has rank " + std::to_string(least_due),
                            std::abs(least - least_due));
}

Finding check_rank(Trial& trial) {
  if (trial.scheme().outside)
    return not_applicable("a friction matrix cannot be seen from outside");
  if (!trial.scheme().declared_friction) {
    Finding finding = inconclusive("the scheme declares no friction of its own, so it is M");
    finding.verdict = Verdict::holds;
    return finding;
  }
  return trial.check([&](const Case& at, bool thorough) {
    Outcome outcome = judge_rank(trial, at, at.h);
    // An extra process of high order in h would pass for a floor at a small step.
    if (thorough && outcome.satisfied()) outcome += judge_rank(trial, at, trial.full_step());
    return outcome;
  });
}

}  // namespace

const Property rank_property{"rank", "the modified friction has the rank of M", check_rank, "(iv)"};

}  // namespace clausius::detail
