// The linear invariants of a system, and how its modified friction respects all its invariants.
//
// c . x is invariant if c is orthogonal to L grad E, to M grad S and to any noise at every state.
// Probes of the formulas on every branch decide that, to quad rounding.
#pragma once

#include "clausius/model/model.hpp"
#include "clausius/scalar/elimination.hpp"

namespace clausius::detail {

class LinearInvariants {
 public:
  /// Those that the system has for all its parameters.
  explicit LinearInvariants(const System& system);

  /// Such as "a + 2*b".
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Each c, which may depend on the parameters. It is empty where these are too special.
  [[nodiscard]] TermRows weights(const System& system, const std::vector<Quad>& values) const;

 private:
  TermRows generic_;
  bool constant_ = true;
  std::vector<std::string> names_;
};

/// What keeps a function constant on every path if each of them does: L grad E, and then M grad S,
/// or with noise the rest of Stratonovich's drift and each noise vector.
std::vector<Vector<Jet>> parts_of_motion(const Model<Jet>& model, const Vector<Jet>& x);

/// Those of each linear invariant, then those of each declared one.
TermRows invariant_gradients(const Model<Jet>& model, const Vector<Jet>& x);

/// The change of each invariant, in the order of their gradients.
template <class T>
std::vector<T> invariant_changes(const Model<T>& model, const Vector<T>& x, const Vector<T>& y) {
  std::vector<T> changes;
  for (const TermRow& weights :
       model.system().linear_invariants().weights(model.system(), model.values())) {
    T& change = changes.emplace_back(0);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if constexpr (std::same_as<T, Jet>) {
        change += Jet(Series(weights[i])) * (y[i] - x[i]);
      } else {
        change += coefficient<T>(weights[i].value) * (y[i] - x[i]);
      }
    }
  }
  const Vector<T> declared =
      model.evaluate(Quantity::invariants, y) - model.evaluate(Quantity::invariants, x);
  changes.insert(changes.end(), declared.begin(), declared.end());
  return changes;
}

/// The linear ones, for the variables in units of their scales.
std::vector<Vector<Quad>> orthonormal_invariants(const System& system,
                                                 const std::vector<Quad>& values);

struct BendingPlan {
  Bending bending;
  std::vector<int> linear;  // the numbers of the linear invariants in it

  /// The further parameters that the modified friction takes.
  [[nodiscard]] std::vector<Quad> weights(const System& system,
                                          const std::vector<Quad>& values) const;
};

BendingPlan plan_bending(const System& system);

}  // namespace clausius::detail
