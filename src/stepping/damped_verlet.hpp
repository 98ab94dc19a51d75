// A long run of Y B A B Y. Y is set up once, and with linear damping the force at the end of one
// step is the force at the start of the next.
#pragma once

#include "clausius/stepping/dissipation.hpp"
#include "clausius/stepping/drift_kick.hpp"

namespace clausius::detail {

template <class System, bool modified>
class DampedVerlet {
  using Scalar = typename System::Scalar;
  using State = typename System::State;

 public:
  DampedVerlet(const System& system, const State& x, const Scalar& h, Solver solver)
      : system_(system), h_(h), dissipate_(system, h / 2, solver, verlet_correction(h)) {
    if (dissipate_.keeps_force()) impulse_ = system.impulse(x, h / 2);
    dissipate_.start_at(x);
  }

  void operator()(State& x) {
    dissipate_(x);
    if (!dissipate_.keeps_force()) impulse_ = system_.impulse(x, h_ / 2);
    add_to(&Pair::p, system_, x, impulse_);
    drift(system_, x, h_);
    impulse_ = system_.impulse(x, h_ / 2);
    add_to(&Pair::p, system_, x, impulse_);
    dissipate_.move_to(x);
    dissipate_(x);
  }

 private:
  const System& system_;
  Scalar h_;
  Dissipation<System, modified> dissipate_;
  typename System::PairVector impulse_ = System::PairVector::Zero(std::ssize(system_.pairs()));
};

}  // namespace clausius::detail
