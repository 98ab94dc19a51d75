// A free rigid body that its own rotation heats. L is not canonical, and M has rank 2.
#pragma once

#include "clausius/model/laws.hpp"

namespace clausius {

struct RigidBody {
  static constexpr auto name = "rigid-body";
  static constexpr std::array state{
      Variable{"m1", 1, {-1.5, 1.5}}, Variable{"m2", 0.3, {-1.5, 1.5}},
      Variable{"m3", 0.2, {-1.5, 1.5}}, Variable{"S", 0, {-0.5, 0.5}}};
  static constexpr std::array parameters{
      Variable{"I1", 1, {0.8, 1.4}, positive}, Variable{"I2", 2, {1.6, 2.4}, positive},
      Variable{"I3", 3, {2.6, 3.5}, positive}, Variable{"tau", 0.1, {0.01, 0.3}}};
  static constexpr Range steps{0.01, 0.3};
  static constexpr double t_end = 40;

  static constexpr Laws laws(Formulas<4> x, Formulas<4> a) {
    const auto [m1, m2, m3, S] = x;
    const auto [I1, I2, I3, tau] = a;
    const Expr w1 = m1 / I1;
    const Expr w2 = m2 / I2;
    const Expr w3 = m3 / I3;
    const Expr T = exp(S);
    const Expr c = sqrt(tau * T);
    return {.energy = (m1 * w1 + m2 * w2 + m3 * w3) / 2 + T,
            .entropy = S,
            .poisson = {{0, -m3, m2, 0}, {m3, 0, -m1, 0}, {-m2, m1, 0, 0}, {0, 0, 0, 0}},
            .factors = {{{m2, c * m3}, {m3, -c * m2}, {S, -c * (m3 * w2 - m2 * w3) / T}},
                        {{m1, -c * m3}, {m3, c * m1}, {S, -c * (m1 * w3 - m3 * w1) / T}},
                        {{m1, c * m2}, {m2, -c * m1}, {S, -c * (m2 * w1 - m1 * w2) / T}}},
            .energy_terms = {m1 * w1 / 2, m2 * w2 / 2, m3 * w3 / 2, T}};
  }
};

}  // namespace clausius
