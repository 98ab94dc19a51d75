#include "clausius/scalar/series.hpp"

#include <array>

#include "clausius/scalar/tuned/remembered.hpp"

namespace clausius::detail {
namespace {

int shifted(int known, int by) {
  return known == Series::exact || by == Series::exact ? Series::exact : known + by;
}

// How many terms a function of u has, when u starts at `first`.
int length_from(const Series& u, int first) {
  return u.known() == Series::exact ? 1 : std::max(0, u.known() - first);
}

// Quotients cost several products, so small whole numbers come with their inverses.
struct WholeNumber {
  Term itself;
  Term inverse;
};

WholeNumber whole_number(int k) {
  const auto compute = [](int n) { return WholeNumber{Term(n), Term(Quad(1) / std::max(n, 1))}; };
  static const auto table = [&] {
    std::array<WholeNumber, 64> small;
    for (int n = 0; n < std::ssize(small); ++n) small[n] = compute(n);
    return small;
  }();
  return k < std::ssize(table) ? table[k] : compute(k);
}

// The chain rule y' = s u' gives y_k = (1/k) sum of j u_j s_(k-j).
class ChainRule {
 public:
  explicit ChainRule(const Series& u) : first_(std::max(1, u.valuation())) {
    weighted_.reserve(u.end());
    for (int j = 0; j < u.end(); ++j)
      weighted_.push_back(j < 2 ? u[j] : u[j] * whole_number(j).itself);
  }
  [[nodiscard]] Term next(const Series::Terms& slope, int k) const {
    const int last = std::min(k, static_cast<int>(weighted_.size()) - 1);
    const Term total = convolve(weighted_.data(), slope.data(), k, first_, last);
    return k == 1 ? total : total * whole_number(k).inverse;
  }

 private:
  int first_;
  Series::Terms weighted_;
};

}  // namespace

[[gnu::flatten]] Series::Series(int first, Terms terms, int known)
    : terms_(std::move(terms)), first_(first), known_(known) {
  if (end() > known_) terms_.resize(std::max(0, known_ - first_));
  drop_leading_zeros();
}

Series Series::not_a_number() { return Series(Term(std::numeric_limits<Quad>::quiet_NaN())); }

// A zero that came from cancellation keeps its noise, which later steps may amplify. Only in a
// series, and at the level of quad's rounding, is it given up, for the sake of the valuation.
void Series::drop_leading_zeros() {
  const double negligible = known_ == exact ? 0 : 0x1p20 * unit_noise;
  const auto lead = std::find_if(terms_.begin(), terms_.end(), [&](const Term& c) {
    return !is_zero(c.value) || !(c.noise <= negligible * c.size);
  });
  const auto zeros = static_cast<int>(lead - terms_.begin());
  terms_.erase(terms_.begin(), lead);
  first_ = terms_.empty() ? 0 : first_ + zeros;
}

Series Series::significant() const {
  if (known_ == exact) return *this;
  const auto lead = std::ranges::find_if_not(terms_, &Term::is_noise);
  return {first_ + static_cast<int>(lead - terms_.begin()), Terms(lead, terms_.end()), known_};
}

Term Series::at(const Quad& t) const {
  Term total;
  for (int k = end() - 1; k >= 0; --k) total = total * Term(t) + (*this)[k];
  return first_ < 0 ? not_a_number()[0] : total;
}

Series operator-(Series a) {
  for (Term& c : a.terms_) c = -c;
  return a;
}

[[gnu::flatten]] Series Series::sum(const Series& a, const Series& b, bool subtract) {
  Series result;
  if (a.is_number() && b.is_number()) {
    result.terms_.push_back(a.terms_[0] + (subtract ? -b.terms_[0] : b.terms_[0]));
    return result;
  }
  result.known_ = std::min(a.known_, b.known_);
  result.first_ = std::min(a.valuation(), b.valuation());
  const int end = std::min(result.known_, std::max(a.end(), b.end()));
  result.terms_.reserve(std::max(0, end - result.first_));
  for (int k = result.first_; k < end; ++k) {
    const Term right = subtract ? -b[k] : b[k];
    if (k < a.first_ || k >= a.end()) {
      result.terms_.push_back(right);
    } else {
      const Term& left = a.terms_[k - a.first_];
      result.terms_.push_back(k < b.first_ || k >= b.end() ? left : left + right);
    }
  }
  result.drop_leading_zeros();
  return result;
}

[[gnu::flatten]] Series operator*(const Series& a, const Series& b) {
  Series result;
  if (a.is_number() && b.is_number()) {
    result.terms_.push_back(a.terms_[0] * b.terms_[0]);
    return result;
  }
  result.known_ = std::min(shifted(a.known_, b.valuation()), shifted(b.known_, a.valuation()));
  if (a.terms_.empty() || b.terms_.empty()) {
    if (!a.finite() || !b.finite()) result = Series::not_a_number();
    return result;
  }
  const int left = a.length();
  const int right = b.length();
  result.first_ = a.first_ + b.first_;
  const int count = std::min(left + right - 1, result.known_ - result.first_);
  result.terms_.reserve(count);
  for (int k = 0; k < count; ++k) {
    result.terms_.push_back(convolve(a.terms_.data(), b.terms_.data(), k,
                                     std::max(0, k - right + 1), std::min(k, left - 1)));
  }
  return result;
}

Series operator/(const Series& a, const Series& b) {
  if (b.known_ == Series::exact) {
    if (b.terms_.empty()) return Series::not_a_number();
    Series result = a;
    for (Term& c : result.terms_) c = c / b.terms_[0];
    return b.finite() ? result : Series::not_a_number();
  }
  const Series bottom = b.significant();
  if (bottom.terms_.empty()) return Series::not_a_number();
  const Series top = bottom.first_ > 0 ? a.significant() : a;
  if (top.terms_.empty()) return {0, {}, shifted(top.known_, -bottom.first_)};
  const int count = std::min(top.known_ - top.first_, bottom.known_ - bottom.first_);
  const int last = bottom.length() - 1;
  const Term inverse = Term(1) / bottom.terms_[0];
  Series::Terms quotient(count);
  for (int k = 0; k < count; ++k) {
    const Term rest = convolve(bottom.terms_.data(), quotient.data(), k, 1, std::min(k, last));
    quotient[k] = (top[top.first_ + k] - rest) * inverse;
  }
  const int first = top.first_ - bottom.first_;
  return {first, std::move(quotient), first + count};
}

Series exponential(const Series& u) {
  if (u.valuation() < 0) return Series::not_a_number();
  const Quad start = remembered([](const Quad& x, auto&) -> Quad { return exp(x); }, u[0].value);
  Series::Terms y{u[0].mapped(start, magnitude(start))};
  const ChainRule rule(u);
  for (int k = 1; k < length_from(u, 0); ++k) y.push_back(rule.next(y, k));
  return {0, std::move(y), u.known()};
}

std::pair<Series, Series> sine_pair(const Series& u, bool hyperbolic) {
  if (u.valuation() < 0) return {Series::not_a_number(), Series::not_a_number()};
  const auto both = [](const Quad& x, const Quad& sign) {
    std::pair<Quad, Quad> values;
    if (sign > 0) return values = {sinh(x), cosh(x)};
    sine_and_cosine(x, values.first, values.second);
    return values;
  };
  const auto [odd, even] = remembered(both, u[0].value, hyperbolic ? 1 : -1);
  Series::Terms sine{u[0].mapped(odd, magnitude(even))};
  Series::Terms cosine{u[0].mapped(even, magnitude(odd))};
  const ChainRule rule(u);
  for (int k = 1; k < length_from(u, 0); ++k) {
    sine.push_back(rule.next(cosine, k));
    cosine.push_back(hyperbolic ? rule.next(sine, k) : -rule.next(sine, k));
  }
  return {Series(0, std::move(sine), u.known()), Series(0, std::move(cosine), u.known())};
}

// u y' = c u' y gives u_0 y_k = (c + 1) (1/k) sum of j u_j y_(k-j), less the sum of u_j y_(k-j).
Series power(const Series& u, const Quad& exponent, Quad (*root)(const Quad&, const Quad&)) {
  const Series base = u.significant();
  const Series::Terms& c = base.terms();
  if (c.empty() || is_zero(c[0].value)) {
    if (!(exponent > 0)) return Series::not_a_number();
    const auto known = static_cast<int>(std::min(1e6, base.known() * magnitude(exponent)));
    return base.known() == Series::exact ? Series() : Series(0, {}, known);
  }
  const double lead = base.valuation() * static_cast<double>(exponent);
  if (!(std::abs(lead - std::round(lead)) < 1e-12 && std::abs(lead) < 1e6)) {
    return Series::not_a_number();
  }
  const Quad start = root(c[0].value, exponent);
  const double slope = magnitude(exponent) * magnitude(start) / magnitude(c[0].value);
  Series::Terms y{c[0].mapped(start, slope)};
  const int count = length_from(base, base.valuation());
  if (count > 1) {
    const ChainRule rule(Series(0, c, count));
    const Term raised(exponent + 1);
    const Term inverse = Term(1) / c[0];
    for (int k = 1; k < count; ++k) {
      const Term plain =
          convolve(c.data(), y.data(), k, 1, std::min(k, static_cast<int>(c.size()) - 1));
      y.push_back((raised * rule.next(y, k) - plain) * inverse);
    }
  }
  const auto first = static_cast<int>(std::lround(lead));
  return {first, std::move(y), base.known() == Series::exact ? Series::exact : first + count};
}

Series primitive(const Series& u, const Quad& start, const Series& slope) {
  if (u.valuation() < 0 || slope.valuation() < 0) return Series::not_a_number();
  Series::Terms y{u[0].mapped(start, magnitude(slope[0].value))};
  Series::Terms dense;
  const ChainRule rule(u);
  for (int k = 1; k < length_from(u, 0); ++k) {
    dense.push_back(slope[k - 1]);
    y.push_back(rule.next(dense, k));
  }
  return {0, std::move(y), u.known()};
}

}  // namespace clausius::detail
