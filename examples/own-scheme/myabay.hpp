// mYBABY's sibling on drift, kick, drift, whose modified energy has the two weights exchanged.
#pragma once

#include <clausius/integrators.hpp>

struct Myabay {
  static constexpr auto name = "myabay";
  static constexpr int order = 2;

  static auto correction(const auto& h) { return clausius::Correction{-h * h / 24, h * h / 12}; }

  void step(const auto& system, auto& x, const auto& h) const {
    clausius::dissipate(system, x, h / 2, correction(h), clausius::exact_if_damped(system));
    clausius::drift(system, x, h / 2);
    clausius::kick(system, x, h);
    clausius::drift(system, x, h / 2);
    clausius::dissipate(system, x, h / 2, correction(h), clausius::exact_if_damped(system));
  }

  [[nodiscard]] auto modified_energy(const auto& system, const auto& x, const auto& h) const {
    return system.modified_energy(x, correction(h));
  }
  [[nodiscard]] auto modified_friction(const auto& system, const auto& x, const auto& h) const {
    return system.modified_friction(x, correction(h));
  }
};
