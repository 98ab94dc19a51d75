// R(z) = 1 + z b' (I - z a)^-1 1 = P(z) / Q(z), with Q = det(I - z a). Polynomials are lists of
// coefficients from z^0 up.
#include <numbers>

#include "clausius/formula/kinks.hpp"
#include "clausius/properties/analysis/tableau/structure.hpp"

namespace clausius::detail::proof {
namespace {

constexpr double no_end = std::numeric_limits<double>::infinity();
// An optimal polynomial touches |R| = 1 inside its interval, and rounded coefficients lift it past
// 1 there. Up to this many tolerances count as touching.
constexpr double touching = 1e3;

Terms product(const Terms& p, const Terms& q) {
  Terms result(p.size() + q.size() - 1);
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (std::size_t j = 0; j < q.size(); ++j) result[i + j] = result[i + j] + p[i] * q[j];
  }
  return result;
}

Terms combined(Terms p, int sign, const Terms& q) {
  p.resize(std::max(p.size(), q.size()));
  for (std::size_t k = 0; k < q.size(); ++k) p[k] = p[k] + whole(sign) * q[k];
  return p;
}

// p(-z).
Terms reflected(Terms p) {
  for (std::size_t k = 1; k < p.size(); k += 2) p[k] = -p[k];
  return p;
}

// |p(iy)|^2, in powers of y^2.
Terms squared_on_axis(const Terms& p) {
  const Terms even = product(p, reflected(p));
  Terms result;
  for (std::size_t k = 0; k < even.size(); k += 2) result.push_back(even[k]);
  return reflected(result);
}

Terms cleaned(Terms p, double tolerance) {
  for (Term& term : p) term = term.vanishes(tolerance) ? Term() : term;
  while (p.size() > 1 && p.back().value == 0) p.pop_back();
  return p;
}

Quad value_at(const Terms& p, const Quad& x) {
  Quad sum = 0;
  for (std::size_t k = p.size(); k-- > 0;) sum = sum * x + p[k].value;
  return sum;
}

// Where p changes sign in (0, end): at most once between two such points of its derivative.
std::vector<Quad> crossings(const Terms& p, const Quad& end) {
  constexpr double resolved = 0x1p-56;  // the results are doubles
  constexpr int most_halvings = 400;
  if (p.size() < 2) return {};
  Terms slope;
  for (std::size_t k = 1; k < p.size(); ++k) slope.emplace_back(p[k].value * k);
  std::vector<Quad> turns = crossings(slope, end);
  turns.push_back(end);
  std::vector<Quad> found;
  Quad from = 0;
  for (const Quad& to : turns) {
    Quad low = std::exchange(from, to);
    Quad high = to;
    const Quad start = value_at(p, low);
    if (!(start * value_at(p, high) < 0)) continue;
    for (int k = 0; k < most_halvings && high - low > resolved * high; ++k) {
      const Quad middle = (low + high) / 2;
      (start * value_at(p, middle) > 0 ? low : high) = middle;
    }
    found.push_back(high);
  }
  return found;
}

// How far from 0 it is true that p >= 0, but for touches that are small beside `scale`.
double extent_of_positive(const Terms& polynomial, const Terms& scale, double tolerance) {
  const Terms p = cleaned(polynomial, tolerance);
  const Terms core(std::ranges::find_if(p, [](const Term& t) { return t.value != 0; }), p.end());
  if (core.empty()) return no_end;
  if (!(core.front().value > 0)) return 0;
  Quad end = 0;  // past Fujiwara's bound on the roots
  for (std::size_t k = 0; k + 1 < core.size(); ++k) {
    const Quad ratio = abs(core[k].value / core.back().value);
    end = std::max(end, Quad(3 * pow(ratio, 1 / Quad(core.size() - 1 - k))));
  }
  const std::vector<Quad> roots = crossings(core, end);
  for (std::size_t k = 0; k < roots.size(); k += 2) {
    if (k + 1 == roots.size()) return magnitude(roots[k]);
    const Quad middle = (roots[k] + roots[k + 1]) / 2;
    if (value_at(p, middle) < -touching * tolerance * abs(value_at(scale, middle)))
      return magnitude(roots[k]);
  }
  return core.back().value > 0 ? no_end : 0;
}

// Routh's test that every root has a negative real part, given p(0) > 0.
bool is_hurwitz(Terms p) {
  for (; p.size() > 1; p.erase(p.begin())) {
    if (!(p[1].value > 0)) return false;
    const Term ratio = p[0] / p[1];
    for (std::size_t k = 2; k + 1 < p.size(); k += 2) p[k] = p[k] - ratio * p[k + 1];
  }
  return true;
}

// Berkowitz's recurrence over the leading blocks of a. It never divides, and nothing cancels in it
// if a is triangular.
Terms denominator_of(const Square& a) {
  Terms q{whole(1)};
  for (std::size_t n = 0; n < a.size(); ++n) {
    Terms factor{whole(1), -a[n][n]};
    Terms column(a.size());
    for (std::size_t i = 0; i < n; ++i) column[i] = a[i][n];
    while (factor.size() < n + 2) {
      factor.push_back(-dot(a[n], column));
      column = times(a, column);
      std::fill(column.begin() + static_cast<std::ptrdiff_t>(n), column.end(), Term());
    }
    q = product(q, factor);
    q.resize(n + 2);
  }
  return q;
}

// Does rounding in p(-x) reach the tolerance? In a stabilised method of s stages, 6^s cancels.
bool is_lost_in_rounding(Terms p, double x, double tolerance) {
  for (Term& term : p) term.value = abs(term.value);
  return value_at(p, x) * epsilon<Quad> > std::max(tolerance, unit_noise);
}

// The real interval of an explicit method, from its stages. It is at most 2 s^2, and the samples
// are spaced as the turns of Chebyshev's polynomial, which reaches that.
double sampled_real_interval(const Colour& method, double tolerance) {
  constexpr int samples_per_turn = 16;
  const auto is_stable = [&](double x) {
    std::vector<Quad> stages;
    const auto advance = [&](const Terms& weights) {
      Quad sum = 0;
      for (std::size_t j = 0; j < stages.size(); ++j) sum += weights[j].value * stages[j];
      return Quad(1 - x * sum);
    };
    for (const Terms& row : method.a) stages.push_back(advance(row));
    return abs(advance(method.b)) <= 1 + touching * std::max(tolerance, unit_noise);
  };
  const auto s = static_cast<int>(method.b.size());
  double low = 0;
  double high = 0;
  for (int k = 1; k <= samples_per_turn * s && is_stable(high); ++k)
    low =
        std::exchange(high, s * s * (1 - std::cos(std::numbers::pi * k / (samples_per_turn * s))));
  return bisect(low, high, std::not_fn(is_stable));
}

std::vector<double> in_double(const Terms& p) {
  return collected(p, [](const Term& term) { return static_cast<double>(term.value); });
}

}  // namespace

Stability stability_of(const Colour& method, double tolerance) {
  Terms series{whole(1)};
  for (Terms power(method.b.size(), whole(1)); series.size() <= power.size();
       power = times(method.a, power)) {
    series.push_back(dot(method.b, power));
  }
  const Terms q = cleaned(denominator_of(method.a), tolerance);
  Terms p = product(q, series);
  p.resize(series.size());
  p = cleaned(p, tolerance);

  Stability found{method.name, in_double(p), in_double(q)};
  const Terms left = reflected(q);
  found.real_interval =
      std::min(extent_of_positive(combined(left, -1, reflected(p)), left, tolerance),
               extent_of_positive(combined(left, 1, reflected(p)), left, tolerance));
  if (is_explicit({{method}}) && found.real_interval < no_end &&
      is_lost_in_rounding(p, found.real_interval, tolerance))
    found.real_interval = sampled_real_interval(method, tolerance);
  const Terms size = squared_on_axis(q);
  found.imaginary_interval =
      std::sqrt(extent_of_positive(combined(size, -1, squared_on_axis(p)), size, tolerance));
  found.at_infinity = p.size() < q.size()   ? 0
                      : p.size() > q.size() ? no_end
                                            : magnitude(p.back().value / q.back().value);
  found.a_stable = found.imaginary_interval == no_end && is_hurwitz(left);
  found.l_stable = found.a_stable && p.size() < q.size();
  return found;
}

}  // namespace clausius::detail::proof
