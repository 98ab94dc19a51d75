// A system's derived formulas with its parameters bound: the machinery beneath Model, and what the
// certifier asks of it. A scheme needs none of this.
#pragma once

#include <unordered_map>

#include "clausius/formula/flow.hpp"
#include "clausius/model/system.hpp"
#include "clausius/scalar/sparse.hpp"

namespace clausius {

/// The weights in E~ = E + a K_p' U_qq K_p + b U_q' K_pp U_q.
template <class T>
struct Correction {
  T a{};
  T b{};
};
template <class T>
Correction(T, T) -> Correction<T>;

/// Evaluations of the reversible and of the irreversible part.
struct Evaluations {
  std::int64_t force = 0;
  std::int64_t friction = 0;
};

namespace detail {

/// Those of a modified energy: none for E itself, a and b, or one for each bracket.
template <class T>
using Weights = std::vector<T>;

template <class T>
class Evaluator {
 public:
  /// M is scaled by `friction_scale`, and L by `poisson_sign`: -1, 0 or 1.
  Evaluator(System system, std::vector<Quad> values, T friction_scale, int poisson_sign);

  /// A derived formula as it stands: not scaled, not counted, not checked for applicability. Of
  /// a matrix it gives the entries at its program's `places`.
  [[nodiscard]] Vector<T> evaluate(Quantity quantity, const Vector<T>& x,
                                   const Vector<T>* w = nullptr,
                                   const Correction<T>& correction = {}) const;
  /// The same, with every slot of its program. They last until it is evaluated again.
  const std::vector<T>& slots_at(Quantity quantity, const Vector<T>& x,
                                 const Vector<T>* w = nullptr,
                                 const Correction<T>& correction = {}) const;
  [[nodiscard]] const Evaluations& evaluations() const { return evaluations_; }
  /// Of a frozen model on jets: each set of weights for which the modified friction was asked,
  /// once.
  [[nodiscard]] const std::vector<Weights<T>>& weights_asked() const { return asked_; }
  void note_asked(const Correction<T>& correction) const {
    if (poisson_sign_ == 0) note_asked(Weights<T>{correction.a, correction.b});
  }
  void note_asked(const Weights<T>& weights) const;
  /// A formula as it stands, for any weights of the modified energy.
  [[nodiscard]] Vector<T> evaluate_modified(Quantity quantity, const Vector<T>& x,
                                            const Weights<T>& weights) const;
  /// The same, for L, M or a modified friction.
  [[nodiscard]] Sparse matrix(Quantity quantity, const Vector<T>& x,
                              const Weights<T>& weights = {}) const
    requires std::same_as<T, Jet>;
  /// The slots of a piece's program, at the values of its variables.
  const std::vector<T>& evaluate_piece(const Piece& piece, const Vector<T>& values,
                                       const Weights<T>& weights) const;
  [[nodiscard]] int poisson_sign() const { return poisson_sign_; }
  void count(Quantity part, int evaluations) const {
    (part == Quantity::reversible ? evaluations_.force : evaluations_.friction) += evaluations;
  }
  void require_separable() const;
  /// From now on the formulas are scrambled, which serves only to decide claims about them.
  void scramble(int seed)
    requires std::same_as<T, Jet>
  {
    scramble_ = seed;
  }
  /// Which side of each kink x is on.
  [[nodiscard]] std::vector<bool> branch_at(const Vector<T>& x) const;
  /// The exact flow, shown after each of its substeps. These end at kinks, and crowd where the
  /// field changes fast.
  void follow_flow(const Vector<T>& x, const T& t, const FlowObserver<T>& observe) const {
    std::ignore = flow(Quantity::field, x, t, {}, observe);
  }
  /// The flow of L w, which stays on a leaf.
  [[nodiscard]] Vector<T> along_leaf(Vector<T> x, const Vector<T>& w, const T& t) const;
  /// Runs `action`. Was any formula evaluated at a state whose value is not that of `origin`?
  bool strays_from(const Vector<T>& origin, const std::function<void()>& action) const;

 protected:
  // These scale and count.
  [[nodiscard]] Vector<T> reversible_part(Quantity quantity, const Vector<T>& x,
                                          const Vector<T>* w = nullptr) const;
  [[nodiscard]] Vector<T> irreversible_part(Quantity quantity, const Vector<T>& x,
                                            const Vector<T>* w = nullptr,
                                            const Correction<T>& correction = {}) const;
  [[nodiscard]] Vector<T> both_parts(const Vector<T>& x) const;
  [[nodiscard]] Vector<T> remembered_force(const Vector<T>& x) const;
  /// The flow of a field, each of whose parts is scaled.
  [[nodiscard]] Vector<T> flow(Quantity quantity, Vector<T> x, T t, Correction<T> correction = {},
                               const FlowObserver<T>& observe = {}) const;

  System system_;
  std::vector<Quad> values_;
  T friction_scale_;
  int poisson_sign_;
  mutable Evaluations evaluations_;

 private:
  [[nodiscard]] const Quad& parameter_at(std::size_t place) const;
  void run(const Program& program, std::vector<T>& slots, const Vector<T>& x, const Vector<T>* w,
           const Correction<T>& correction, const Weights<T>& brackets = {}) const;

  bool full_friction_;
  std::optional<int> scramble_;
  mutable std::vector<Quad> invariant_weights_;
  mutable std::vector<Weights<T>> asked_;
  mutable std::unordered_map<const Piece*, std::vector<T>> piece_slots_;
  mutable Vector<double> origin_;  // emptied on straying
  mutable std::array<std::vector<T>, static_cast<std::size_t>(Quantity::count)> slots_;
};

extern template class Evaluator<double>;
extern template class Evaluator<Quad>;
extern template class Evaluator<Jet>;

}  // namespace detail
}  // namespace clausius
