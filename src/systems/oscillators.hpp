// A particle in a potential U(q), linearly damped by a bath at temperature T:
//   q' = p / m,   p' = -U'(q) - gamma p,   S' = gamma p^2 / (m T).
#pragma once

#include "clausius/model/laws.hpp"

namespace clausius {
namespace detail {

/// The friction factor that damps p, of mass m, into the entropy S.
constexpr std::vector<Couple> bath_coupling(Expr p, Expr m, Expr S, Expr T, Expr gamma) {
  return {{p, sqrt(gamma * m * T)}, {S, -p * sqrt(gamma / (m * T))}};
}

struct Oscillator {
  static constexpr std::array state{Variable{"q", 2, {-3, 3}}, Variable{"p", 0, {-3, 3}},
                                    Variable{"S", 0, {-1, 1}}};
  static constexpr std::array parameters{
      Variable{"m", 1, {0.5, 2}, positive}, Variable{"k", 1, {0.5, 2}},
      Variable{"T", 1, {0.5, 2}, positive}, Variable{"gamma", 0.01, {0.001, 1}}};
  static constexpr Range steps{0.01, 0.5};

  static constexpr Laws in_potential(Expr shape, Formulas<3> x, Formulas<4> a) {
    const auto [q, p, S] = x;
    const auto [m, k, T, gamma] = a;
    return {.energy = p * p / (2 * m) + k * shape + T * S,
            .entropy = S,
            .pairs = {{q, p}},
            .factors = {bath_coupling(p, m, S, T, gamma)},
            .damping = gamma};
  }
};

}  // namespace detail

/// U = k q^2 / 2.
struct Harmonic : detail::Oscillator {
  static constexpr auto name = "harmonic";
  static constexpr double t_end = 200;
  static constexpr Laws laws(Formulas<3> x, Formulas<4> a) {
    return in_potential(x[0] * x[0] / 2, x, a);
  }
};

/// U = -k cos q.
struct Pendulum : detail::Oscillator {
  static constexpr auto name = "pendulum";
  static constexpr double t_end = 180;
  static constexpr Laws laws(Formulas<3> x, Formulas<4> a) {
    return in_potential(-cos(x[0]), x, a);
  }
};

}  // namespace clausius
