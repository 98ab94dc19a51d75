// Y(h/6) R(c h/2) Y(2h/3) R(c h/2) Y(h/6), with c = 1 - (gamma h)^2 / 72: order 4 for linear
// damping. Y never runs backwards, so the entropy rises at every step size.
//
// The splitting leaves one error term of order h^3, the double commutator [Y, [Y, R]]. Where
// that is gamma^2 R, c cancels it. So it is with a quadratic kinetic energy and one bath.
#pragma once

#include "clausius/stepping/dissipation.hpp"
#include "clausius/stepping/drift_kick.hpp"

namespace clausius {

namespace detail {

/// Kicks at the even stages, and drifts at the odd ones.
template <class T>
const std::array<T, 11>& mclachlan_weights() {
  static const std::array<T, 11> weights = [] {
    const Quad root = sqrt(Quad(19));
    const Quad outer = (14 - root) / 108;
    const Quad inner = (20 - 7 * root) / 108;
    const std::array<Quad, 6> half{outer,         Quad(2) / 5,         inner,
                                   Quad(-1) / 10, 0.5 - outer - inner, Quad(2) / 5};
    std::array<T, 11> all;
    for (int stage = 0; stage <= 10; ++stage)
      all.at(stage) = coefficient<T>(half.at(std::min(stage, 10 - stage)));
    return all;
  }();
  return weights;
}

}  // namespace detail

/// McLachlan's symmetric splitting of order 4 with five drifts, whose weights are known exactly.
template <class System, class State>
void mclachlan(const System& system, State& x, const ScalarOf<State>& h) {
  for (int stage = 0; const auto& weight : detail::mclachlan_weights<ScalarOf<State>>()) {
    stage++ % 2 == 0 ? kick(system, x, h * weight) : drift(system, x, h * weight);
  }
}

namespace detail {

/// c h / 2. Throws NotApplicable where no c gives order 4.
template <class System>
typename System::Scalar corrected_half_step(const System& system,
                                            const typename System::Scalar& h) {
  const typename System::Scalar decay = system.damping() * h;
  if (!system.system().structure().plain_commutator) {
    throw NotApplicable(
        "its order 4 needs a quadratic kinetic energy and one bath, or else that the double "
        "commutator [Y, [Y, R]] be gamma^2 R");
  }
  return (1 - decay * decay / 72) * h / 2;
}

}  // namespace detail

struct Yryry {
  static constexpr auto name = "yryry";
  static constexpr int order = 4;

  void step(const auto& system, auto& x, const auto& h) const {
    const auto half = detail::corrected_half_step(system, h);
    dissipate(system, x, h / 6);
    mclachlan(system, x, half);
    dissipate(system, x, 2 * h / 3);
    mclachlan(system, x, half);
    dissipate(system, x, h / 6);
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    return {"$Y(h/6) R(c h/2) Y(2h/3) R(c h/2) Y(h/6)$, with $c = 1 - (gamma h)^2 / 72$",
            "$R$ is McLachlan's splitting of order 4 into drifts and kicks, and $Y$ the exact flow "
            "of $M grad S$"};
  }
};

}  // namespace clausius
