// Andersen's RATTLE: Verlet, with the forces of constraint G' lambda. One impulse before the drift
// ends it on g(q) = 0, and one after it makes the velocity tangent. It leaves any friction out.
#pragma once

#include "clausius/stepping/drift_kick.hpp"

namespace clausius {

struct Rattle {
  static constexpr auto name = "rattle";
  static constexpr int order = 2;

  template <class System, class State>
  void step(const System& system, State& x, const ScalarOf<State>& h) const {
    using T = ScalarOf<State>;
    const Model<T>& model = system;
    if (!model.system().derivation().is_held()) return verlet(system, x, h);
    if (!model.system().structure().plain_masses)
      throw NotApplicable("the scheme needs an energy of the form U(q) plus a sum of p^2/2m");
    if (h == 0) return;
    Vector<T> y = x;
    std::vector<Vector<T>> pushes = impulses(model, y);
    for (Vector<T>& push : pushes) detail::add_to(&Pair::q, model, push, model.velocity(push));
    kick(model, y, h / 2);
    drift(model, y, h);
    const Vector<T> shift = shift_onto_manifold(model, y, pushes);
    for (const auto& [q, p] : model.pairs()) {
      y[q] += shift[q];
      y[p] += shift[p] / h;
    }
    kick(model, y, h / 2);
    x = y + correction(model, y, pushes.size(), impulses(model, y));
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    return {"$B(h/2) A(h) B(h/2)$, with an impulse of constraint before the drift and at the end"};
  }

 private:
  // For each constraint, the change of the momenta along its normal.
  template <class T>
  static std::vector<Vector<T>> impulses(const Model<T>& model, const Vector<T>& x) {
    std::vector<Vector<T>> normals = model.constraint_gradients(x);
    normals.resize(normals.size() / 2);
    for (Vector<T>& normal : normals) {
      for (const auto& [q, p] : model.pairs()) std::swap(normal[q], normal[p]);
    }
    return normals;
  }

  // Newton's step along `directions`, for as many constraints from `first` on.
  template <class T>
  static Vector<T> correction(const Model<T>& model, const Vector<T>& x, std::size_t first,
                              const std::vector<Vector<T>>& directions) {
    const std::vector<Vector<T>> all = model.constraint_gradients(x);
    const std::vector<Vector<T>> gradients(&all[first], &all[first] + directions.size());
    return detail::combination_with<T>(gradients, directions,
                                       -model.constraints(x).segment(first, directions.size()));
  }

  // Near the root each iteration doubles the digits, and the terms of a series.
  template <class T>
  static Vector<T> shift_onto_manifold(const Model<T>& model, const Vector<T>& x,
                                       const std::vector<Vector<T>>& pushes) {
    constexpr int most_iterations = 50;
    const double settled = 1 / std::sqrt(detail::epsilon<T>);
    Vector<T> shift = Vector<T>::Zero(x.size());
    for (int iteration = 0, last = most_iterations; iteration <= last; ++iteration) {
      const Vector<T> change = correction<T>(model, x + shift, 0, pushes);
      shift += change;
      if (iteration == last && last < most_iterations) return shift;
      if (detail::most_roundings(change, x, model.system().scales()) < settled)
        last = iteration + 1;
    }
    throw NoConvergence("no impulse brings the step back to the constraints");
  }
};

}  // namespace clausius
