// Y(h/2) B(h/2) A(h) B(h/2) Y(h/2), after Shang and Öttinger.
//
// Verlet conserves a modified energy, which plain friction does not respect. mYBABY bends the
// friction so that it does.
#pragma once

#include "clausius/stepping/damped_verlet.hpp"

namespace clausius {
namespace detail {

inline std::vector<std::string> ybaby_outline(Solver solver, bool is_modified) {
  return {"$Y(h/2) B(h/2) A(h) B(h/2) Y(h/2)$, from left to right",
          "$A$ is the drift, $B$ the kick, and $Y$ the flow of $M grad S$",
          solver_words(solver) + ", or exact where a damping rate is declared",
          is_modified ? modified_friction_words : "$Y$ uses $M$ as it is"};
}

}  // namespace detail

struct Ybaby {
  static constexpr auto name = "ybaby";
  static constexpr int order = 2;

  void step(const auto& system, auto& x, const auto& h) const {
    dissipate(system, x, h / 2, exact_if_damped(system));
    kick(system, x, h / 2);
    drift(system, x, h);
    kick(system, x, h / 2);
    dissipate(system, x, h / 2, exact_if_damped(system));
  }

  [[nodiscard]] auto modified_energy(const auto& system, const auto& x, const auto& h) const {
    return system.modified_energy(x, verlet_correction(h));
  }
  [[nodiscard]] auto modified_friction(const auto& system, const auto& x, const auto& /*h*/) const {
    return system.friction(x);
  }
  template <class System>
  [[nodiscard]] auto stepper(const System& system, const typename System::State& x,
                             const typename System::Scalar& h) const {
    return detail::DampedVerlet<System, false>(system, x, h, exact_if_damped(system));
  }
  [[nodiscard]] std::vector<std::string> outline() const {
    return detail::ybaby_outline(Solver::midpoint, false);
  }
};

/// `solver` takes the place of the exact Y where no damping rate is declared.
template <Solver solver>
struct MybabyWith : Ybaby {
  void step(const auto& system, auto& x, const auto& h) const {
    dissipate(system, x, h / 2, verlet_correction(h), exact_if_damped(system, solver));
    kick(system, x, h / 2);
    drift(system, x, h);
    kick(system, x, h / 2);
    dissipate(system, x, h / 2, verlet_correction(h), exact_if_damped(system, solver));
  }

  [[nodiscard]] auto modified_friction(const auto& system, const auto& x, const auto& h) const {
    return system.modified_friction(x, verlet_correction(h));
  }
  template <class System>
  [[nodiscard]] auto stepper(const System& system, const typename System::State& x,
                             const typename System::Scalar& h) const {
    return detail::DampedVerlet<System, true>(system, x, h, exact_if_damped(system, solver));
  }
};

struct Mybaby : MybabyWith<Solver::midpoint> {
  static constexpr auto name = "mybaby";
  [[nodiscard]] std::vector<std::string> outline() const {
    return detail::ybaby_outline(Solver::midpoint, true);
  }
};
struct MybabyRk4 : MybabyWith<Solver::rk4> {
  static constexpr auto name = "mybaby-rk4";
  [[nodiscard]] std::vector<std::string> outline() const {
    return detail::ybaby_outline(Solver::rk4, true);
  }
};

}  // namespace clausius
