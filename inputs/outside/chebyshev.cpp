#include "clausius/outside/chebyshev.hpp"

#include <numbers>

namespace clausius::detail {
namespace {

constexpr int node_count = 28;
// Coefficients up to this degree count towards the error of a term, though none can be seen.
constexpr int unseen_degree = 72;

// How fast the coefficients fall as they meet the noise. Near a pole that is slowly, and those
// beneath the noise then add up to more than it.
double decay_ratio(const Vector<Quad>& chebyshev, int degree, double noise) {
  constexpr double slowest = 0.8;
  const int middle = degree / 2;
  const double size = std::max(magnitude(chebyshev[middle]), magnitude(chebyshev[middle + 1]));
  return size > noise ? std::min(slowest, std::pow(noise / size, 1.0 / (degree + 1 - middle))) : 0;
}

// At a kink in t^k the coefficients fall only as n^-(k+1), and so creep into the noise. Near a pole
// they fall geometrically.
bool creep(const Vector<Quad>& chebyshev, int degree, double noise) {
  constexpr double steepest_power = 6;
  constexpr double near_noise = 8;
  if (degree <= 3) return false;
  // A kink may show in one parity alone.
  if (degree == node_count - 1 && magnitude(chebyshev[degree - 1]) > magnitude(chebyshev[degree]))
    --degree;
  const double last = magnitude(chebyshev[degree]);
  for (int n = degree - 2; n >= degree - std::max(2, degree / 3); n -= 2) {
    if (magnitude(chebyshev[n]) > last * std::pow(1.0 * degree / n, steepest_power)) return false;
  }
  return last < near_noise * noise;
}

// The nodes are Chebyshev's to 24 bits, so the discrete cosine transform is the inverse to about as
// many. Each step of the Newton-Schulz iteration doubles that.
Matrix<Quad> inverse_of(const Matrix<Quad>& basis) {
  Matrix<Quad> inverse = basis.transpose() * (Quad(2) / node_count);
  inverse.row(0) /= 2;
  for (int round = 0; round < 4; ++round) {
    const Matrix<Quad> product = inverse.lazyProduct(basis);
    inverse = (inverse + inverse - product.lazyProduct(inverse)).eval();
  }
  return inverse;
}

}  // namespace

const ChebyshevFit& ChebyshevFit::on(bool one_sided) {
  static const std::array both{ChebyshevFit(false), ChebyshevFit(true)};
  return both.at(one_sided ? 1 : 0);
}

ChebyshevFit::ChebyshevFit(bool one_sided)
    : one_sided_(one_sided), powers_(Matrix<Quad>::Zero(unseen_degree, unseen_degree)) {
  // T_(n+1) = 2 u T_n - T_(n-1), with u = slope * t + offset.
  const int slope = one_sided ? 2 : 1;
  const int offset = one_sided ? -1 : 0;
  Matrix<Quad> basis(node_count, node_count);
  for (int j = 0; j < node_count; ++j) {
    const double u =
        std::round(0x1p24 * std::cos(std::numbers::pi * (j + 0.5) / node_count)) * 0x1p-24;
    nodes_.push_back((u - offset) / slope);
    basis(j, 0) = 1;
    basis(j, 1) = u;
    for (int n = 2; n < node_count; ++n) basis(j, n) = 2 * u * basis(j, n - 1) - basis(j, n - 2);
  }
  interpolation_ = inverse_of(basis);
  powers_(0, 0) = 1;
  powers_(0, 1) = offset;
  powers_(1, 1) = slope;
  for (int n = 2; n < unseen_degree; ++n) {
    for (int k = 0; k <= n; ++k) {
      const Quad raised = k > 0 ? powers_(k - 1, n - 1) : 0;
      powers_(k, n) = 2 * (slope * raised + offset * powers_(k, n - 1)) - powers_(k, n - 2);
    }
  }
}

ChebyshevFit::Fit ChebyshevFit::fit(const std::vector<Term>& samples, int count,
                                    bool with_draws) const {
  Vector<Quad> values(node_count);
  double noise = 0;
  for (int j = 0; j < node_count; ++j) {
    if (!samples[j].finite()) return {Series::Terms(count, Series::not_a_number()[0]), false};
    values[j] = samples[j].value;
    noise = std::max(noise, samples[j].noise);
  }
  noise /= 2;  // a coefficient is a mean over the nodes
  const Vector<Quad> chebyshev = interpolation_.lazyProduct(values);
  const double tail = converted<double>(chebyshev.tail(6)).cwiseAbs().maxCoeff();
  Fit result{{}, tail <= noise};
  // Where they do not fall, what lies beyond the last of them may add up to much more.
  noise = result.resolved ? noise : 64 * tail;
  int degree = node_count - 1;
  while (result.resolved && degree > 0 && magnitude(chebyshev[degree]) <= noise / 2) --degree;
  result.degree = degree;

  const double decay = result.resolved ? decay_ratio(chebyshev, degree, noise) : 0;
  result.kinked = with_draws && !one_sided_ && creep(chebyshev, degree, noise);
  if (result.kinked) noise *= unseen_degree;  // all the unseen ones count, and with one sign
  // What is cut off adds up over the draws, as rounding does not. So two more of each parity stay.
  const int kept = with_draws ? std::min(degree + 4, node_count - 1) : degree;
  for (int k = 0; k < count; ++k) {
    Quad value = 0;
    double gain = k < node_count ? 0 : 1e60;
    double weight = 1;
    for (int n = k; n < unseen_degree && weight > 0; ++n) {
      if (n <= kept) value += chebyshev[n] * powers_(k, n);
      gain += weight * magnitude(powers_(k, n));
      if (n >= std::max(degree, k) + 2) weight *= decay;
    }
    result.terms.push_back({value, 0, gain * noise});
  }
  return result;
}

}  // namespace clausius::detail
