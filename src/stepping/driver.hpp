// Many steps of one size.
#pragma once

#include "clausius/stepping/contract.hpp"

namespace clausius {

/// A callable that advances a state by h each time. `scheme` and `system` must outlive it.
template <class Definition, class System>
auto stepper_for(Definition& scheme, const System& system, const typename System::State& x,
                 const typename System::Scalar& h) {
  if constexpr (detail::HasStepper<Definition&, System>) {
    return scheme.stepper(system, x, h);
  } else {
    return [&scheme, &system, h](typename System::State& y) {
      detail::take_step(scheme, system, y, h);
    };
  }
}

namespace detail {

template <class Action>
[[gnu::flatten]] auto with_all_inlined(const Action& action) {
  return action();
}

}  // namespace detail

/// Takes `steps` steps from x and returns the last state. `observe(n, x)` sees the states from
/// n = 0 on; if it returns false, the run ends there.
template <class Definition, class System, class Observer>
typename System::State integrate(Definition scheme, const System& system,
                                 const typename System::State& start,
                                 const typename System::Scalar& h, std::int64_t steps,
                                 Observer observe) {
  const auto run = [&]() -> typename System::State {
    typename System::State x = start;
    auto advance = stepper_for(scheme, system, start, h);
    for (std::int64_t n = 0;; ++n) {
      if constexpr (std::is_void_v<decltype(observe(n, x))>) {
        observe(n, std::as_const(x));
      } else if (!observe(n, std::as_const(x))) {
        break;
      }
      if (n >= steps) break;
      advance(x);
    }
    return {x};  // a copy: were x itself returned, it could not live in registers
  };
  // Inlining keeps a state of doubles in registers. With a quad in software it stalls the compiler.
  if constexpr (std::floating_point<typename System::Scalar>) {
    return detail::with_all_inlined(run);
  } else {
    return run();
  }
}

template <class Definition, class System>
typename System::State integrate(Definition scheme, const System& system,
                                 const typename System::State& start,
                                 const typename System::Scalar& h, std::int64_t steps) {
  return integrate(std::move(scheme), system, start, h, steps, [](std::int64_t, const auto&) {});
}

}  // namespace clausius
