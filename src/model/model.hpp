// A system with its parameters bound, in one arithmetic: what a scheme steps on.
//
// T is double, Quad or Jet. A model keeps scratch space, so each thread needs its own.
#pragma once

#include <span>

#include "clausius/model/draws.hpp"
#include "clausius/model/evaluator.hpp"
#include "clausius/model/manifold.hpp"

namespace clausius {

/// For kick, drift, kick.
template <class T>
Correction<T> verlet_correction(const T& h) {
  return {h * h / 12, -(h * h) / 24};
}

template <class T>
class Model : public detail::Evaluator<T> {
  using Base = detail::Evaluator<T>;
  using Base::evaluations_, Base::flow, Base::irreversible_part, Base::reversible_part;
  using Quantity = detail::Quantity;

 public:
  using Scalar = T;
  using State = Vector<T>;
  /// One number for each canonical pair.
  using PairVector = Vector<T>;
  using Base::evaluate;

  explicit Model(const System& system) : Model(system, system.values()) {}
  /// `values` holds the initial state, which is projected onto any constraints, and then the
  /// parameters. M is scaled by `friction_scale`, and L by `poisson_sign`.
  Model(System system, std::vector<Quad> values, T friction_scale = T(1), int poisson_sign = 1)
      : Base(std::move(system), std::move(values), std::move(friction_scale), poisson_sign) {
    const std::vector<Quad>& all = this->values_;
    draws_.hold({all.end() - this->system_.description().draws, all.end()});
  }

  [[nodiscard]] const System& system() const { return this->system_; }
  [[nodiscard]] const std::vector<Quad>& values() const { return this->values_; }
  [[nodiscard]] const std::vector<Pair>& pairs() const { return system().pairs(); }
  [[nodiscard]] const T& friction_scale() const { return this->friction_scale_; }
  [[nodiscard]] State initial_state() const {
    if constexpr (std::same_as<T, Jet>) {
      if (!system().constraints().empty()) return detail::projected_jets(system(), values());
    }
    return detail::converted<T>(std::span(values()).first(system().dimension()));
  }
  /// Throws NotApplicable if the system has no such parameter.
  [[nodiscard]] T parameter(std::string_view name) const {
    const std::optional<int> place = system().find(name);
    if (place && *place >= system().dimension()) return coefficient<T>(values()[*place]);
    throw NotApplicable("the scheme needs a parameter " + detail::quote(name));
  }

  [[nodiscard]] T energy(const State& x) const { return evaluate(Quantity::energy, x)[0]; }
  [[nodiscard]] T entropy(const State& x) const { return evaluate(Quantity::entropy, x)[0]; }
  [[nodiscard]] State energy_gradient(const State& x) const {
    ++evaluations_.force;
    return evaluate(Quantity::energy_gradient, x);
  }
  [[nodiscard]] State entropy_gradient(const State& x) const {
    return evaluate(Quantity::entropy_gradient, x);
  }
  /// The Hessian of E, times w.
  [[nodiscard]] State hessian_times(const State& x, const State& w) const {
    return evaluate(Quantity::hessian_times, x, &w);
  }
  [[nodiscard]] Matrix<T> poisson(const State& x) const {
    return square(Quantity::poisson, reversible_part(Quantity::poisson, x));
  }
  [[nodiscard]] Matrix<T> friction(const State& x) const {
    return square(Quantity::friction, irreversible_part(Quantity::friction, x));
  }
  [[nodiscard]] State poisson_times(const State& x, const State& w) const {
    return reversible_part(Quantity::poisson_times, x, &w);
  }
  [[nodiscard]] State friction_times(const State& x, const State& w) const {
    return irreversible_part(Quantity::friction_times, x, &w);
  }

  // L grad E, M grad S and their sum, and their flows over the time t, to rounding. With noise, the
  // sum is the drift in Itô's sense.
  [[nodiscard]] State reversible(const State& x) const {
    ++evaluations_.force;
    return reversible_part(Quantity::reversible, x);
  }
  [[nodiscard]] State irreversible(const State& x) const {
    return irreversible_part(Quantity::irreversible, x);
  }
  [[nodiscard]] State field(const State& x) const { return this->both_parts(x); }
  [[nodiscard]] State reversible_flow(const State& x, const T& t) const {
    return flow(Quantity::reversible, x, t);
  }
  [[nodiscard]] State irreversible_flow(const State& x, const T& t) const {
    return flow(Quantity::irreversible, x, t);
  }
  [[nodiscard]] State exact_flow(const State& x, const T& t) const {
    return flow(Quantity::field, x, t);
  }

  [[nodiscard]] bool has_noise() const { return system().has_noise(); }
  /// Each g in dx = f dt + sum g dW. The friction scale multiplies their squares.
  [[nodiscard]] std::vector<State> noise(const State& x) const {
    if (!has_noise()) return {};
    std::vector<State> vectors(system().derivation().noise_count(), State::Zero(x.size()));
    const State entries = evaluate(Quantity::noise, x, nullptr, {friction_scale()});
    for (int k = 0; const auto& [i, j] : system().program(Quantity::noise).places)
      vectors[j][i] = entries[k++];
    return vectors;
  }
  /// The drift of the same equation in Stratonovich's sense.
  [[nodiscard]] State stratonovich_field(const State& x) const {
    ++evaluations_.force;
    return evaluate(Quantity::stratonovich_field, x, nullptr,
                    {friction_scale(), T(this->poisson_sign())});
  }
  [[nodiscard]] Draws<T>& draws() const { return draws_; }

  /// Each is zero on the manifold. With canonical pairs, their rates of change follow them.
  [[nodiscard]] Vector<T> constraints(const State& x) const {
    return evaluate(Quantity::constraints, x);
  }
  [[nodiscard]] std::vector<State> constraint_gradients(const State& x) const {
    return detail::in_pieces(evaluate(Quantity::constraint_gradients, x), x.size());
  }
  /// The part of a change of x that is along the manifold.
  [[nodiscard]] State tangent(const State& x, State change) const {
    if (system().constraints().empty()) return change;
    return detail::tangent_part(system(), constraint_gradients(x), std::move(change));
  }
  /// Of the states that differ from x by whole periods, the one nearest to `near`.
  [[nodiscard]] State nearest_image(State x, const Vector<double>& near) const {
    return detail::nearest_image(system(), values(), std::move(x), near);
  }

  // These throw NotApplicable unless E = K(p, .) + U(q, .) in canonical pairs.
  [[nodiscard]] PairVector velocity(const State& x) const {
    return reversible_part(Quantity::velocity, split(x));
  }
  /// Asked again for the same position, it does not evaluate again.
  [[nodiscard]] PairVector force(const State& x) const { return this->remembered_force(split(x)); }
  [[nodiscard]] T modified_energy(const State& x, const Correction<T>& correction) const {
    return evaluate(Quantity::modified_energy, split(x), nullptr, correction)[0];
  }
  [[nodiscard]] Matrix<T> modified_friction(const State& x, const Correction<T>& correction) const {
    return square(Quantity::modified_friction,
                  irreversible_part(Quantity::modified_friction, split(x), nullptr, correction));
  }
  [[nodiscard]] State modified_irreversible(const State& x, const Correction<T>& correction) const {
    return irreversible_part(Quantity::modified_irreversible, split(x), nullptr, correction);
  }
  [[nodiscard]] State modified_flow(const State& x, const T& t,
                                    const Correction<T>& correction) const {
    return flow(Quantity::modified_irreversible, split(x), t, correction);
  }
  /// U_qq K_pp times the momenta of w.
  [[nodiscard]] PairVector curvature(const State& x, const State& w) const {
    return evaluate(Quantity::curvature, split(x), &w);
  }
  [[nodiscard]] bool has_constant_curvature() const {
    return system().structure().constant_curvature;
  }

  // t times a rate, which Inlined computes with one product less.
  [[nodiscard]] PairVector displacement(const State& x, const T& t) const {
    return t * velocity(x);
  }
  [[nodiscard]] PairVector impulse(const State& x, const T& t) const { return t * force(x); }
  [[nodiscard]] State irreversible_change(const State& x, const T& t) const {
    return t * irreversible(x);
  }
  [[nodiscard]] State irreversible_change(const State& x, const T& t,
                                          const Correction<T>& correction) const {
    return t * modified_irreversible(x, correction);
  }

  [[nodiscard]] bool damped() const { return system().damped(); }
  /// The friction scale times gamma. Throws NotApplicable where no rate is declared.
  [[nodiscard]] T damping() const {
    if (!damped()) throw NotApplicable("the scheme needs a declared damping rate");
    return friction_scale() * evaluate(Quantity::damping, State(system().dimension()))[0];
  }
  /// With linear damping: what the bath's variable gains if the momenta come to rest.
  [[nodiscard]] T heating(const State& x) const {
    ++evaluations_.friction;
    return evaluate(Quantity::heating, x)[0];
  }
  [[nodiscard]] T heating(const State& x, const Correction<T>& correction) const {
    ++evaluations_.friction;
    return evaluate(Quantity::modified_heating, x, nullptr, correction)[0];
  }
  [[nodiscard]] int bath() const { return system().unpaired().front(); }

  /// The same model with L = 0, on which a split step shows its irreversible part alone.
  [[nodiscard]] Model frozen() const { return {system(), values(), friction_scale(), 0}; }
  /// The same model in double, where implicit solves do most of their work.
  [[nodiscard]] const Model<double>& in_double() const {
    if constexpr (std::same_as<T, double>) {
      return *this;
    } else {
      const double scale = detail::to_double(friction_scale());
      if (!twin_)
        twin_ = std::make_shared<Model<double>>(system(), values(), scale, this->poisson_sign());
      return *twin_;
    }
  }

 private:
  // x, once the energy is known to split into K and U.
  const State& split(const State& x) const {
    this->require_separable();
    return x;
  }
  [[nodiscard]] Matrix<T> square(Quantity quantity, const Vector<T>& entries) const {
    Matrix<T> whole(system().dimension(), system().dimension());
    if constexpr (std::same_as<T, double>) whole.setZero();  // as the others are from the start
    for (int k = 0; const auto& [i, j] : system().program(quantity).places)
      whole(i, j) = entries[k++];
    return whole;
  }

  mutable std::shared_ptr<Model<double>> twin_;
  mutable Draws<T> draws_;
};

}  // namespace clausius
