// B(h/2) A(h) B(h/2), for Hamiltonian systems. It leaves any friction out.
#pragma once

#include "clausius/stepping/drift_kick.hpp"

namespace clausius {

struct Verlet {
  static constexpr auto name = "verlet";
  static constexpr int order = 2;

  void step(const auto& system, auto& x, const auto& h) const { verlet(system, x, h); }
};

}  // namespace clausius
