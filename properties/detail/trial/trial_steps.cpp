// The half of a trial that takes steps and expands them.
#include "clausius/properties/detail/trial/trial.hpp"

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

// Never longer, since h may be the longest step that a program owes.
Jet Trial::step_size(const Quad& h) const {
  const Quad nearest = representable({h}).front();
  return abs(nearest) > abs(h) ? representable({h * (1 - 0x1p-43)}).front() : nearest;
}

Vector<Jet> Trial::step(const Model<Jet>& model, Vector<Jet> x, const Jet& h) const {
  if (h.series().known() == Series::exact || precision_) {
    scheme().step(model, x, h);
  } else {
    x = expanded_step(*scheme_, model, x, h);
  }
  if (x.size() != system_.dimension()) throw std::length_error("the step resizes the state");
  const auto finite = [](const Jet& component) { return isfinite(component.constant()); };
  if (h.series().known() == Series::exact && !std::ranges::all_of(x, finite))
    throw NotFinite("the step is not finite");
  return x;
}

Vector<Jet> Trial::step_of(const Case& at, const Jet& h) const {
  constexpr std::size_t most_kept_numbers = 100'000;
  const int terms = h.series().known();
  std::unique_lock lock(taking_);
  if (const auto kept = taken_.find(at.values); kept != taken_.end()) {
    const auto& [size, y] = kept->second[terms == Series::exact ? 0 : 1];
    if (y.size() > 0 && size.series().known() == terms && size == h) return y;
  }
  lock.unlock();
  const Model<Jet> bound = model(at);
  Vector<Jet> y = step(bound, bound.initial_state(), h);
  lock.lock();
  if (taken_.size() * y.size() < most_kept_numbers)
    taken_[at.values][terms == Series::exact ? 0 : 1] = {h, y};
  return y;
}

Sparse Trial::declared_friction(const Model<Jet>& model, const Vector<Jet>& x, const Jet& h) const {
  const Matrix<Jet> friction = scheme_->declared_friction(model, x, h);
  const bool finite = h.series().known() != Series::exact || all_finite(friction);
  if (friction.rows() == x.size() && friction.cols() == x.size() && finite)
    return sparse_of(friction);
  throw NotFinite("the declared friction is not a finite matrix of the state's size");
}

Residuals Trial::local_error(const Case& at, const Jet& h, Friction friction) const {
  const Model<Jet> bound = model(at, friction == Friction::on ? 1 : 0);
  const Vector<Jet> x = bound.initial_state();
  Residuals residuals;
  const Vector<Jet> y = friction == Friction::on ? step_of(at, h) : step(bound, x, h);
  add_components(residuals, system_, y - bound.exact_flow(x, run_ ? h * run_length : h),
                 "the local error");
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
  if (!outcome.satisfied() && is_at_kink(at.values)) return Outcome::excused("it starts on a kink");
  const double to_own_step = std::pow(magnitude(at.h / step), outcome.power.value_or(0));
  outcome.defect *= to_own_step;
  outcome.extent *= to_own_step;
  return outcome;
}

bool Trial::ignores_friction(const Quad& h) const {
  const Test test = [&](const Case& at, bool /*thorough*/) {
    const Model<Jet> off = model(at, 0);
    const Vector<Jet> x = off.initial_state();
    if (converted<double>(model(at).irreversible(x)).isZero(0)) return Outcome::undecided("");
    Residuals change;
    add_components(change, system_, step_of(at, step_size(h)) - step(off, x, step_size(h)), "");
    return judge(change);
  };
  return attempt(test, {h, system_.sample(0)}, false).satisfied();
}

// The fit to a program cannot tell a kink that is very close from one at the start.
bool Trial::is_at_kink(const std::vector<Quad>& values) const {
  if (!system_.derivation().has_kinks()) return false;
  const Model<Jet> bound(system_, values);
  const Vector<Jet> x = bound.initial_state();
  if (std::ranges::any_of(bound.evaluate(Quantity::switches, x), is_rounding)) return true;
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
  if (run_)
    return known.emplace(LocalOrder{0, false, "a method with a memory has no map of one step"});
  const Identity error = [&](const Case& at, const Jet& h) { return local_error(at, h, friction); };
  const Test test = [&](const Case& at, bool /*thorough*/) {
    return leading_term(error, at, at.h, order.value);
  };
  // Several states, since a term may vanish at one, and another may be on a kink.
  int read = 0;
  const auto read_at = [&](const std::vector<Quad>& values) {
    const Outcome outcome = attempt(test, {full_step(), values}, true);
    if (outcome.power) order = {*outcome.power - 1, false, {}, outcome.relative};
    if (outcome.power || (outcome.satisfied() && !outcome.is_excused)) {
      ++read;
    } else {
      order.trouble = outcome.reason;
    }
  };
  for (int k = 0; k < 4 * thorough_cases && read < thorough_cases && order.value > 0; ++k)
    read_at(system_.sample(k));
  const bool has_branches = branches().count + branches().cases > 0;
  for (int i = 0; has_branches && i < first_cases(1) && order.value > 0; ++i)
    read_at(cases()[i].values);
  if (read > 0) order.trouble.clear();
  return known.emplace(std::move(order));
}

}  // namespace clausius::detail
