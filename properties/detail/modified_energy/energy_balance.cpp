#include "clausius/properties/detail/modified_energy/energy_balance.hpp"

#include "clausius/properties/detail/identities/directions.hpp"
#include "clausius/properties/detail/identities/doubts.hpp"
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/modified_energy/inference.hpp"
#include "clausius/properties/detail/search/search.hpp"

namespace clausius::detail {
namespace {

// In the schemes that are known to break (iii), the residual is at least this share of the leading
// error. What could hide so much decides nothing.
constexpr double least_breach = 1e-4;

Jet conserved_energy(const Trial& trial, const Model<Jet>& model, const Vector<Jet>& x,
                     const Jet& h) {
  const auto& declared = trial.scheme().declared_energy;
  return declared ? declared(model, x, h) : model.energy(x);
}

// E~ is a modified energy if it is E below h^r, and the local error is h L grad(E~ - E).
void add_validity(Residuals& residuals, const Trial& trial, const Case& at, const Jet& h,
                  const Vector<Jet>& y, int order) {
  const Model<Jet> model = trial.model(at, 0);
  const Vector<Jet> x = model.initial_state();
  const auto excess = [&](const Vector<Jet>& z) {
    return h * (trial.scheme().declared_energy(model, z, h) - model.energy(z));
  };
  residuals.push_back({terms_below(excess(x), order + 1),
                       "the declared energy is not a modified energy of the step: $E~ - E$"});
  std::ranges::move(
      gradient_residuals(trial, model.exact_flow(x, h) - y, model.matrix(Quantity::poisson, x),
                         excess, x, h,
                         "the declared energy is not a modified energy of the step: the local "
                         "error less $h L grad(E~ - E)$"),
      std::back_inserter(residuals));
}

// With no `order` the reversible map is exact, and h may be finite.
Residuals declared_balance(const Trial& trial, const Case& at, const Jet& h, bool linear,
                           bool whole, std::optional<int> order) {
  Residuals residuals;
  const Model<Jet> model = trial.model(at);
  const Vector<Jet> x = model.initial_state();
  const auto change = [&](const Model<Jet>& in, const Vector<Jet>& y) {
    return conserved_energy(trial, in, y, h) - conserved_energy(trial, in, x, h);
  };
  if (linear) {
    const Model<Jet> slight = trial.model(at, Jet::first_order());
    const Vector<Jet> y = trial.step(slight, x, h);
    const Jet in_friction = change(slight, y);
    if (order) {
      add_validity(residuals, trial, at, h, without_slopes(y), *order);
    } else {
      residuals.push_back({in_friction.without_slopes(), "with friction off, $E~(y) - E~(x)$"});
    }
    residuals.push_back(
        {in_friction.slope(0), "the part of $E~(y) - E~(x)$ that is linear in the friction"});
  }
  if (whole) residuals.push_back({change(model, trial.step_of(at, h)), "$E~(y) - E~(x)$"});
  return residuals;
}

// Nothing, if the balance is sound here and the fault lies in a declaration.
std::optional<Picture> balance_picture(const Trial& trial, const Case& failing, bool whole,
                                       int order) {
  const Identity balance = [&](const Case& at, const Jet& h) {
    return declared_balance(trial, at, h, !whole, whole, std::nullopt);
  };
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return trial.expand(balance, at, at.h, order + 1);
  };
  if (!trial.attempt(test, failing, false).power) return std::nullopt;
  return defect_picture(trial, balance, failing);
}

// A map that is exact on every branch still errs across a kink.
bool errs_without_friction(const Trial& trial, const Case& where) {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return trial.judge(trial.local_error(at, trial.step_size(at.h), Friction::off));
  };
  return trial.attempt(test, where, true).violated();
}

Finding check_through(Trial& trial, const Identity& identity, int through, std::optional<int> cases,
                      const std::function<Outcome(const Case&, int)>& also) {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    Outcome outcome = trial.expand(identity, at, at.h, through);
    if (also && !outcome.violated()) outcome += also(at, through);
    return outcome;
  };
  Finding finding = trial.check(test, cases);
  check_edges(finding, trial, test);
  if (finding.defect_order && finding.counterexample && !trial.is_replay()) {
    finding.defect_order =
        defect_order(trial, identity, finding.counterexample->at, *finding.defect_order)
            .value_or(*finding.defect_order);
  }
  if (trial.precision()) demand_resolution(finding, least_breach, "the leading error of its step");
  const double error = trial.local_order(Friction::off).relative;
  if (finding.verdict == Verdict::holds && finding.floor > least_breach * error) {
    finding.verdict = Verdict::inconclusive;
    finding.reason = "the leading error of the step is only " + to_string(error, 2) +
                     " of the terms that cancel in it, so a breach would pass for the floor: give "
                     "the coefficients more digits, or raise the tolerance";
  }
  heed_fixed_state(finding, trial, test);
  return finding;
}

}  // namespace

Finding check_balance(Trial& trial, Balance balance,
                      const std::function<Outcome(const Case&, int)>& also) {
  const Verdict poisson = trial.finding("poisson").verdict;
  if (poisson == Verdict::fails)
    return not_applicable("poisson fails, so there is no modified energy");
  if (poisson == Verdict::inconclusive)
    return inconclusive("it rests on poisson, which is not decided");
  if (!trial.system().constraints().empty())
    return inconclusive("a modified energy is not inferred under constraints");
  const bool declared = static_cast<bool>(trial.scheme().declared_energy);
  const LocalOrder& order = trial.local_order(Friction::off);
  if (!order.trouble.empty()) return inconclusive(order.trouble);
  if (order.value < 1)
    return inconclusive(marked("with friction off, the step does not follow $L grad E$"));
  const bool whole = balance == Balance::whole;

  if (order.is_bound) {
    if (trial.precision() && absence_in(trial, no_reversible_motion) == nullptr) {
      return inconclusive("the program's noise hides the error of its step");
    }
    const Identity exact = [&](const Case& at, const Jet& h) {
      return declared_balance(trial, at, h, true, whole, std::nullopt);
    };
    Finding finding = check_identity(trial, exact, Friction::off);
    if (finding.counterexample && errs_without_friction(trial, finding.counterexample->at)) {
      return inconclusive("with friction off the step is exact in most of the ranges, but not at " +
                          describe(trial.system(), finding.counterexample->at) +
                          ", as across a kink, so it has no modified energy in powers of h");
    }
    if (finding.verdict != Verdict::holds || !also) return finding;
    const Finding rest =
        trial.check([&](const Case& at, bool /*thorough*/) { return also(at, 3); });
    return rest.verdict == Verdict::holds ? finding : rest;
  }

  if (declared) {
    const bool linear = !whole || trial.finding("degeneracy").verdict != Verdict::holds;
    const Identity identity = [&](const Case& at, const Jet& h) {
      return declared_balance(trial, at, h, linear, whole, order.value);
    };
    Finding finding = check_through(trial, identity, order.value + 1, {}, also);
    if (trial.options().pictures && finding.counterexample) {
      finding.picture = balance_picture(trial, finding.counterexample->at, whole, order.value);
    }
    return finding;
  }

  const Identity identity = [&](const Case& at, const Jet& h) {
    return infer_balance(trial, at, h, order.value, balance).residuals;
  };
  // From outside, one leaf takes thousands of requests, and a curved one as much work.
  constexpr int cases_for_each_leaf = 50;
  const bool costly = trial.precision() || absence_in(trial, constant_poisson) == nullptr;
  std::optional<int> cases;
  if (costly) cases = (trial.options().cases - 1) / cases_for_each_leaf + 1;
  Finding finding = check_through(trial, identity, order.value + 1, cases, also);
  // Weak friction is lost in the noise of the whole balance, though its linear part shows alone.
  if (whole && finding.verdict == Verdict::holds && !trial.scheme().declared_friction) {
    const Finding& linear = trial.finding("degeneracy");
    if (linear.verdict != Verdict::holds) return linear;
  }
  if (finding.verdict == Verdict::holds) note_temperature(finding, trial, order.value, balance);
  return finding;
}

}  // namespace clausius::detail
