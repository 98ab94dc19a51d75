// Boost.Odeint's steppers as schemes, with their own code and their own coefficients.
//
// Their value type is Quad wherever the step is not in double, so a coefficient that Odeint writes
// as a fraction is exact, and one that it writes as a double literal shows up as a floor.
#pragma once

#include <boost/numeric/odeint/algebra/norm_result_type.hpp>

#include "clausius/stepping/dissipation.hpp"

// Odeint looks for a scalar by following value_type, which never ends for Boost's own numbers.
template <>
struct boost::numeric::odeint::detail::extract_value_type<clausius::Quad> {
  using type = clausius::Quad;
};

namespace clausius {
namespace detail {

template <class T>
using OdeintValue = std::conditional_t<std::same_as<T, double>, double, Quad>;

template <class Values>
std::vector<ScalarOf<Values>> as_std_vector(const Values& values) {
  return {values.data(), values.data() + values.size()};
}

}  // namespace detail

/// A stepper for x' = f(x), such as runge_kutta4, on the whole field.
template <template <class...> class Stepper>
struct Odeint {
  std::string name;
  std::optional<int> order = int{Stepper<std::vector<double>>::order_value};  // it has no address

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    using T = ScalarOf<State>;
    using Values = std::vector<T>;
    const auto field = [&](const Values& at, Values& rate, const T& /*t*/) {
      rate = detail::as_std_vector(system.field(Eigen::Map<const State>(at.data(), x.size())));
    };
    Values y = detail::as_std_vector(x);
    Stepper<Values, detail::OdeintValue<T>, Values, T>().do_step(field, y, T(0), h);
    std::ranges::copy(y, x.data());
  }
};

/// Y(h/2) R(h) Y(h/2), where R is velocity_verlet or one of Odeint's symplectic steppers.
template <template <class...> class Stepper>
struct OdeintSplit {
  std::string name;
  std::optional<int> order = 2;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    dissipate(system, x, h / 2, exact_if_damped(system));
    reversible_step(system, x, h);
    dissipate(system, x, h / 2, exact_if_damped(system));
  }

 private:
  static void require_plain_masses(const System& system) {
    if (!system.structure().plain_masses) {
      throw NotApplicable("velocity_verlet needs a kinetic energy that is a sum of p^2 / 2m");
    }
  }

  template <class State>
  static void reversible_step(const auto& system, State& x, const ScalarOf<State>& h) {
    using T = ScalarOf<State>;
    using Values = std::vector<T>;
    const auto with = [&](int Pair::*side, const Values& part) {
      State at = x;
      for (std::size_t i = 0; i < part.size(); ++i) at[system.pairs()[i].*side] = part[i];
      return at;
    };
    const auto velocity = [&](const Values& p, Values& rate) {
      rate = detail::as_std_vector(system.velocity(with(&Pair::p, p)));
    };
    const auto force = [&](const Values& q, Values& rate) {
      rate = detail::as_std_vector(system.force(with(&Pair::q, q)));
    };
    std::pair<Values, Values> z;
    for (const Pair& pair : system.pairs()) {
      z.first.push_back(x[pair.q]);
      z.second.push_back(x[pair.p]);
    }

    if constexpr (requires { typename Stepper<std::vector<double>>::velocity_type; }) {
      // It steps (q, v) under an acceleration. Both are momenta divided by the masses, which must
      // therefore be constant and diagonal.
      require_plain_masses(system.system());
      Values per_mass;
      velocity(Values(z.second.size(), T(1)), per_mass);
      if (detail::is_zero(per_mass.front())) return;  // L has been set to zero
      const auto acceleration = [&](const Values& q, const Values&, Values& a, const T&) {
        force(q, a);
        for (std::size_t i = 0; i < a.size(); ++i) a[i] *= per_mass[i];
      };
      for (std::size_t i = 0; i < per_mass.size(); ++i) z.second[i] *= per_mass[i];
      Stepper<Values, Values, detail::OdeintValue<T>, Values, T, T> stepper;
      stepper.do_step(acceleration, z, T(0), h);
      for (std::size_t i = 0; i < per_mass.size(); ++i) z.second[i] /= per_mass[i];
    } else {
      Stepper<Values, Values, detail::OdeintValue<T>, Values, Values, T>().do_step(
          std::pair{velocity, force}, z, T(0), h);
    }
    x = with(&Pair::q, z.first);
    x = with(&Pair::p, z.second);
  }
};

}  // namespace clausius
