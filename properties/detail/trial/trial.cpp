#include "clausius/properties/detail/trial/trial.hpp"

#include "clausius/properties/detail/trial/applicability.hpp"
#include "clausius/properties/detail/trial/cases.hpp"
#include "clausius/properties/detail/trial/replay.hpp"
#include "clausius/ranges/domain.hpp"

namespace clausius::detail {
namespace {

// A step is expanded on the branch of its own h. But sub-steps of a fixed length, and then the
// rest, do not shrink with h: they leave x even at h = 0. Such a step is expanded on the branch of
// a step that is short enough to have none.
Vector<Jet> expanded_step(const Scheme& scheme, const Model<Jet>& model, const Vector<Jet>& x,
                          const Jet& h) {
  constexpr float shortest = 0x1p-20;
  Vector<Jet> y;
  const auto strays = [&](float reach) {
    return model.strays_from(x, [&] { scheme.step(model, y = x, h.branching_at(reach)); });
  };
  if (!strays(1)) return y;
  Vector<Jet> own = y;
  if (strays(shortest)) return own;  // it looks around x whatever h is
  for (int halvings = 2; strays(std::ldexp(1.0F, -halvings));) halvings += 2;
  return y;
}

}  // namespace

Finding not_applicable(std::string reason) {
  Finding finding = inconclusive(std::move(reason));
  finding.verdict = Verdict::not_applicable;
  return finding;
}

Finding inconclusive(std::string reason) {
  Finding finding;
  finding.reason = std::move(reason);
  return finding;
}

Trial::Trial(const Scheme* scheme, System system, const Options& options, const Workers& workers)
    : scheme_(scheme),
      system_(std::move(system)),
      options_(options),
      workers_(workers),
      cases_(draw_cases(system_, options.cases, options.seed)) {
  if (scheme == nullptr) return;
  if (scheme->outside) precision_ = scheme->outside(system_);
  inapplicable_ = why_inapplicable(*scheme, system_);
}

const Finding& Trial::finding(std::string_view property) {
  if (const auto known = findings_.find(property); known != findings_.end()) return known->second;
  const Property& definition = find_property(property, scheme_ != nullptr);
  const std::string why =
      inapplicable_.empty() ? why_meaningless(definition, system_) : inapplicable_;
  Finding found = why.empty() ? definition.check(*this) : not_applicable(why);
  found.property = property;
  if (!precision_) found.resolution.reset();
  if (found.counterexample && !is_replay_) found = replayed(std::move(found));
  for (const Absence* absence : definition.trivial_given) {
    if (absence == nullptr || found.verdict != Verdict::holds || found.trivial) continue;
    const char* words = absence_in(*this, *absence);
    found.trivial = words != nullptr;
    if (found.trivial) found.reason = words;
  }
  return findings_.emplace(property, std::move(found)).first->second;
}

// A failure is printed only if its replay fails too. Shrinking can end on a case that only just
// shows the fault, so less round ones are tried after it.
Finding Trial::replayed(Finding failed) {
  const Options one{.cases = 1, .tolerance = options_.tolerance, .order = options_.order};
  Counterexample& example = *failed.counterexample;
  const Case& drawn = cases_[std::clamp(failed.cases, 1, options_.cases) - 1];
  const Case longest{system_.description().steps.high, example.at.values};
  for (const Case& at : {example.at, longest, drawn}) {
    Trial alone(scheme_, pinned(system_, at.values).with_steps({at.h, at.h}), one, workers_);
    alone.is_replay_ = true;
    const std::optional<Counterexample>& again = alone.finding(failed.property).counterexample;
    if (!again) continue;
    if (at.h != example.at.h || at.values != example.at.values) example = *again;
    example.replay = replay_command(scheme_, system_, at, failed.property, options_);
    return failed;
  }
  Finding doubt = inconclusive(
      "a violation was seen, but not again when its case was taken alone: " + failed.reason +
      " at " + describe(system_, example.at));
  doubt.property = failed.property;
  return doubt;
}

// A program is sent doubles, so the reference must start from the same doubles. A few bits are
// left free, so that shifting a value for a difference quotient does not round it.
std::vector<Quad> Trial::representable(std::vector<Quad> values) const {
  if (!precision_) return values;
  for (Quad& value : values) {
    int exponent = 0;
    const double fraction = std::frexp(to_double(value), &exponent);
    value = std::ldexp(std::round(std::ldexp(fraction, 44)), exponent - 44);
  }
  return values;
}

Model<Jet> Trial::model(const Case& at, const Jet& friction_scale) const {
  return {system_, representable(at.values), friction_scale};
}

Jet Trial::step_size(const Quad& h) const { return representable({h}).front(); }

Vector<Jet> Trial::step(const Model<Jet>& model, Vector<Jet> x, const Jet& h) const {
  if (h.series().known() == Series::exact || precision_) {
    scheme_->step(model, x, h);
  } else {
    x = expanded_step(*scheme_, model, x, h);
  }
  if (x.size() != system_.dimension()) throw std::length_error("the step resizes the state");
  const auto finite = [](const Jet& component) { return isfinite(component.constant()); };
  if (h.series().known() == Series::exact && !std::ranges::all_of(x, finite))
    throw NotFinite("the step is not finite");
  return x;
}

Matrix<Jet> Trial::declared_friction(const Model<Jet>& model, const Vector<Jet>& x,
                                     const Jet& h) const {
  Matrix<Jet> friction = scheme_->declared_friction(model, x, h);
  const bool finite = h.series().known() != Series::exact || all_finite(friction);
  if (friction.rows() == x.size() && friction.cols() == x.size() && finite) return friction;
  throw NotFinite("the declared friction is not a finite matrix of the state's size");
}

Residuals Trial::local_error(const Case& at, const Jet& h, Friction friction) const {
  const Model<Jet> bound = model(at, friction == Friction::on ? 1 : 0);
  const Vector<Jet> x = bound.initial_state();
  Residuals residuals;
  add_components(residuals, system_, step(bound, x, h) - bound.exact_flow(x, h), "the local error");
  return residuals;
}

Outcome Trial::judge(const Residuals& residuals, int through) const {
  return detail::judge(system_, residuals, options_.tolerance, through);
}

// From outside, a short step shows nothing but noise. Inside, a tiny one would underflow.
Quad Trial::expansion_scale(const Quad& h) const {
  return precision_ ? full_step() : std::max(h, Quad(full_step() * 1e-6));
}

Outcome Trial::expand(const Identity& identity, const Case& at, const Quad& scale, int through,
                      std::optional<double> tolerance) const {
  const Quad step = expansion_scale(scale);
  Outcome outcome;
  for (const int spare : {0, 2, 8}) {  // a scheme that divides by h loses terms
    const Residuals residuals = identity(at, Jet::expansion(step, through + 1 + spare));
    outcome = detail::judge(system_, residuals, tolerance.value_or(options_.tolerance), through);
    if (outcome.status != Outcome::Status::undecided) break;
  }
  if (outcome.violated() && is_at_kink(at.values)) return Outcome::excused("it starts on a kink");
  const double to_own_step = std::pow(magnitude(at.h / step), outcome.power.value_or(0));
  outcome.defect *= to_own_step;
  outcome.extent *= to_own_step;
  return outcome;
}

// The fit to a program cannot tell a kink that is very close from one at the start.
bool Trial::is_at_kink(const std::vector<Quad>& values) const {
  if (!system_.derivation().has_kinks()) return false;
  const Model<Jet> bound(system_, values);
  const Vector<Jet> x = bound.initial_state();
  const auto is_zero_here = [](const Jet& g) { return g.series()[0].is_noise(); };
  if (std::ranges::any_of(bound.evaluate(Quantity::switches, x), is_zero_here)) return true;
  const Vector<Jet> close = Jet(full_step() / 16) * bound.field(x);
  return precision_ && bound.branch_at(x - close) != bound.branch_at(x + close);
}

Outcome Trial::leading_term(const Identity& identity, const Case& at, const Quad& scale,
                            int through, std::optional<double> tolerance) const {
  for (int power = precision_ ? through : 4;; power = 2 * power - 1) {
    Outcome outcome = expand(identity, at, scale, std::min(power, through), tolerance);
    if (!outcome.satisfied() || power >= through) return outcome;
  }
}

int Trial::deepest_power() const {
  return std::max(usual_power, options_.order.value_or(scheme_->order.value_or(1)) + 1);
}

const LocalOrder& Trial::local_order(Friction friction) {
  std::optional<LocalOrder>& known = local_orders_.at(static_cast<std::size_t>(friction));
  if (known) return *known;
  LocalOrder order{deepest_power(), true, {}};
  const Identity error = [&](const Case& at, const Jet& h) { return local_error(at, h, friction); };
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return leading_term(error, at, at.h, order.value);
  };
  // Several states, since a term may vanish at one. Fewer where each is costly.
  constexpr int samples = 8;
  const auto wanted = [&] { return order.is_bound || precision_ ? thorough_cases : samples; };
  int read = 0;
  for (int k = 0; k < samples + samples / 2 && read < wanted() && order.value > 0; ++k) {
    const Outcome outcome = attempt(test, {full_step(), system_.sample(k)}, true);
    if (outcome.power) order = {*outcome.power - 1, false, {}, outcome.relative};
    if (outcome.power || (outcome.satisfied() && !outcome.is_excused)) {
      ++read;
    } else {
      order.trouble = outcome.reason;
    }
  }
  if (read > 0) order.trouble.clear();
  return known.emplace(std::move(order));
}

Outcome Trial::attempt(const Test& test, const Case& at, bool thorough) const {
  Outcome outcome;
  try {
    outcome = test(at, thorough);
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const NotFinite& error) {
    outcome = Outcome::not_finite(error.what());
  } catch (const NoConvergence& error) {
    outcome = Outcome::undecided(error.what());
  } catch (const std::exception& error) {
    outcome = Outcome::not_finite("the scheme throws " + quote(error.what(), 200));
  } catch (...) {
    outcome = Outcome::not_finite("the scheme throws");
  }
  if (!outcome.satisfied()) require_finite(system_, at);  // the scheme is not to blame
  return outcome;
}

// From outside, a defect could be rounding that the step has amplified, or a difference quotient
// across a kink. Neither comes back with the same size a little to one side.
Outcome Trial::confirm(const Test& test, const Case& at) const {
  constexpr double agreement = 0.25;
  Outcome outcome = attempt(test, at, true);
  if (!precision_ || !outcome.violated() || outcome.is_not_finite()) return outcome;
  const double shift = std::max(0x1p-24, 64 * precision_->noise);
  for (const int side : {1, -1}) {
    Case near = at;
    for (int i = 0; i < system_.dimension(); ++i) {
      near.values[i] += side * shift * system_.scales()[i] / std::sqrt(2 + i);
    }
    if (!is_finite_at(system_, near)) continue;
    const Outcome again = attempt(test, near, true);
    if (again.violated() && std::abs(again.defect / outcome.defect - 1) < agreement) return outcome;
  }
  return Outcome::undecided("a defect is not the same at states close by, so it may be rounding: " +
                            outcome.reason);
}

Finding Trial::check(const Test& test, std::optional<int> count, int thorough) const {
  std::vector<Outcome> outcomes(count.value_or(options_.cases));
  const int total = static_cast<int>(outcomes.size());
  const int first = workers_.find_first(total, [&](int i) {
    outcomes[i] = attempt(test, cases_[i], i < thorough);
    if (outcomes[i].violated() && (i >= thorough || precision_)) {
      outcomes[i] = confirm(test, cases_[i]);
    }
    return outcomes[i].violated();
  });
  if (first < total) {
    Finding finding = failure(test, cases_[first]);
    finding.cases = first + 1;
    return finding;
  }

  Finding finding;
  finding.cases = total;
  Outcome all;
  for (int i = 0; i < total; ++i) {
    if (all.satisfied() && !outcomes[i].satisfied()) {
      finding.reason = outcomes[i].reason + " at " + describe(system_, cases_[i]);
    }
    all += outcomes[i];
  }
  if (all.satisfied() && total > 0) finding.verdict = Verdict::holds;
  if (total > 0 && std::ranges::all_of(outcomes, &Outcome::is_excused)) {
    return inconclusive("no case decides it: " + all.reason);
  }
  if (all.floor > 0) finding.floor = all.floor;
  if (total > 0) {
    std::ranges::nth_element(outcomes, outcomes.begin() + total / 2, {}, &Outcome::resolution);
    finding.resolution = outcomes[total / 2].resolution;
  }
  return finding;
}

Finding Trial::failure(const Test& test, const Case& violating) const {
  const bool shows_quickly = attempt(test, violating, false).violated();
  Outcome outcome = confirm(test, violating);
  if (outcome.satisfied())
    return inconclusive("a violation did not repeat: the step is not a function");
  if (!outcome.violated())
    return inconclusive(outcome.reason + " at " + describe(system_, violating));
  const Case shrunk = shrink(system_, violating, [&](const Case& at) {
    if (shows_quickly && !attempt(test, at, false).violated()) return false;
    Outcome again = confirm(test, at);
    // Keep to the same kind of fault.
    if (!again.violated() || again.is_not_finite() != outcome.is_not_finite()) return false;
    outcome = std::move(again);
    return true;
  });
  Finding finding = inconclusive(outcome.reason);
  finding.verdict = Verdict::fails;
  finding.cases = options_.cases;
  finding.defect_order = outcome.power;
  finding.counterexample = {shrunk, outcome.defect, {}};
  return finding;
}

}  // namespace clausius::detail
