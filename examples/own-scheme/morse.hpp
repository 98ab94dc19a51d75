// A chemical bond, damped by a bath at temperature T.
#pragma once

#include <clausius/integrators.hpp>

struct Morse {
  using Variable = clausius::Variable;
  static constexpr auto name = "morse";
  static constexpr std::array state{Variable{"q", 1, {-0.5, 2}}, Variable{"p", 0, {-1, 1}},
                                    Variable{"S", 0, {-1, 1}}};
  static constexpr std::array parameters{
      Variable{"m", 1, {0.5, 2}, clausius::positive}, Variable{"depth", 1, {0.5, 2}},
      Variable{"T", 1, {0.5, 2}, clausius::positive}, Variable{"gamma", 0.1, {0.01, 1}}};
  static constexpr clausius::Range steps{0.01, 0.2};
  static constexpr double t_end = 20;

  static constexpr clausius::Laws laws(clausius::Formulas<3> x, clausius::Formulas<4> a) {
    const auto [q, p, S] = x;
    const auto [m, depth, T, gamma] = a;
    return {.energy = p * p / (2 * m) + depth * pow(1 - exp(-q), 2) + T * S,
            .entropy = S,
            .pairs = {{q, p}},
            .factors = {{{p, sqrt(gamma * m * T)}, {S, -p * sqrt(gamma / (m * T))}}},
            .damping = gamma};
  }
};
