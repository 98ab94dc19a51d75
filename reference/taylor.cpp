#include "clausius/reference/taylor.hpp"

#include <span>

#include "clausius/formula/scramble.hpp"

namespace clausius {
namespace {

using detail::DoubleDouble;
using detail::magnitude;

// Term k is about 7^-k of the state: 104 bits are enough from k = 3 on, and 53 from k = 22 on.
constexpr int quad_order = 2;
constexpr int middle_order = 21;
constexpr int last_order = 40;

double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x)); }

// A value with few bits is not perturbed: it may be an unstable equilibrium.
bool is_exact(const Quad& value) { return value == detail::to_double(value); }

// By one to four roundings, alike for equal sizes.
void perturb(Quad& value) {
  const double draw = detail::scatter(0, std::bit_cast<std::uint64_t>(magnitude(value)));
  if (!is_exact(value)) value *= 1 + Quad(std::ceil(4 * draw) * detail::epsilon<Quad>);
}

}  // namespace

Reference::Reference(System system, bool is_perturbed)
    : system_(std::move(system)),
      values_(system_.values()),
      is_perturbed_(is_perturbed),
      program_(&system_.program(detail::Quantity::field, true)),
      slots_(program_->code.size()),
      first_(*program_, quad_order),
      middle_(*program_, middle_order),
      last_(*program_, last_order),
      control_(*program_, system_.scales()) {
  const int n = system_.dimension();
  for (int i = 0; i < n && is_perturbed; ++i) perturb(values_[i]);
  for (int slot = 0; slot < program_->prelude; ++slot) {
    execute(*program_, slot, slot + 1, slots_,
            [&](const detail::Node& node) { return values_[n + node.index()]; });
    if (is_perturbed) perturb(slots_[slot]);
  }
  restart();
}

void Reference::restart() {
  x_ = detail::converted<Quad>(std::span(values_).first(system_.dimension()));
  control_ = {*program_, system_.scales()};
  control_.start(x_, evaluate(x_));
  start_ = length_ = 0;
  steps_ = 0;
  next_unit_ = power_of_two_near(magnitude(system_.original().steps.high));
}

// By a rounding of the state, or by a share of the bound on that of its rate. Or else a variable
// could be held at an equilibrium that it only comes close to. One sign for all keeps a symmetry.
void Reference::perturb_state() {
  for (int i = 0; i < x_.size(); ++i) {
    if (x_[i] == values_[i] && is_exact(x_[i]) && control_.is_at_rest(i)) continue;
    const Quad shift = std::max<Quad>(detail::epsilon<Quad> * abs(x_[i]),
                                      length_ * control_.rounding_of_rate(i) / 4);
    x_[i] += (steps_ % 2 == 0) == (x_[i] < 0) ? shift : -shift;
  }
  control_.start(x_, evaluate(x_));
}

void Reference::compute_terms() {
  first_.start(x_.data(), slots_, unit_);
  while (first_.order() < quad_order) first_.extend();
  middle_.resume(first_, DoubleDouble::from);
  while (middle_.order() < middle_order) middle_.extend();
  last_.resume(middle_, [](const DoubleDouble& x) { return x.high + x.low; });
  while (last_.order() < last_order) last_.extend();
}

// How far the series reaches, in units: each term must be within what its arithmetic can carry.
// NaN if a term is not finite.
double Reference::reach() const {
  std::array<double, last_order + 1> sizes{};
  for (int i = 0; i < x_.size(); ++i) {
    const double scale = control_.size_of(i);
    for (int k = 1; k <= last_order; ++k) {
      if (!std::isfinite(last_.terms(i)[k])) return std::numeric_limits<double>::quiet_NaN();
      sizes[k] = std::max(sizes[k], std::abs(last_.terms(i)[k]) / scale);
    }
  }
  double furthest = 0x1p8;
  const auto limit = [&](int from, int to, double allowed) {
    for (int k = from; k <= to; ++k) {
      furthest = std::min(furthest, std::pow(allowed / sizes[k], 1.0 / k));
    }
  };
  limit(quad_order + 1, quad_order + 2, 0x1p-3);
  limit(middle_order + 1, middle_order + 2, 0x1p-58);
  limit(last_order - 2, last_order, 0x1p-110);
  return furthest;
}

const std::vector<Quad>& Reference::evaluate(const Vector<Quad>& x) {
  execute(*program_, program_->prelude, static_cast<int>(slots_.size()), slots_,
          [&](const detail::Node& node) { return x[node.index()]; });
  return slots_;
}

void Reference::take_step() {
  const double full_step = magnitude(system_.original().steps.high);
  // An orbit that spirals in has no singularity at any finite time, but is as hopeless.
  if (static_cast<double>(++steps_) > 20'000 + 1000 * magnitude(start_) / full_step)
    throw NoConvergence("becomes too fast to follow");
  const double shortest =
      detail::epsilon<Quad> * power_of_two_near(std::max(magnitude(start_), full_step));
  double units = 0;
  for (unit_ = std::max(next_unit_, shortest); unit_ >= shortest; unit_ *= 0x1p-8) {
    compute_terms();
    if (units = reach(); units > 0) break;  // or else the terms overflowed
  }
  const auto evaluate_at = [this](const Vector<Quad>& x) -> const auto& { return evaluate(x); };
  const auto sum_at = [this](double s, Vector<Quad>& x, Vector<Quad>& slope) { sum(s, x, &slope); };
  // Perturbations may cancel, so no one step is left to cover most of the time.
  if (is_perturbed_)
    units = std::min(0.75 * units, std::max(magnitude(start_) / 4, 64 * full_step) / unit_);
  // Few bits, so that times add up exactly.
  const double proposal = static_cast<float>(units);
  const auto stride =
      control_.follow(last_, sum_at, unit_, proposal, shortest / unit_, evaluate_at);
  is_hop_ = !stride;
  if (is_hop_) {
    const Quad hop = shortest * control_.next_hop();
    if (control_.hop(hop, evaluate_at)) length_ = hop;
  } else {
    length_ = stride->fraction * unit_;
    next_unit_ = power_of_two_near(stride->reach * unit_);
  }
}

void Reference::sum(const Quad& fraction, Vector<Quad>& x, Vector<Quad>* slope) const {
  const DoubleDouble s = DoubleDouble::from(fraction);
  // Horner's rule, each arithmetic handing its sum and that sum's derivative to the next.
  const auto horner = [&](const auto& series, int i, int last, const auto& at, auto& sums) {
    for (int k = series.order(); k >= last; --k) {
      if (slope != nullptr) sums[1] = sums[1] * at + sums[0];
      sums[0] = sums[0] * at + series.terms(i)[k];
    }
  };
  for (int i = 0; i < x.size(); ++i) {
    std::array<double, 2> tail{};
    horner(last_, i, middle_order + 1, s.high, tail);
    std::array<DoubleDouble, 2> body{tail[0], tail[1]};
    horner(middle_, i, quad_order + 1, s, body);
    std::array<Quad, 2> whole{body[0].quad(), body[1].quad()};
    horner(first_, i, 0, fraction, whole);
    x[i] = whole[0];
    if (slope != nullptr) (*slope)[i] = whole[1];
  }
}

Vector<Quad> Reference::at(const Quad& t) {
  if (!(t >= 0) || !isfinite(t)) throw InputError("the reference needs a finite time t >= 0");
  if (t < start_) restart();
  try {
    while (t > start_ + length_) {
      x_ = control_.state();
      // Within some roundings of a kink or a singular point, that would undo the step.
      if (is_perturbed_ && length_ > 0x1p-40 * (start_ + system_.original().steps.high))
        perturb_state();
      start_ += std::exchange(length_, 0);
      take_step();
    }
  } catch (const NoConvergence& error) {
    std::string where;
    for (int i = 0; i < x_.size() && i < 8; ++i)
      where += (i == 0 ? "" : ", ") + system_.coordinates()[i].name + " = " + to_string(x_[i], 6);
    const Quad time = start_;
    restart();
    throw Singularity("the solution of " + system_.name() + " " + error.what() +
                          " at t = " + to_string(time, 12) + ", where " + where,
                      time);
  }
  if (t == start_) return x_;
  if (is_hop_) return x_ + Quad((t - start_) / length_) * (control_.state() - x_);
  Vector<Quad> x(x_.size());
  sum((t - start_) * (1 / unit_), x, nullptr);
  return x;
}

}  // namespace clausius
