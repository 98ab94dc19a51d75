// Two ideal gases in a box of length 2 Lg, which exchange heat and volume through a wall at q.
// Entropies count from the state in which each has width Lg and energy 2.
#pragma once

#include "clausius/model/laws.hpp"

namespace clausius {
namespace detail {

struct GasBox {
  static constexpr Variable wall{"q", 1, {0.6, 1.4}};
  static constexpr Variable momentum{"p", 2, {-2, 2}};
  static constexpr std::array parameters{
      Variable{"m", 1, {0.8, 2}, positive}, Variable{"Lg", 1, {1, 1}, positive},
      Variable{"NkB", 1, {0.8, 1.25}, positive}, Variable{"alpha", 0.5, {0.05, 1}}};
  static constexpr double t_end = 30;
};

}  // namespace detail

/// With the entropies as variables: L is canonical.
struct TwoGas : detail::GasBox {
  static constexpr auto name = "two-gas";
  static constexpr std::array state{wall, momentum, Variable{"S1", 0, {-0.4, 0.4}},
                                    Variable{"S2", 0, {-0.4, 0.4}}};
  static constexpr Range steps{0.005, 0.15};

  static constexpr Laws laws(Formulas<4> x, Formulas<4> a) {
    const auto [q, p, S1, S2] = x;
    const auto [m, Lg, NkB, alpha] = a;
    const Expr E1 = 2 * pow(Lg / q, 2.0 / 3) * exp(2 * S1 / (3 * NkB));
    const Expr E2 = 2 * pow(Lg / (2 * Lg - q), 2.0 / 3) * exp(2 * S2 / (3 * NkB));
    const Expr T1 = 2 * E1 / (3 * NkB);
    const Expr T2 = 2 * E2 / (3 * NkB);
    return {.energy = p * p / (2 * m) + E1 + E2,
            .entropy = S1 + S2,
            .pairs = {{q, p}},
            .factors = {{{S1, sqrt(alpha) / T1}, {S2, -sqrt(alpha) / T2}}}};
  }
};

/// With the energies as variables: L depends on the state, and S is not linear.
struct TwoGasEnergies : detail::GasBox {
  static constexpr auto name = "two-gas-energies";
  static constexpr std::array state{wall, momentum, Variable{"E1", 2, {1.5, 3}},
                                    Variable{"E2", 2, {1.5, 3}}};
  static constexpr Range steps{0.005, 0.1};

  static constexpr Laws laws(Formulas<4> x, Formulas<4> a) {
    const auto [q, p, E1, E2] = x;
    const auto [m, Lg, NkB, alpha] = a;
    const Expr f1 = 2 * E1 / (3 * q);
    const Expr f2 = 2 * E2 / (3 * (2 * Lg - q));
    return {.energy = p * p / (2 * m) + E1 + E2,
            .entropy = NkB * (log(q / Lg) + log((2 * Lg - q) / Lg) + 1.5 * log(E1 * E2 / 4)),
            .poisson = {{0, 1, 0, 0}, {-1, 0, f1, -f2}, {0, -f1, 0, 0}, {0, f2, 0, 0}},
            .friction = {{0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, alpha, -alpha}, {0, 0, -alpha, alpha}}};
  }
};

}  // namespace clausius
