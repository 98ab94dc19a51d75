// Schemes with one realistic fault each.
#pragma once

#include "clausius/integrators.hpp"

namespace clausius::faults {

// clang-format off
enum class Fault : std::uint8_t {
  none,
  // in the reversible part
  kicks_before_drift, old_force, massless_drift, ninth_digit, double_constant, wrong_for_long_steps,
  wrong_in_double, heats_without_friction, squeezes_momenta,
  // in the irreversible part
  twelfth_for_sixth, factor_at_old_position, factor_without_mass, diagonal_hessian, plain_friction,
  stronger_friction, midpoint_solver, heat_with_wrong_sign, heat_forgotten, ignores_sign_of_step,
  // in the declarations
  plain_energy, shifted_energy, extra_process, lost_process, lopsided_friction, indefinite_friction,
  misshapen_friction, nan_in_friction,
  // in the whole
  nan_in_corner, throws, declines_some, identity
};
// clang-format on

/// mYBABY, with nothing declared.
struct Split {
  std::string name;
  Fault fault = Fault::none;
  static constexpr int order = 2;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using enum Fault;
    if (fault == identity) return;
    if (fault == throws && x[0] > 2.5) throw std::out_of_range("table of forces");
    if (fault == declines_some && x[0] > 2.5) throw NotApplicable("too far");
    const bool cornered = fault == nan_in_corner && x[0] > 2.9 && x[1] < -2.9 && h > 0.49 &&
                          system.parameter("m") < 0.52;
    const Vector<T> start = x;
    half_of_friction(system, x, h, start);
    reversible(system, x, h);
    half_of_friction(system, x, h, fault == factor_at_old_position ? start : Vector<T>(x));
    if (cornered) x[1] = std::nan("");
  }

 private:
  template <class T>
  void reversible(const Model<T>& system, Vector<T>& x, const T& h) const {
    using enum Fault;
    using std::exp;
    const Vector<T> force = system.force(x);
    kick(system, x, fault == kicks_before_drift ? h : T(h / 2));
    T t = h;
    if (fault == massless_drift) t *= system.parameter("m");
    if (fault == ninth_digit) t *= 1.00000001;
    if (fault == double_constant) t *= T(1.0 / 3) * 3;
    if (fault == wrong_for_long_steps && h > 0.45) t *= 1.01;
    if (fault == wrong_in_double && std::same_as<T, double>) t *= 1.000001;
    drift(system, x, t);
    if (fault != kicks_before_drift)
      kick(system, x, h / 2, fault == old_force ? force : system.force(x));
    if (fault == heats_without_friction) x[system.bath()] += h * h * h * h;
    if (fault == squeezes_momenta) {  // which leaves the volume as it is
      x[2] *= exp(system.damping() * h * h * h * h);
      x[3] /= exp(system.damping() * h * h * h * h);
    }
  }

  // The modifying factor is taken at `place`.
  template <class T>
  void half_of_friction(const Model<T>& system, Vector<T>& x, const T& h,
                        const Vector<T>& place) const {
    using enum Fault;
    using std::abs;
    Correction<T> correction = verlet_correction(h);
    if (fault == twelfth_for_sixth) correction.a /= 2;
    if (fault == factor_without_mass) correction.a *= system.parameter("m");
    if (fault == plain_friction || fault == squeezes_momenta || fault == plain_energy)
      correction = {};
    T t = (fault == ignores_sign_of_step ? T(abs(h)) : h) / 2;
    if (fault == stronger_friction) t *= 1 + h * h;

    const Vector<T> before = x;
    for (const Pair& pair : system.pairs()) x[pair.q] = place[pair.q];
    if (fault == diagonal_hessian) {
      damp_each_alone(system, x, t, correction);
    } else {
      dissipate(system, x, t, correction,
                fault == midpoint_solver ? Solver::midpoint : exact_if_damped(system));
    }
    for (const Pair& pair : system.pairs()) x[pair.q] = before[pair.q];
    const int S = system.bath();
    if (fault == heat_forgotten) x[S] = before[S];
    if (fault == heat_with_wrong_sign) x[S] = 2 * before[S] - x[S];
  }

  template <class T>
  static void damp_each_alone(const Model<T>& system, Vector<T>& x, const T& t,
                              const Correction<T>& correction) {
    for (const Pair& pair : system.pairs()) {
      Vector<T> alone = x;
      for (const Pair& other : system.pairs())
        alone[other.p] = other.p == pair.p ? x[pair.p] : T(0);
      dissipate(system, alone, t, correction);
      x[pair.p] = alone[pair.p];
      x[system.bath()] = alone[system.bath()];
    }
  }
};

/// The same, declaring a friction.
struct WithFriction : Split {
  [[nodiscard]] Matrix<Jet> modified_friction(const Model<Jet>& system, const Vector<Jet>& x,
                                              const Jet& h) const {
    using enum Fault;
    Matrix<Jet> friction = fault == plain_energy
                               ? system.friction(x)
                               : system.modified_friction(x, verlet_correction(h));
    if (fault == lost_process) friction.setZero();
    if (fault == misshapen_friction) return friction.topLeftCorner(2, 2);
    if (fault == nan_in_friction) friction(0, 0) = std::nan("");
    if (fault != extra_process && fault != lopsided_friction && fault != indefinite_friction)
      return friction;
    // Two vectors that are orthogonal to the modified energy's gradient, and of which the first is
    // also orthogonal to the entropy's: these faults change neither M~ grad E~ nor M~ grad S.
    Vector<Jet> along = x.unaryExpr([](const Jet& value) { return value.without_slopes(); });
    for (int i = 0; i < 3; ++i) along[i] = along[i].seeded(i);
    const Jet energy = system.modified_energy(along, verlet_correction(h));
    Vector<Jet> u(3);
    Vector<Jet> v(3);
    u << energy.slope(1), -energy.slope(0), 0;
    v << energy.slope(2), 0, -energy.slope(0);
    const Jet weight = pow(h, 6) * (fault == indefinite_friction ? -1 : 1);
    return friction + weight * (fault == lopsided_friction ? v : u).lazyProduct(u.transpose());
  }
};

/// The same, declaring an energy too.
struct Declared : WithFriction {
  [[nodiscard]] Jet modified_energy(const Model<Jet>& system, const Vector<Jet>& x,
                                    const Jet& h) const {
    if (fault == Fault::plain_energy) return system.energy(x);
    return system.modified_energy(x, verlet_correction(h)) +
           (fault == Fault::shifted_energy ? h : 0);
  }
};

/// Its stepper refreshes the force one step too late.
struct StaleStepper : Split {
  template <class T>
  auto stepper(const Model<T>& system, const Vector<T>& start, const T& h) const {
    return [&system, h, force = system.force(start)](Vector<T>& x) mutable {
      const Vector<T> current = system.force(x);
      dissipate(system, x, h / 2, verlet_correction(h));
      kick(system, x, h / 2, std::exchange(force, current));
      drift(system, x, h);
      kick(system, x, h / 2);
      dissipate(system, x, h / 2, verlet_correction(h));
    };
  }
};

/// It counts its steps, and every hundredth is too short.
struct Forgetful : Split {
  int steps_taken = 0;
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) {
    Split::step(system, x, ++steps_taken % 100 == 0 ? T(h / 2) : h);
  }
};

/// The implicit midpoint rule, by at most `iterations` of plain iteration, or solved to rounding.
struct Midpoint {
  std::string name;
  int iterations = 0;
  static constexpr int order = 2;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const auto map = [](const auto& model, const auto& from, const auto& t, const auto& y,
                        auto& image) { image = from + t * model.field((from + y) / 2); };
    Vector<T> y = iterations == 0 ? solve_implicit(system, x, h, map) : x;
    for (int k = 0; k < iterations; ++k) map(system, x, h, Vector<T>(y), y);
    x = y;
  }
};

}  // namespace clausius::faults
