// B(h/2) A(h) B(h/2), for Hamiltonian systems. It leaves any friction out.
#pragma once

#include "clausius/stepping/coefficients.hpp"
#include "clausius/stepping/drift_kick.hpp"

namespace clausius {

struct Verlet {
  static constexpr auto name = "verlet";
  static constexpr int order = 2;

  void step(const auto& system, auto& x, const auto& h) const { verlet(system, x, h); }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    return Coefficients{.kind = Coefficients::Kind::splitting,
                        .lists = {{"stages", {0.5, 1, 0.5}}},
                        .flows = "BAB"};
  }
};

}  // namespace clausius
