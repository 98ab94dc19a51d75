// Y, the flow of M grad S with any noise, and its twin with the modified friction M~.
//
// Linear damping into one bath has a closed form. The momenta obey p' = -gamma (p + 2 a C p), with
// C = U_qq K_pp and a = 0 for the plain flow, and the bath gains the energy that they lose.
#pragma once

#include "clausius/stepping/thermostat.hpp"

namespace clausius {

/// `euler_adjoint` is for a Splitting: explicit before its middle, and implicit after it.
enum class Solver : std::uint8_t { exact, euler, midpoint, rk4, euler_adjoint };

namespace detail {

// For a scheme's outline.
inline constexpr auto modified_friction_words =
    "$Y$ uses the friction $M~$ that conserves the modified energy $E~$ of the drifts and kicks";
inline std::string solver_words(Solver solver) {
  constexpr std::array words{"solved exactly", "one step of explicit Euler",
                             "one step of the explicit midpoint rule",
                             "one step of the classical Runge-Kutta method",
                             "by explicit Euler in the first half, and implicit in the second"};
  return std::string("$Y$ is ") + words.at(static_cast<std::size_t>(solver));
}

/// One step of length t, where `change(x, t)` is t times the rate at x.
template <class State, class Change>
State explicit_step(Solver solver, const Change& change, const State& x, const ScalarOf<State>& t) {
  using T = ScalarOf<State>;
  if (solver == Solver::euler) return x + change(x, t);
  const State first = change(x, t / 2);
  const State second = change(x + first, t);
  if (solver == Solver::midpoint) return x + second;
  if (solver != Solver::rk4)
    throw std::invalid_argument("euler_adjoint needs the stages of a Splitting");
  const State third = change(x + second / T(2), t);
  return x + (first + second + third + change(x + third, t / 2)) / T(3);
}

}  // namespace detail

/// Exact where a damping rate is declared, `elsewhere` on other systems.
template <class System>
Solver exact_if_damped(const System& system, Solver elsewhere = Solver::midpoint) {
  return system.damped() ? Solver::exact : elsewhere;
}

/// Y over a fixed time, set up once for many uses.
template <class System, bool modified>
class Dissipation {
  using Scalar = typename System::Scalar;
  using State = typename System::State;

 public:
  Dissipation(const System& system, const Scalar& t, Solver solver,
              const Correction<Scalar>& correction = {})
      : t_(t), correction_(correction), system_(system), solver_(solver) {
    closed_form_ = solver == Solver::exact && system.system().structure().closed_form;
    if (closed_form_) {
      if constexpr (modified && std::same_as<Scalar, Jet>) system.note_asked(correction);
      exponent_ = -system.damping() * t;
      idle_ = detail::is_zero(exponent_);
      set_factor(Scalar(1));
    }
  }

  /// Whether the flow is known to leave the force as it is.
  [[nodiscard]] bool keeps_force() const { return system_.damped() && closed_form_; }

  /// Whether it is known to do nothing at all.
  [[nodiscard]] bool is_idle() const { return system_.damped() && idle_; }

  /// To be called before the first use.
  void start_at(const State& x) {
    if (!modified || !keeps_force() || system_.pairs().size() != 1) return;
    State unit = State::Zero(x.size());
    unit[system_.pairs()[0].p] = 1;
    set_factor(1 + 2 * correction_.a * system_.curvature(x, unit)[0]);
  }

  /// To be called whenever the positions have changed.
  void move_to(const State& x) {
    if (modified && !system_.has_constant_curvature()) start_at(x);
  }

  void operator()(State& x) const {
    if (system_.has_noise()) {
      if (solver_ != Solver::exact && system_.damped())
        throw NotApplicable("with noise, Y is solved exactly");
      x = detail::thermalised<Scalar>(system_, x, t_,
                                      modified ? std::optional(correction_) : std::nullopt);
    } else if (!keeps_force()) {
      x = solved(x);
    } else if (modified && system_.pairs().size() > 1) {
      x = damped_by_matrix(x);
    } else if (!idle_) {
      x[system_.bath()] += gain_ * system_.heating(x);
      for (const Pair& pair : system_.pairs()) x[pair.p] *= decay_;
    }
  }

 private:
  // `factor` is the paper's alpha(q) = 1 + 2 a C.
  void set_factor(const Scalar& factor) {
    using std::exp;
    decay_ = exp(exponent_ * factor);
    gain_ = factor * (1 - decay_ * decay_);
  }

  // exp(-gamma t (1 + 2 a C)) p by its series, which needs C only through products: C is sparse.
  [[nodiscard]] State damped_by_matrix(State x) const {
    constexpr int most_terms = 100;
    const Scalar heat = system_.heating(x, correction_);
    const Scalar weight = 2 * exponent_ * correction_.a;
    const Scalar big_o = detail::big_o_of(t_);
    State term = x;
    bool settled = false;
    for (int k = 1; !settled; ++k) {
      if (k > most_terms) throw NoConvergence("the modified damping does not converge");
      const auto bent = system_.curvature(x, term);
      const Scalar factor = weight / k;
      settled = true;
      for (int i = 0; i < bent.size(); ++i) {
        const int p = system_.pairs()[i].p;
        x[p] += term[p] = factor * bent[i] + big_o;
        settled = settled && !(detail::roundings(term[p], x[p], 0) > 1);
      }
    }
    for (const Pair& pair : system_.pairs()) x[pair.p] *= decay_;
    x[system_.bath()] += heat - system_.heating(x, correction_);
    return x;
  }

  [[nodiscard]] State solved(const State& x) const {
    if (solver_ == Solver::exact) {
      return modified ? system_.modified_flow(x, t_, correction_)
                      : system_.irreversible_flow(x, t_);
    }
    const auto change = [&](const State& at, const Scalar& t) -> State {
      return modified ? system_.irreversible_change(at, t, correction_)
                      : system_.irreversible_change(at, t);
    };
    return detail::explicit_step(solver_, change, x, t_);
  }

  Scalar t_;
  Scalar exponent_{};
  Scalar decay_{};
  Scalar gain_{};
  Correction<Scalar> correction_;
  const System& system_;
  Solver solver_;
  bool closed_form_ = false;
  bool idle_ = false;  // no friction
};

/// Y over the time t.
template <class System, class State>
void dissipate(const System& system, State& x, const ScalarOf<State>& t,
               Solver solver = Solver::exact) {
  Dissipation<System, false>(system, t, solver)(x);
}

/// Y with the friction that conserves the modified energy of `correction`.
template <class System, class State>
void dissipate(const System& system, State& x, const ScalarOf<State>& t,
               const Correction<ScalarOf<State>>& correction, Solver solver = Solver::exact) {
  Dissipation<System, true> flow(system, t, solver, correction);
  flow.start_at(x);
  flow(x);
}

}  // namespace clausius
