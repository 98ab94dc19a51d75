#include "clausius/properties/detail/trial.hpp"

#include "clausius/properties/detail/applicability.hpp"
#include "clausius/properties/detail/domain.hpp"
#include "clausius/properties/detail/replay.hpp"

namespace clausius::detail {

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
  Finding found = inapplicable_.empty() ? definition.check(*this) : not_applicable(inapplicable_);
  found.property = property;
  if (!precision_) found.resolution.reset();
  if (found.counterexample) {
    found.counterexample->replay =
        replay_command(scheme_, system_, found.counterexample->at, property, options_);
  }
  return findings_.emplace(property, std::move(found)).first->second;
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
  scheme_->step(model, x, h);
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

Outcome Trial::expand(const Identity& identity, const Case& at, const Quad& scale, int through,
                      std::optional<double> tolerance) const {
  // From outside, a short step shows nothing but noise. Inside, a tiny one would underflow.
  const Quad step = precision_ ? full_step() : std::max(scale, Quad(full_step() * 1e-6));
  Outcome outcome;
  for (const int spare : {0, 2, 8}) {  // a scheme that divides by h loses terms
    const Residuals residuals = identity(at, Jet::expansion(step, through + 1 + spare));
    outcome = detail::judge(system_, residuals, tolerance.value_or(options_.tolerance), through);
    if (outcome.status != Outcome::Status::undecided) break;
  }
  if (outcome.power) outcome.defect *= std::pow(magnitude(at.h / step), *outcome.power);
  return outcome;
}

Outcome Trial::leading_term(const Identity& identity, const Case& at, const Quad& scale,
                            int through, std::optional<double> tolerance) const {
  for (int power = precision_ ? through : 4;; power = 2 * power - 1) {
    Outcome outcome = expand(identity, at, scale, std::min(power, through), tolerance);
    if (!outcome.satisfied() || power >= through) return outcome;
  }
}

int Trial::deepest_power() const {
  return std::max(13, options_.order.value_or(scheme_->order.value_or(1)) + 1);
}

const LocalOrder& Trial::local_order(Friction friction) {
  std::optional<LocalOrder>& known = local_orders_.at(static_cast<std::size_t>(friction));
  if (known) return *known;
  LocalOrder order{deepest_power(), true, {}};
  const Identity error = [&](const Case& at, const Jet& h) { return local_error(at, h, friction); };
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return leading_term(error, at, at.h, order.value);
  };
  int read = 0;
  for (int k = 0; k < 12 && read < (order.is_bound || precision_ ? 3 : 8) && order.value > 0; ++k) {
    const Outcome outcome = attempt(test, {full_step(), system_.sample(k)}, true);
    if (outcome.power) order = {*outcome.power - 1, false, {}, outcome.relative};
    if (outcome.power || outcome.satisfied()) {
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
  } catch (const NotFinite& error) {
    outcome = Outcome::not_finite(error.what());
  } catch (const NoConvergence& error) {
    outcome = Outcome::not_finite(error.what());
  } catch (const std::exception& error) {
    outcome = Outcome::not_finite("the scheme throws " + quote(error.what(), 200));
  } catch (...) {
    outcome = Outcome::not_finite("the scheme throws");
  }
  if (!outcome.satisfied()) require_finite(system_, at);  // the scheme is not to blame
  return outcome;
}

Finding Trial::check(const Test& test, std::optional<int> count, int thorough) const {
  std::vector<Outcome> outcomes(count.value_or(options_.cases));
  const int total = static_cast<int>(outcomes.size());
  const int first = workers_.find_first(total, [&](int i) {
    outcomes[i] = attempt(test, cases_[i], i < thorough);
    if (outcomes[i].violated() && i >= thorough) outcomes[i] = attempt(test, cases_[i], true);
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
  if (all.floor > 0) finding.floor = all.floor;
  if (total > 0) {
    std::ranges::nth_element(outcomes, outcomes.begin() + total / 2, {}, &Outcome::resolution);
    finding.resolution = outcomes[total / 2].resolution;
  }
  return finding;
}

Finding Trial::failure(const Test& test, const Case& violating) const {
  const bool shows_quickly = attempt(test, violating, false).violated();
  Outcome outcome = attempt(test, violating, true);
  if (!outcome.violated())
    return inconclusive("a violation did not repeat: the step is not a function");
  const Case shrunk = shrink(system_, violating, [&](const Case& at) {
    if (shows_quickly && !attempt(test, at, false).violated()) return false;
    Outcome again = attempt(test, at, true);
    // Keep to the same kind of fault.
    if (!again.violated() || std::isnan(again.defect) != std::isnan(outcome.defect)) return false;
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
