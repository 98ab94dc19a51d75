#include "clausius/scalar/jet.hpp"

#include "clausius/scalar/tuned/remembered.hpp"

namespace clausius {

using detail::Series;
using detail::Term;

namespace {

const Series& slope_of(const Jet& u, std::size_t direction) {
  static const Series no_slope;
  return direction < u.slopes().size() ? u.slopes()[direction] : no_slope;
}

Quad leading_term(const Series& series, double t) {
  const Series lead = series.significant();
  const Quad coefficient = lead[lead.valuation()].value;
  return t == 1 || lead.terms().empty() ? coefficient : coefficient * std::pow(t, lead.valuation());
}

}  // namespace

Jet Jet::expansion(const Quad& step, int terms) { return Jet(Series(1, {Term(step)}, terms)); }

Jet Jet::first_order() {
  Jet result = Jet().seeded(0);
  result.first_order_ = true;
  return result;
}

Jet Jet::branching_at(float reach) const {
  Jet result = *this;
  result.reach_ = reach;
  return result;
}

// A derivative that is exactly zero stays so, even beside an infinite factor.
[[gnu::flatten]] Jet::Jet(const Jet& a, const Jet& b, const auto& value, const auto& rule)
    : value_(value()),
      reach_(std::min(a.reach_, b.reach_)),
      first_order_(a.first_order_ || b.first_order_) {
  const std::size_t count = std::max(a.slopes_.size(), b.slopes_.size());
  if (count == 0) return;
  slopes_.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Series& da = slope_of(a, i);
    const Series& db = slope_of(b, i);
    slopes_.push_back(da.is_exact_zero() && db.is_exact_zero() ? Series() : rule(value_, da, db));
  }
}

Quad Jet::compared_value() const {
  const Quad value = leading_term(value_, reach_);
  return value == 0 && first_order_ ? leading_term(slope_of(*this, 0), reach_) : value;
}

Jet Jet::integral(Quad (*f)(const Quad&), const Jet& slope) const {
  return chained(detail::primitive(value_, f(constant()), slope.value_), slope.value_);
}

Jet Jet::seeded(int direction, const Jet& slope) const {
  Jet result = *this;
  if (direction >= std::ssize(slopes_)) result.slopes_.resize(direction + 1);
  result.slopes_[direction] = slope.value_;
  return result;
}

Jet Jet::coefficient(int power) const {
  const auto pick = [power](const Series& series) {
    return power < series.known() && series.finite() ? Series(series[power])
                                                     : Series::not_a_number();
  };
  Jet result(pick(value_));
  for (const Series& slope : slopes_) result.slopes_.push_back(pick(slope));
  return result;
}

Jet Jet::sum(const Jet& a, const Jet& b, bool subtract) {
  const auto rule = [subtract](const Series&, const Series& x, const Series& y) {
    return subtract ? x - y : x + y;
  };
  return {a, b, [&] { return rule({}, a.value_, b.value_); }, rule};
}

Jet Jet::product(const Jet& a, const Jet& b) {
  const auto rule = [&](const Series&, const Series& da, const Series& db) {
    if (db.is_exact_zero()) return da * b.value_;
    return da.is_exact_zero() ? db * a.value_ : da * b.value_ + db * a.value_;
  };
  return {a, b, [&] { return a.value_ * b.value_; }, rule};
}

Jet Jet::quotient(const Jet& a, const Jet& b) {
  const auto rule = [&](const Series& ratio, const Series& da, const Series& db) {
    const Series top = db.is_exact_zero() ? da : da - db * ratio;
    return top.is_exact_zero() ? top : top / b.value_;
  };
  return {a, b, [&] { return a.value_ / b.value_; }, rule};
}

std::partial_ordering Jet::compare(const Jet& a, const Jet& b) {
  if (!isfinite(a) || !isfinite(b)) return std::partial_ordering::unordered;
  Quad difference = a.compared_value() - b.compared_value();
  if (difference == 0) difference = (a - b).compared_value();
  if (difference == 0) return std::partial_ordering::equivalent;
  return difference < 0 ? std::partial_ordering::less : std::partial_ordering::greater;
}

Jet Jet::chained(Series value, const Series& slope) const {
  const auto rule = [&](const Series&, const Series& du, const Series&) { return du * slope; };
  return {*this, *this, [&] { return std::move(value); }, rule};
}

Jet Jet::power(const Quad& exponent, Quad (*lead)(const Quad&, const Quad&)) const {
  Series value = detail::power(value_, exponent, lead);
  const Series slope = slopes_.empty() ? Series() : Series(Term(exponent)) * value / value_;
  return chained(std::move(value), slope);
}

Jet Jet::root(int degree) const {
  static const Quad third = Quad(1) / 3;
  return power(degree == 2 ? Quad(0.5) : third, [](const Quad& u, const Quad& c) {
    return detail::remembered(
        [](const Quad& x, const Quad& e) -> Quad {
          return e == 0.5 ? sqrt(x) : detail::cube_root(x);
        },
        u, c);
  });
}

Jet Jet::raised(const Jet& exponent) const {
  if (!exponent.slopes_.empty() || exponent.value_.known() != Series::exact) {
    return exp(exponent * log(*this));
  }
  const Quad c = exponent.constant();
  if (c >= 0 && c <= 64 && c == floor(c)) {  // smooth at zero, unlike the general rule
    Jet result = 1;
    for (int k = 0; k < c; ++k) result *= *this;
    return result;
  }
  return power(c, [](const Quad& u, const Quad& e) {
    return detail::remembered([](const Quad& x, const Quad& y) { return detail::raised(x, y); }, u,
                              e);
  });
}

Jet Jet::exponential() const {
  const Series value = detail::exponential(value_);
  return chained(value, value);
}

Jet Jet::logarithm() const {
  const Series slope = Series(Term(1)) / value_;
  const auto plain = [](const Quad& x, auto&) -> Quad { return log(x); };
  return chained(detail::primitive(value_, detail::remembered(plain, constant()), slope), slope);
}

std::pair<Jet, Jet> Jet::sine_pair(bool hyperbolic) const {
  const auto [sine, cosine] = detail::sine_pair(value_, hyperbolic);
  return {chained(sine, cosine), chained(cosine, hyperbolic ? sine : -sine)};
}

Jet Jet::tangent(bool hyperbolic) const {
  if (hyperbolic && abs(constant()) > 1) {  // cosh overflows long before tanh has any trouble
    const int sign = constant() < 0 ? -1 : 1;
    const Jet small = exp(-2 * sign * *this);
    const Jet value = sign * (1 - small) / (1 + small);
    // Where it rounds to 1 it is flat, as its derivative 1 - tanh^2 is in a system's formulas.
    return abs(value.constant()) == 1 ? sign + 0 * *this : value;
  }
  const auto [sine, cosine] = sine_pair(hyperbolic);
  return sine / cosine;
}

std::optional<int> detail::vanishing_length(const Jet& x) {
  int length = 0;
  for (std::size_t i = 0; i <= x.slopes().size(); ++i) {
    const Series& part = i == 0 ? x.series() : x.slopes()[i - 1];
    if (part.is_exact_zero()) continue;
    if (part.valuation() < 1 || part.known() == Series::exact) return std::nullopt;
    length = std::max(length, part.known());
  }
  return length;
}

Jet detail::big_o(int power, std::size_t directions) {
  const Series bound(0, {}, power);
  return Jet(bound, Jet::Slopes(directions, bound));
}

Jet detail::as_noise(const Jet& error) {
  const auto blurred = [](const Series& series) {
    Series::Terms terms;
    for (const Term& term : series.terms()) terms.push_back({0, 0, 2 * magnitude(term.value)});
    return Series(series.valuation(), std::move(terms), series.known());
  };
  return Jet(blurred(error.series()), collected(error.slopes(), blurred));
}

double detail::roundings(const Jet& change, const Jet& reference, double /*scale*/) {
  double worst = 0;
  for (std::size_t i = 0; i <= change.slopes().size(); ++i) {
    const Series& part = i == 0 ? change.series() : change.slopes()[i - 1];
    const Series& whole = i == 0 ? reference.series() : slope_of(reference, i - 1);
    if (!part.finite()) return std::numeric_limits<double>::quiet_NaN();
    for (int k = part.valuation(); k < std::min(part.end(), whole.known()); ++k) {
      const double noise = std::max(whole[k].noise, part[k].noise);
      if (noise > 0) worst = std::max(worst, magnitude(part[k].value) / noise);
    }
  }
  return worst * rounding_allowance;
}

}  // namespace clausius
