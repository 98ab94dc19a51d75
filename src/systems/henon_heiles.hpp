// The Henon-Heiles potential, damped, with unequal masses: two pairs, and friction of rank 2.
#pragma once

#include "clausius/systems/oscillators.hpp"

namespace clausius {

struct HenonHeiles {
  static constexpr auto name = "henon-heiles";
  static constexpr std::array state{
      Variable{"q1", 0.3, {-0.25, 0.25}}, Variable{"q2", 0.1, {-0.25, 0.25}},
      Variable{"p1", 0, {-0.2, 0.2}}, Variable{"p2", 0.25, {-0.2, 0.2}}, Variable{"S", 0, {-1, 1}}};
  static constexpr std::array parameters{
      Variable{"m1", 1, {0.5, 2}, positive}, Variable{"m2", 1.5, {0.5, 2}, positive},
      Variable{"lambda", 1, {0.5, 1}}, Variable{"T", 1, {0.5, 2}, positive},
      Variable{"gamma", 0.05, {0.001, 1}}};
  static constexpr Range steps{0.01, 0.4};
  static constexpr double t_end = 40;

  static constexpr Laws laws(Formulas<5> x, Formulas<5> a) {
    const auto [q1, q2, p1, p2, S] = x;
    const auto [m1, m2, lambda, T, gamma] = a;
    const Expr potential = (q1 * q1 + q2 * q2) / 2 + lambda * (q1 * q1 * q2 - pow(q2, 3) / 3);
    return {.energy = p1 * p1 / (2 * m1) + p2 * p2 / (2 * m2) + potential + T * S,
            .entropy = S,
            .pairs = {{q1, p1}, {q2, p2}},
            .factors = {detail::bath_coupling(p1, m1, S, T, gamma),
                        detail::bath_coupling(p2, m2, S, T, gamma)},
            .damping = gamma};
  }
};

}  // namespace clausius
