// The order is the largest p for which the step and the exact flow agree through h^p, in every
// case. It is read from their expansions in h, so there is no slope to fit.
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/order/consistency.hpp"
#include "clausius/properties/detail/order/drawn_step.hpp"
#include "clausius/properties/detail/order/observed_order.hpp"
#include "clausius/properties/detail/order/wrong_rate.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// A small term comes back larger at the next powers, but still far below a method's own error.
constexpr double small_term_growth = 1e3;
constexpr double largest_small_term = 10 * suspiciously_small_term;
// A program's order holds only if a term of this share of its neighbours would have shown.
constexpr double least_visible_term = 1e-2;

class OrderCheck {
 public:
  explicit OrderCheck(Trial& trial)
      : trial_(trial), claimed_(trial.options().order.value_or(trial.scheme().order.value_or(1))) {}

  Finding run() {
    const LocalOrder& generic = trial_.local_order(Friction::on);
    Finding finding = read_expansions(generic.trouble.empty() ? generic.value : claimed_);
    if (finding.verdict == Verdict::holds && generic.trouble.empty()) {
      finding.value_is_bound = generic.is_bound && finding.value == generic.value;
    }
    if (finding.verdict == Verdict::holds) {
      const Test itself = [&](const Case& at, bool thorough) {
        Outcome outcome = judge_consistency(trial_, at, thorough);
        return outcome.violated() ? outcome
                                  : outcome += judge_drawn_step(trial_, at, *finding.value);
      };
      Finding stepped = trial_.check(itself);
      check_edges(stepped, trial_, itself);
      if (stepped.verdict != Verdict::fails) heed_doubts(finding, generic);
      if (finding.verdict == Verdict::holds && stepped.verdict != Verdict::holds) return stepped;
    }
    if (!trial_.is_replay()) observe_order(finding, trial_, claimed_);
    return finding;
  }

 private:
  [[nodiscard]] Test through(int power) const {
    return [this, power](const Case& at, bool /*thorough*/) {
      return unless_refuted(trial_, at, trial_.expand(error_, at, at.h, std::max(power, 1)));
    };
  }

  [[nodiscard]] Finding check_through(int power) const {
    const Test test = through(power);
    Finding finding = trial_.check(test);
    check_edges(finding, trial_, test);
    return finding;
  }

  // The order can only fall from its value at unremarkable states, as cases show lower terms.
  [[nodiscard]] Finding read_expansions(int value) const {
    Finding finding;
    for (value = std::max(value, claimed_); value > 0;) {
      finding = check_through(value);
      if (!finding.defect_order) break;
      value = std::min(*finding.defect_order, lowest_power(*finding.defect_order)) - 1;
      if (value < claimed_) break;
    }
    if (finding.verdict == Verdict::holds) finding.value = value;
    if (!finding.defect_order || !finding.counterexample) return finding;

    for (bool lower = value > 0; lower;) {  // is it lower still, in some other case?
      const std::optional<int> power = trial_.check(through(value)).defect_order;
      if (power) value = *power - 1;
      lower = power && value > 0;
    }
    if (*finding.defect_order > claimed_) finding = check_through(claimed_);
    if (!finding.counterexample || trial_.is_replay()) return finding;
    finding.value = std::max(value, 0);
    finding.defect_order = value + 1;
    finding.reason = "the order is " + std::to_string(*finding.value) + ", not " +
                     std::to_string(claimed_) + without_small_term(value);
    if (value <= 0) finding.reason += describe_wrong_rate(trial_, finding.counterexample->at);
    return finding;
  }

  [[nodiscard]] int lowest_power(int bound) const {
    if (trial_.precision()) return bound;  // a fitted term counts only once it is confirmed
    return defect_order(trial_, error_, trial_.cases().front(), std::max(bound, 1)).value_or(bound);
  }

  // A slip in a late digit of a coefficient, or too few digits, shows as a tiny leading term.
  [[nodiscard]] std::string without_small_term(int value) const {
    const Case at{trial_.full_step(), trial_.cases().front().values};
    // A term that is only just above the tolerance is so in few cases.
    const Case failing =
        trial_.check(through(value + 1)).counterexample.value_or(Counterexample{at, 0, {}}).at;
    const double relative = std::max(trial_.attempt(through(value + 1), at, true).relative,
                                     trial_.attempt(through(value + 1), failing, true).relative);
    if (!(relative > 0 && relative < suspiciously_small_term)) return {};
    const Test tolerant = [&](const Case& where, bool /*thorough*/) {
      return trial_.leading_term(error_, where, where.h, trial_.deepest_power(),
                                 std::min(small_term_growth * relative, largest_small_term));
    };
    const std::optional<int> power = trial_.attempt(tolerant, at, true).power;
    if (!power || *power - 1 <= value) return {};
    return ": a term of relative size " + to_string(relative, 2) +
           " is above the tolerance, and without it the order would be " +
           std::to_string(*power - 1) + "; check the coefficients' digits";
  }

  void heed_doubts(Finding& finding, const LocalOrder& generic) const {
    const auto doubt = [&](const std::string& why) {
      finding.verdict = Verdict::inconclusive;
      finding.reason = why;
      finding.value.reset();
    };
    if (generic.trouble.empty() && !generic.is_bound && generic.value < claimed_) {
      doubt("these cases are too special to show it, but elsewhere the order is " +
            std::to_string(generic.value));
    } else if (trial_.precision() &&
               (finding.value_is_bound || !(finding.resolution.value_or(0) < least_visible_term))) {
      doubt("the program's noise hides the leading term of its error");
    }
  }

  Trial& trial_;
  int claimed_;
  Identity error_ = [this](const Case& at, const Jet& h) {
    return trial_.local_error(at, h, Friction::on);
  };
};

Finding check_order(Trial& trial) { return OrderCheck(trial).run(); }

}  // namespace

const Property order_property{
    .name = "order",
    .statement = "the local error is O(h^(p+1)), with p at least the claimed order",
    .check = check_order,
    .trivial_given = {&no_motion}};

}  // namespace clausius::detail
