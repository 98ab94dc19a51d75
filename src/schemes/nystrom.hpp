// A Runge-Kutta-Nystrom method for q'' = f(q), with v = q':
//   Q_i = q + c_i h v + h^2 sum_j a_ij f(Q_j),
//   q  += h v + h^2 sum_i b_i f(Q_i),   v += h sum_i b_velocity_i f(Q_i).
//
// Like a splitting into drifts and kicks, it leaves friction out.
#pragma once

#include "clausius/stepping/drift_kick.hpp"
#include "clausius/stepping/stages.hpp"

namespace clausius {

struct Nystrom {
  std::string name;
  std::optional<int> order;
  std::vector<std::vector<Quad>> a;  ///< rows may omit trailing zeros
  std::vector<Quad> c;
  std::vector<Quad> b;
  std::vector<Quad> b_velocity;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    using T = ScalarOf<State>;
    const Model<T>& model = system;
    if (!model.system().structure().plain_masses)
      throw NotApplicable("a Nystrom method needs an energy of the form p^2 / 2m + U(q)");
    const auto force = [](const auto& in, const auto& y) { return in.force(y); };
    const auto stage = [&](const auto& in, const auto& from, const auto& dt, std::size_t i,
                           const auto& forces) {
      return moved(in, from, dt, c.at(i), a[i], forces);
    };
    const detail::Slopes<T> forces =
        detail::solve_stages<T>(model, x, h, a.size(), detail::reach_of(a) == 0, force, stage);
    Vector<T> y = moved<T>(model, x, h, 1, b, forces);
    kick(model, y, h, weighted<T>(model, b_velocity, forces));
    x = y;
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    return Coefficients{
        Coefficients::Kind::nystrom, {{"b", b}, {"b_velocity", b_velocity}, {"c", c}}, {{"a", a}}};
  }

 private:
  template <class T>
  static Vector<T> weighted(const Model<T>& model, const std::vector<Quad>& weights,
                            const detail::Slopes<T>& forces) {
    return detail::advanced<T>(Vector<T>::Zero(model.pairs().size()), T(1), weights, forces);
  }

  // The velocity is linear in p, so this is a drift with the momentum node p + h sum_j w_j F_j.
  template <class T>
  static Vector<T> moved(const Model<T>& model, const Vector<T>& x, const T& h, const Quad& node,
                         const std::vector<Quad>& weights, const detail::Slopes<T>& forces) {
    Vector<T> y = x;
    for (const Pair& pair : model.pairs()) y[pair.p] *= coefficient<T>(node);
    kick(model, y, h, weighted(model, weights, forces));
    drift(model, y, h);
    for (const Pair& pair : model.pairs()) y[pair.p] = x[pair.p];
    return y;
  }
};

}  // namespace clausius
