// rank M~ = rank M: the modified friction adds no dissipative process, and drops none. The step
// must be seen to use that matrix.
#include "clausius/properties/detail/identities/doubts.hpp"
#include "clausius/properties/detail/modified_energy/friction_use.hpp"
#include "clausius/properties/detail/residuals/definiteness.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// A pivot between rounding and the tolerance may count or not, so a rank is a range.
std::pair<int, int> rank_range(const Trial& trial, const Sparse& matrix) {
  const auto rank = [&](double tolerance) {
    Kernel kernel(trial.system().dimension(), tolerance);
    for (const SparseRow& row : scaled_terms(trial.system(), matrix)) kernel.restrict_to(row);
    return trial.system().dimension() - kernel.dimension();
  };
  return {rank(trial.options().tolerance), rank(0)};
}

// Near underflow, a process counts in one matrix and not in the other.
bool is_fading(const Sparse& matrix) {
  static constexpr double fading = 1e40 * least_noise;
  return std::ranges::any_of(matrix, [](const Sparse::value_type& entry) {
    const Quad size = abs(entry.second.constant());
    return entry.first[0] == entry.first[1] && size != 0 && size < fading;
  });
}

Outcome compare_ranks(const Trial& trial, const Sparse& used, const Sparse& friction,
                      const std::string& name) {
  const auto [least, most] = rank_range(trial, used);
  const auto [least_due, most_due] = rank_range(trial, friction);
  if ((least <= most_due && least_due <= most) || is_fading(friction)) return {};
  return Outcome::violation(name + " has rank " + std::to_string(least) +
                                marked(", but $M$ has rank ") + std::to_string(least_due),
                            std::abs(least - least_due));
}

Outcome judge_rank(const Trial& trial, const Case& at, bool thorough) {
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> x = model.initial_state();
  const Sparse friction = model.matrix(Quantity::friction, x);
  std::vector<Sparse> asked;
  Outcome outcome;
  if (trial.scheme().declared_friction) {
    outcome += compare_ranks(trial, trial.declared_friction(model, x, at.h), friction,
                             "the declared friction");
  }
  outcome += judge_friction_use(trial, at, thorough ? &asked : nullptr);
  for (const Sparse& matrix : asked) {
    outcome += compare_ranks(trial, matrix, friction, "the modified friction");
  }
  if (thorough && outcome.satisfied()) outcome += judge_friction_from_force(trial, at);
  return outcome;
}

Finding check_rank(Trial& trial) {
  if (trial.scheme().outside)
    return not_applicable("a friction matrix cannot be seen from outside");
  const Test test = [&](const Case& at, bool thorough) {
    std::ignore = trial.step_of(at, at.h);  // which must be finite
    Outcome outcome = judge_rank(trial, at, thorough);
    // An extra process of high order in h would pass for a floor at a small step.
    if (thorough && outcome.satisfied()) {
      outcome += judge_rank(trial, {trial.full_step(), at.values}, thorough);
    }
    return outcome;
  };
  Finding finding = trial.check(test);
  check_edges(finding, trial, test);
  heed_fixed_state(finding, trial, test);
  return finding;
}

}  // namespace

const Property rank_property{.name = "rank",
                             .statement = "the friction that the step uses has the rank of $M$",
                             .check = check_rank,
                             .requirement = "(iv)",
                             .trivial_given = {&no_dissipation},
                             .needs = {Part::friction},
                             .why_not = needs_no_noise};

}  // namespace clausius::detail
