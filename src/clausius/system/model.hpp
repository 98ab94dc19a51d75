// A system with its parameters bound, in one arithmetic: what a scheme steps on.
//
// T is double, Quad or Jet. A model keeps scratch space, so each thread needs its own.
#pragma once

#include "clausius/system/system.hpp"

namespace clausius {

/// The weights in E~ = E + a K_p' U_qq K_p + b U_q' K_pp U_q.
template <class T>
struct Correction {
  T a{};
  T b{};
};
template <class T>
Correction(T, T) -> Correction<T>;

/// For kick, drift, kick.
template <class T>
Correction<T> verlet_correction(const T& h) {
  return {h * h / 12, -(h * h) / 24};
}

/// Evaluations of the reversible and of the irreversible part.
struct Evaluations {
  std::int64_t force = 0;
  std::int64_t friction = 0;
};

template <class T>
class Model {
 public:
  using Scalar = T;
  using State = Vector<T>;
  /// One number for each canonical pair.
  using PairVector = Vector<T>;

  explicit Model(const System& system) : Model(system, system.values()) {}
  /// `values` holds the initial state, then the parameters. M is scaled by `friction_scale`.
  Model(System system, std::vector<Quad> values, T friction_scale = T(1));

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const std::vector<Quad>& values() const { return values_; }
  [[nodiscard]] const std::vector<Pair>& pairs() const { return system_.pairs(); }
  [[nodiscard]] const T& friction_scale() const { return friction_scale_; }
  [[nodiscard]] State initial_state() const;
  /// Throws NotApplicable if the system has no such parameter.
  [[nodiscard]] T parameter(std::string_view name) const;

  [[nodiscard]] T energy(const State& x) const;
  [[nodiscard]] T entropy(const State& x) const;
  [[nodiscard]] State energy_gradient(const State& x) const;
  [[nodiscard]] State entropy_gradient(const State& x) const;
  /// The Hessian of E, times w.
  [[nodiscard]] State hessian_times(const State& x, const State& w) const;
  [[nodiscard]] Matrix<T> poisson(const State& x) const;
  [[nodiscard]] Matrix<T> friction(const State& x) const;
  [[nodiscard]] State poisson_times(const State& x, const State& w) const;
  [[nodiscard]] State friction_times(const State& x, const State& w) const;
  /// L grad E, M grad S, and their sum.
  [[nodiscard]] State reversible(const State& x) const;
  [[nodiscard]] State irreversible(const State& x) const;
  [[nodiscard]] State field(const State& x) const;

  // These throw NotApplicable unless E = K(p, .) + U(q, .) in canonical pairs.
  [[nodiscard]] PairVector velocity(const State& x) const;
  /// Asked again for the same position, it does not evaluate again.
  [[nodiscard]] PairVector force(const State& x) const;
  /// t times the velocity, and t times the force.
  [[nodiscard]] PairVector displacement(const State& x, const T& t) const {
    return t * velocity(x);
  }
  [[nodiscard]] PairVector impulse(const State& x, const T& t) const { return t * force(x); }
  [[nodiscard]] T modified_energy(const State& x, const Correction<T>& correction) const;
  [[nodiscard]] Matrix<T> modified_friction(const State& x, const Correction<T>& correction) const;
  [[nodiscard]] State modified_irreversible(const State& x, const Correction<T>& correction) const;
  /// t times irreversible(), and t times modified_irreversible().
  [[nodiscard]] State irreversible_change(const State& x, const T& t) const {
    return t * irreversible(x);
  }
  [[nodiscard]] State irreversible_change(const State& x, const T& t,
                                          const Correction<T>& correction) const {
    return t * modified_irreversible(x, correction);
  }
  /// U_qq K_pp times the momenta of w.
  [[nodiscard]] PairVector curvature(const State& x, const State& w) const;
  [[nodiscard]] bool has_constant_curvature() const {
    return system_.structure().constant_curvature;
  }

  [[nodiscard]] bool damped() const { return system_.damped(); }
  /// The friction scale times gamma. Throws NotApplicable where no rate is declared.
  [[nodiscard]] T damping() const;
  /// With linear damping: what the bath's variable gains if the momenta come to rest.
  [[nodiscard]] T heating(const State& x) const;
  [[nodiscard]] T heating(const State& x, const Correction<T>& correction) const;
  [[nodiscard]] int bath() const { return system_.unpaired().front(); }

  // Flows over the time t, to rounding, by Taylor series.
  [[nodiscard]] State exact_flow(const State& x, const T& t) const;
  [[nodiscard]] State reversible_flow(const State& x, const T& t) const;
  [[nodiscard]] State irreversible_flow(const State& x, const T& t) const;
  [[nodiscard]] State modified_flow(const State& x, const T& t,
                                    const Correction<T>& correction) const;

  /// The same model in double, where implicit solves do most of their work.
  [[nodiscard]] const Model<double>& in_double() const;
  /// The same model with L = 0, on which a split step shows its irreversible part alone.
  [[nodiscard]] Model frozen() const { return with_poisson_sign(0); }
  /// The same model with L times -1, 0 or 1.
  [[nodiscard]] Model with_poisson_sign(int sign) const;
  /// Of a frozen model on jets: each correction for which the modified friction has been asked,
  /// once.
  [[nodiscard]] const std::vector<Correction<T>>& corrections_asked() const { return asked_; }
  void note_asked(const Correction<T>& correction) const;
  [[nodiscard]] const Evaluations& evaluations() const { return evaluations_; }

  /// A derived formula as it stands: not scaled, not counted, not checked for applicability.
  [[nodiscard]] Vector<T> evaluate(detail::Quantity quantity, const State& x,
                                   const State* w = nullptr,
                                   const Correction<T>& correction = {}) const;

 protected:
  void require_separable() const;
  [[noreturn]] void refuse_drift_and_kick() const;

 private:
  template <class>
  friend class Model;

  [[nodiscard]] const Quad& parameter_at(std::size_t place) const;
  void run(const detail::Program& program, std::vector<T>& slots, const State& x, const State* w,
           const Correction<T>& correction) const;
  [[nodiscard]] Vector<T> reversible_part(detail::Quantity quantity, const State& x,
                                          const State* w = nullptr) const;
  [[nodiscard]] Vector<T> irreversible_part(detail::Quantity quantity, const State& x,
                                            const State* w = nullptr,
                                            const Correction<T>& correction = {}) const;
  [[nodiscard]] State flow(detail::Quantity quantity, State x, const T& t,
                           const Correction<T>& correction = {}) const;

  System system_;
  std::vector<Quad> values_;
  T friction_scale_;
  bool full_friction_;
  int poisson_sign_ = 1;
  mutable std::vector<Quad> invariant_weights_;
  mutable std::vector<Correction<T>> asked_;
  mutable std::array<std::vector<T>, static_cast<std::size_t>(detail::Quantity::count)> slots_;
  mutable Evaluations evaluations_;
  mutable std::shared_ptr<Model<double>> in_double_;
};

extern template class Model<double>;
extern template class Model<Quad>;
extern template class Model<Jet>;

}  // namespace clausius
