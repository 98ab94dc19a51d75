// A full GENERIC integrator in the sense of Shang and Öttinger: the exact flow of a modified
// GENERIC system, for the damped harmonic oscillator.
//
// With u = h^2 k / m, cos(theta) = 1 - u / 2 and a = theta / sin(theta), Verlet is the exact flow
// of H~ = a (p^2 / 2m + (1 - u / 4) k q^2 / 2). Then E~ = H~ + T S, and the friction is
// p' = -gamma a p.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius {
namespace detail {

/// 1 + c_1 z + c_2 z^2 + ..., to rounding, where c_k / c_(k-1) is the fraction `ratio(k)`.
template <class T>
T hypergeometric(const T& z, std::pair<int, int> (*ratio)(int)) {
  constexpr int most_terms = 2000;
  T sum = 1;
  T term = 1;
  for (int k = 1; k <= most_terms; ++k) {
    term = term * z * ratio(k).first / ratio(k).second + big_o_of(z);
    sum += term;
    if (!(roundings(term, sum, 0) > 1)) return sum;
  }
  throw NoConvergence("a power series does not converge");
}

/// theta / sin(theta). It is not finite from u = 4 on, where Verlet is unstable.
template <class T>
T verlet_time_factor(const T& u) {
  using std::abs, std::atan, std::log, std::sqrt;
  if (abs(u) < 0.25) return hypergeometric(u, [](int k) { return std::pair(k, 4 * k + 2); });
  const T sine = sqrt(abs(u) * (1 - u / 4));
  return (u > 0 ? T(2 * atan(u / (2 * sine))) : T(log(1 - u / 2 + sine))) / sine;
}

template <class T>
struct ModifiedOscillator {
  ModifiedOscillator(const Model<T>& system, const T& h) : model(system) {
    Vector<T> x = Vector<T>::Zero(system.system().dimension());
    if (system.has_noise()) throw NotApplicable("it is for a system without noise");
    if (!system.has_constant_curvature() || system.pairs().size() != 1 ||
        system.evaluate(Quantity::force, x)[0] != 0)
      throw NotApplicable("it needs one damped harmonic oscillator about q = 0, and its bath");
    pair = system.pairs()[0];
    x[pair.p] = 1;
    const T omega_squared = system.curvature(x, x)[0];
    a = verlet_time_factor<T>(h * h * omega_squared);
    softening = 1 - h * h * omega_squared / 4;
    frequency_squared = softening * omega_squared;
  }

  /// H~, and the H that it stands for.
  [[nodiscard]] std::pair<T, T> hamiltonians(const Vector<T>& x) const {
    const Vector<T> slope = model.evaluate(Quantity::energy_gradient, x);
    const T kinetic = x[pair.p] * slope[pair.p] / 2;
    const T potential = x[pair.q] * slope[pair.q] / 2;
    return {a * (kinetic + softening * potential), kinetic + potential};
  }

  const Model<T>& model;
  Pair pair;
  T a;
  T softening;
  T frequency_squared;  // in the time a t
};

}  // namespace detail

struct FullHarmonic {
  static constexpr auto name = "full-harmonic";
  static constexpr int order = 2;

  // (q, p)' = a A (q, p), and (A + gamma / 2)^2 is a number: exp(a h A) takes a cosine and sine.
  template <class T, class State>
  void step(const Model<T>& system, State& x, const ScalarOf<State>& h) const {
    using std::exp;
    const detail::ModifiedOscillator<T> oscillator(system, h);
    const auto [q, p] = oscillator.pair;
    const T t = oscillator.a * h;
    const T rate = system.damping() / 2;
    const T z =
        t * t * (rate * rate - std::abs(system.poisson_sign()) * oscillator.frequency_squared);
    const T decay = exp(-rate * t);
    const T cosine =
        detail::hypergeometric(z, [](int k) { return std::pair(1, 2 * k * (2 * k - 1)); });
    const T sine =
        t * detail::hypergeometric(z, [](int k) { return std::pair(1, 2 * k * (2 * k + 1)); });

    const Vector<T> start = x;
    Vector<T> y = start;
    y[q] = decay * (cosine * x[q] + sine * (system.velocity(start)[0] + rate * x[q]));
    y[p] = decay *
           (cosine * x[p] + sine * (oscillator.softening * system.force(start)[0] - rate * x[p]));
    if (!detail::is_zero(rate)) {
      y[system.bath()] +=
          (oscillator.hamiltonians(start).first - oscillator.hamiltonians(y).first) /
          system.evaluate(detail::Quantity::energy_gradient, start)[system.bath()];
    }
    x = y;
  }

  template <class T>
  [[nodiscard]] T modified_energy(const Model<T>& system, const Vector<T>& x, const T& h) const {
    const auto [modified, plain] = detail::ModifiedOscillator<T>(system, h).hamiltonians(x);
    return system.energy(x) - plain + modified;
  }
  /// M, with the row and the column of the bath times a.
  template <class T>
  [[nodiscard]] Matrix<T> modified_friction(const Model<T>& system, const Vector<T>& x,
                                            const T& h) const {
    const T a = detail::ModifiedOscillator<T>(system, h).a;
    Matrix<T> friction = system.friction(x);
    friction.row(system.bath()) *= a;
    friction.col(system.bath()) *= a;
    return friction;
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    return {
        "the exact flow of $E~ = a (p^2 / (2 m) + (1 - h^2 k / (4 m)) k q^2 / 2) + T S$, with the "
        "friction $p' = -gamma a p$",
        "$a = theta / sin(theta)$, and $cos(theta) = 1 - h^2 k / (2 m)$"};
  }
};

}  // namespace clausius
