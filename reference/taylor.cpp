#include "clausius/reference/taylor.hpp"

#include "clausius/formula/plateaus.hpp"

namespace clausius {
namespace {

using detail::DoubleDouble;
using detail::magnitude;

// Term k is about 7^-k of the state: 104 bits are enough from k = 3 on, and 53 from k = 22 on.
constexpr int quad_order = 2;
constexpr int middle_order = 21;
constexpr int last_order = 40;

double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x)); }

}  // namespace

Reference::Reference(System system)
    : system_(std::move(system)),
      program_(&system_.program(detail::Quantity::field, true)),
      slots_(program_->code.size()),
      first_(*program_, quad_order),
      middle_(*program_, middle_order),
      last_(*program_, last_order) {
  execute(*program_, 0, program_->prelude, slots_, [&](const detail::Node& node) {
    return system_.coordinates()[system_.dimension() + node.index()].value;
  });
  restart();
}

void Reference::restart() {
  x_.resize(system_.dimension());
  for (int i = 0; i < x_.size(); ++i) x_[i] = system_.coordinates()[i].value;
  start_ = length_ = 0;
  longest_ = error_ = 0;
  steps_ = 0;
  unit_ = power_of_two_near(magnitude(system_.original().steps.high));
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
    const double scale = std::max(magnitude(x_[i]), system_.scales()[i] / 16);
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
  return detail::plateau_reach(last_, furthest);
}

void Reference::evaluate(const Vector<Quad>& x) {
  execute(*program_, program_->prelude, static_cast<int>(slots_.size()), slots_,
          [&](const detail::Node& node) { return x[node.index()]; });
}

void Reference::stop_at_kink() {
  const std::vector<Quad> start = slots_;
  // Free flight has no limit of its own, and in a very long step a brief contact would be missed.
  whole_length_ = std::min(whole_length_, 16 * magnitude(system_.original().steps.high));
  const double reach = detail::branch_reach(last_, whole_length_ / unit_);
  length_ = unit_ * detail::bisect<Quad>(0, reach, [&](const Quad& fraction) {
              evaluate(sum(fraction));
              return detail::changed_gate(program_->gates, start, slots_) >= 0;
            });
}

void Reference::expand() {
  evaluate(x_);
  for (int attempt = 0;; ++attempt) {
    compute_terms();
    const double units = reach();
    if (units > 0) {
      length_ = static_cast<float>(units) * unit_;  // few bits, so that times add up exactly
      break;
    }
    if (attempt == 20) give_up("is singular");
    unit_ *= 0x1p-8;  // the terms overflowed
  }
  longest_ = std::max(longest_, magnitude(length_));
  if (!(length_ > 0x1p-60 * longest_)) give_up("is singular");
  // An orbit that spirals in has no singularity at any finite time, but is as hopeless.
  const double full_steps = magnitude(start_ / system_.original().steps.high);
  if (static_cast<double>(steps_) > 20'000 + 1000 * full_steps)
    give_up("becomes too fast to follow");
  whole_length_ = magnitude(length_);
  if (!program_->gates.empty()) stop_at_kink();
  // Three truncated terms, and the rounding of the two cheaper arithmetics, as limited above.
  error_ += 3 * 0x1p-110 + 0x1p-3 * 0x1p-104 + 0x1p-58 * 0x1p-52;
  ++steps_;
}

void Reference::give_up(const char* how) const {
  std::string where;
  for (int i = 0; i < x_.size() && i < 8; ++i) {
    where += (i == 0 ? "" : ", ") + system_.coordinates()[i].name + " = " + to_string(x_[i], 6);
  }
  throw Singularity("the solution of " + system_.name() + " " + how +
                        " at t = " + to_string(start_, 12) + ", where " + where,
                    start_);
}

Vector<Quad> Reference::sum(const Quad& fraction) const {
  const DoubleDouble s = DoubleDouble::from(fraction);
  Vector<Quad> x(x_.size());
  for (int i = 0; i < x.size(); ++i) {
    double tail = 0;
    for (int k = last_order; k > middle_order; --k) tail = tail * s.high + last_.terms(i)[k];
    DoubleDouble body = tail;
    for (int k = middle_order; k > quad_order; --k) body = body * s + middle_.terms(i)[k];
    x[i] = body.quad();
    for (int k = quad_order; k >= 0; --k) x[i] = x[i] * fraction + first_.terms(i)[k];
  }
  return x;
}

Vector<Quad> Reference::at(const Quad& t) {
  if (!(t >= 0) || !isfinite(t)) throw InputError("the reference needs a finite time t >= 0");
  if (t < start_) restart();
  if (t == start_) return x_;
  if (length_ == 0) expand();
  while (t > start_ + length_) {
    x_ = sum(length_ / unit_);
    start_ += length_;
    unit_ = power_of_two_near(whole_length_);
    length_ = 0;
    expand();
  }
  return sum((t - start_) * (1 / unit_));
}

}  // namespace clausius
