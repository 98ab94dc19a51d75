// Modified energies, and the friction that conserves them. With E = K(p, .) + U(q, .):
//
//   E~ = E + a K_p' U_qq K_p + b U_q' K_pp U_q
//   P  = ((u . grad E~) I - u grad E~') / (u . grad E)        M~ = P M P'
//
// For any other splitting, E~ is E plus nested Poisson brackets of K and U, each with a weight.
//
// M~ keeps what M keeps if u is orthogonal to its gradient. u is grad S where that will do, and
// otherwise what is left of grad E, in the unpaired variables, after those gradients are taken out.
#pragma once

#include "clausius/model/law_algebra.hpp"
#include "clausius/model/quantity.hpp"

namespace clausius::detail {

/// The brackets of up to five of K and U. Number 0 is U_q . K_p. Numbers 2 i + 1 and 2 i + 2 are
/// the rates of change of number i under drift and under kick, so a and -b weigh numbers 1 and 2.
inline constexpr int bracket_count = 15;
constexpr int power_of_bracket(int number) { return static_cast<int>(std::bit_width(number + 1U)); }

/// How the modified friction of one system is made.
struct Bending {
  /// Of u. There is none where M grad E~ is zero already.
  enum class Direction : std::uint8_t { none, entropy, energy };
  Direction direction = Direction::entropy;
  // The invariants that u must be orthogonal to: linear ones by their unpaired variables, whose
  // weights are the parameters from `first_weight` on, and declared ones by their numbers.
  std::vector<Nodes> linear{};
  int first_weight = 0;
  Nodes declared{};

  [[nodiscard]] constexpr bool along_entropy() const { return direction == Direction::entropy; }
  [[nodiscard]] constexpr bool bends(Quantity quantity) const {
    return quantity >= Quantity::modified_friction && direction != Direction::none;
  }
};

class ModifiedLaws : public LawAlgebra {
 public:
  using LawAlgebra::LawAlgebra;

 protected:
  // U_qq v or K_pp v.
  constexpr Nodes hessian_block(Side side, const Nodes& v) {
    return along(*graph_, pick(energy_gradient_, side), spread(v, side));
  }
  // K_p' U_qq K_p for the side q, and U_q' K_pp U_q for the side p.
  constexpr int term(Side side) {
    const Nodes other = pick(energy_gradient_, side == &Pair::q ? &Pair::p : &Pair::q);
    return dot(other, hessian_block(side, other));
  }
  constexpr Nodes plus_corrections(const Nodes& base, const Nodes& by_a, const Nodes& by_b) {
    return plus(plus(base, weight(0), by_a), weight(1), by_b);
  }
  constexpr Nodes gradient_of_modified_energy() {
    const Nodes by_a = gradient(*graph_, term(&Pair::q), n_);
    return plus_corrections(energy_gradient_, by_a, gradient(*graph_, term(&Pair::p), n_));
  }

  // u: grad S, or else by Gram and Schmidt.
  constexpr Nodes free_direction(const Bending& bending) {
    if (bending.along_entropy()) return entropy_gradient_;
    std::vector<Nodes> vectors;
    int next_weight = bending.first_weight;
    for (const Nodes& variables : bending.linear) {
      vectors.emplace_back(n_, Graph::zero);
      for (const int i : variables) vectors.back()[i] = graph_->parameter(next_weight++);
    }
    for (const int k : bending.declared) vectors.push_back(gradient(*graph_, invariants_[k], n_));
    vectors.push_back(energy_gradient_);
    for (std::size_t k = 0; k < vectors.size(); ++k) {
      Nodes& v = vectors[k];
      for (const Pair& pair : pairs_) v[pair.q] = v[pair.p] = Graph::zero;
      for (std::size_t j = 0; j < k; ++j) {
        const int overlap = dot(vectors[j], v);
        if (overlap == Graph::zero) continue;
        v = plus(v, node(-expr(overlap) / expr(dot(vectors[j], vectors[j]))), vectors[j]);
      }
    }
    return vectors.back();
  }

  constexpr int plus_brackets() {
    const Nodes drift = spread(pick(energy_gradient_, &Pair::p), &Pair::q);
    const Nodes kick = spread(pick(times(poisson_, energy_gradient_), &Pair::p), &Pair::p);
    Nodes brackets{dot(energy_gradient_, drift)};
    int sum = energy_;
    for (int i = 0; i < bracket_count; ++i) {
      if (i > 0)
        brackets.push_back(along(*graph_, {brackets[(i - 1) / 2]}, i % 2 == 1 ? drift : kick)[0]);
      sum = multiply_add(sum, weight(i), brackets[i]);
    }
    return sum;
  }

  constexpr Nodes modified_gradient_for(Quantity quantity) {
    if (quantity < Quantity::bracket_friction) return gradient_of_modified_energy();
    return gradient(*graph_, plus_brackets(), n_);
  }

  // P M P' v, with e = grad E~. Both projections use Y' e, which keeps the formula shallow.
  constexpr Nodes projected(const Nodes& e, const Nodes& u, const Nodes& v) {
    const Expr inverse = 1 / expr(dot(u, energy_gradient_));
    const Expr square = inverse * inverse;
    const Expr overlap = expr(dot(u, e));
    const Nodes of_e = overlaps(e);
    const Nodes c = weighted(plus(scaled(overlap, overlaps(v)), node(-expr(dot(u, v))), of_e));
    return plus(combination(c, overlap * square), node(-expr(dot(scaled(square, of_e), c))), u);
  }
};

}  // namespace clausius::detail
