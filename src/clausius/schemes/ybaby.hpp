// Y(h/2) B(h/2) A(h) B(h/2) Y(h/2), after Shang and Öttinger.
//
// Verlet conserves a modified energy, which plain friction does not respect. mYBABY bends the
// friction so that it does.
#pragma once

#include "clausius/scheme/dissipation.hpp"
#include "clausius/scheme/drift_kick.hpp"

namespace clausius {
namespace detail {

/// With linear damping the force at the end of one step is the force at the start of the next.
template <class System, bool modified>
class YbabyStepper {
  using Scalar = typename System::Scalar;
  using State = typename System::State;
  using PairVector = typename System::PairVector;

 public:
  [[gnu::always_inline]] YbabyStepper(const System& system, const State& x, const Scalar& h,
                                      Solver solver)
      : system_(system),
        h_(h),
        half_(h / 2),
        dissipate_(system, half_, solver, modified ? verlet_correction(h) : Correction<Scalar>{}) {
    if (dissipate_.keeps_force()) impulse_ = system.impulse(x, half_);
    dissipate_.start_at(x);
  }

  [[gnu::always_inline]] void operator()(State& x) {
    if (dissipate_.is_idle()) return leapfrog(x);
    dissipate_(x);
    if (!dissipate_.keeps_force()) impulse_ = system_.impulse(x, half_);
    add_to(&Pair::p, system_, x, impulse_);
    drift(system_, x, h_);
    impulse_ = system_.impulse(x, half_);
    add_to(&Pair::p, system_, x, impulse_);
    dissipate_.move_to(x);
    dissipate_(x);
  }

 private:
  // With no friction between them, the half kicks of successive steps are one kick, and the next
  // drift has one addition less to wait for. A momentum that the caller has changed starts afresh.
  [[gnu::always_inline]] void leapfrog(State& x) {
    for (int i = 0; i < impulse_.size(); ++i) {
      Scalar& p = x[system_.pairs()[i].p];
      if (!continuing_ || p != left_[i]) [[unlikely]] {
        midway_[i] = p + impulse_[i];
      }
      p = midway_[i];
    }
    drift(system_, x, h_);
    const PairVector whole = system_.impulse(x, h_);
    impulse_ = whole / Scalar(2);
    left_ = midway_ + impulse_;
    midway_ += whole;
    for (int i = 0; i < impulse_.size(); ++i) x[system_.pairs()[i].p] = left_[i];
    continuing_ = true;
  }

  const System& system_;
  Scalar h_;
  Scalar half_;
  Dissipation<System, modified> dissipate_;
  PairVector impulse_ = PairVector::Zero(std::ssize(system_.pairs()));
  PairVector left_ = impulse_;    // the momenta as the last step left them
  PairVector midway_ = impulse_;  // and half a kick later
  bool continuing_ = false;
};

template <bool modified, Solver without_damping>
struct YbabyFamily {
  static constexpr int order = 2;

  template <class System>
  [[nodiscard, gnu::always_inline]] auto stepper(const System& system,
                                                 const typename System::State& x,
                                                 const typename System::Scalar& h) const {
    return YbabyStepper<System, modified>(system, x, h, exact_if_damped(system, without_damping));
  }
  void step(const auto& system, auto& x, const auto& h) const { stepper(system, x, h)(x); }

  [[nodiscard]] auto modified_energy(const auto& system, const auto& x, const auto& h) const {
    return system.modified_energy(x, verlet_correction(h));
  }
  [[nodiscard]] auto modified_friction(const auto& system, const auto& x, const auto& h) const {
    return modified ? system.modified_friction(x, verlet_correction(h)) : system.friction(x);
  }
};

}  // namespace detail

struct Ybaby : detail::YbabyFamily<false, Solver::midpoint> {
  static constexpr auto name = "ybaby";
};
struct Mybaby : detail::YbabyFamily<true, Solver::midpoint> {
  static constexpr auto name = "mybaby";
};
struct MybabyRk4 : detail::YbabyFamily<true, Solver::rk4> {
  static constexpr auto name = "mybaby-rk4";
};

}  // namespace clausius
