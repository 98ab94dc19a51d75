// Everything that a scheme may ask of a system, derived from E, S, L and M.
//
// The inputs of each formula are the state x, a vector w of the same length, and the weights a and
// b of a modified energy. With E = K(p, .) + U(q, .):
//
//   E~ = E + a K_p' U_qq K_p + b U_q' K_pp U_q
//   P  = ((u . grad E~) I - u grad E~') / (u . grad E)        M~ = P M P'
//
// For any other splitting, E~ is E plus nested Poisson brackets of K and U, each with a weight.
//
// M~ keeps what M keeps if u is orthogonal to its gradient. u is grad S where that will do, and
// otherwise what is left of grad E, in the unpaired variables, after those gradients are taken out.
#pragma once

#include "clausius/errors.hpp"
#include "clausius/formula/derivative.hpp"
#include "clausius/model/laws.hpp"

namespace clausius {

/// The places of a position and of its momentum in the state.
struct Pair {
  int q = 0;
  int p = 0;
};

namespace detail {

// clang-format off
enum class Quantity : std::uint8_t {
  energy, entropy, energy_gradient, entropy_gradient, hessian_times,
  poisson, friction, poisson_times, friction_times, reversible, irreversible, field, scaled_field,
  velocity, force, coupling, damping, curvature, heating, modified_heating,
  invariants, invariant_gradients, switches, modified_energy, modified_gradient,
  bracket_energy, modified_friction, modified_irreversible, bracket_friction, bracket_irreversible,
  count
};
// clang-format on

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
};

class Derivation {
 public:
  /// `laws` must have been traced into `graph`, which must outlive this.
  constexpr Derivation(Graph& graph, const Laws& laws, int dimension)
      : graph_(&graph),
        n_(dimension),
        energy_(node(laws.energy)),
        entropy_(node(laws.entropy)),
        damping_(laws.damping ? node(*laws.damping) : -1),
        poisson_(entries(laws.poisson)),
        friction_(entries(laws.friction)),
        energy_gradient_(gradient(graph, energy_, n_)),
        entropy_gradient_(gradient(graph, entropy_, n_)) {
    if (!laws.poisson.empty() && laws.pairs.size() + laws.entries.size() > 0)
      refuse("L is given twice");
    if (!laws.factors.empty() && !laws.friction.empty()) refuse("M is given twice");
    read_brackets(laws);
    for (const auto& factor : laws.factors) {
      factors_.emplace_back();
      for (const Couple& y : factor) factors_.back().push_back({place(y.first), 0, node(y.second)});
    }
    for (const Invariant& invariant : laws.invariants)
      invariants_.push_back(node(invariant.formula));
    for (const Expr& term : laws.energy_terms) energy_terms_.push_back(node(term));
    if (energy_terms_.empty()) energy_terms_.push_back(energy_);
    if (!laws.field.empty() || laws.time) read_field(laws);
    for (int id = 0; id < graph.size(); ++id) {
      if (graph[id].op == Op::step && graph[id].varies) switches_.push_back(graph[id].a);
    }
    const bool has_entropy = laws.entropy.given || entropy_ != Graph::zero;
    parts_ = {laws.energy.given || energy_ != Graph::zero, has_entropy,
              !is_plain() && !laws.gradient_flow, !is_plain() && has_entropy};
    if (!is_plain() && !has(Part::energy)) refuse("a system needs an energy, or a field");
    if (!has_entropy && friction_.size() + factors_.size() > 0) refuse("friction needs an entropy");
    if (laws.gradient_flow && !poisson_.empty()) refuse("a gradient flow has no L");
    if (damped() && pairs_.empty()) refuse("a damping rate needs canonical pairs");
    if (damped() && graph[damping_].varies) refuse("the damping rate depends on the state");
  }

  [[nodiscard]] constexpr bool has(Part part) const { return parts_[static_cast<int>(part)]; }
  /// A plain field stands in the place of M grad S.
  [[nodiscard]] constexpr bool is_plain() const { return !field_.empty(); }
  [[nodiscard]] constexpr bool has_kinks() const { return !switches_.empty(); }
  [[nodiscard]] constexpr std::optional<int> time() const { return time_; }
  [[nodiscard]] constexpr const std::vector<Pair>& pairs() const { return pairs_; }
  [[nodiscard]] constexpr const Nodes& unpaired() const { return unpaired_; }
  [[nodiscard]] constexpr bool damped() const { return damping_ >= 0; }
  [[nodiscard]] constexpr bool has_factors() const { return !factors_.empty(); }

  /// A matrix comes column by column.
  constexpr Nodes derive(Quantity quantity) {
    using enum Quantity;
    switch (quantity) {
      case energy: return {energy_};
      case entropy: return {entropy_};
      case energy_gradient: return energy_gradient_;
      case entropy_gradient: return entropy_gradient_;
      case hessian_times: return along(*graph_, energy_gradient_, w());
      case poisson: return columns([&](const Nodes& v) { return times(poisson_, v); });
      case friction: return columns([&](const Nodes& v) { return friction_of(v); });
      case poisson_times: return times(poisson_, w());
      case friction_times: return friction_of(w());
      case reversible: return times(poisson_, energy_gradient_);
      case irreversible:
        if (is_plain()) return field_;
        return friction_of(entropy_gradient_);
      case field: return plus(derive(reversible), Graph::one, derive(irreversible));
      case scaled_field:
        return plus(scaled(expr(weight(1)), derive(reversible)), weight(0), derive(irreversible));
      case velocity: return pick(energy_gradient_, &Pair::p);
      case force: return pick(derive(reversible), &Pair::p);
      case coupling: return along(*graph_, derive(velocity), spread(pick(w(), &Pair::q), &Pair::q));
      case damping: return {damped() ? damping_ : Graph::zero};
      case curvature: return curvature_of(pick(w(), &Pair::p));
      case heating: return {heat_of(Graph::zero)};
      case modified_heating: return {heat_of(weight(0))};
      case modified_energy:
        return {plus_corrections({energy_}, {term(&Pair::q)}, {term(&Pair::p)})};
      case switches: return switches_;
      case bracket_energy: return {plus_brackets()};
      case invariants: return invariants_;
      case invariant_gradients: return gradients_of(invariants_);
      case modified_gradient: return gradient_of_modified_energy();
      default: return bent_along(entropy_gradient_, quantity);
    }
  }

  /// The same, with the modified friction made as `bending` says.
  constexpr Nodes derive(Quantity quantity, const Bending& bending) {
    using enum Quantity;
    if (quantity < modified_friction || bending.along_entropy()) return derive(quantity);
    if (bending.direction == Bending::Direction::energy)
      return bent_along(free_direction(bending), quantity);
    return derive(is_matrix(quantity) ? friction : irreversible);
  }

  /// The fields that add up to a part of the motion: one for each factor of M, or each term of E.
  constexpr std::vector<Nodes> summands(Quantity quantity, const Bending& bending) {
    std::vector<Nodes> fields;
    if (quantity == Quantity::reversible) {
      for (const int term : energy_terms_)
        fields.push_back(times(poisson_, gradient(*graph_, term, n_)));
      return fields;
    }
    if (!friction_.empty() || is_plain()) throw NotApplicable("the scheme needs M as factors");
    const bool bent =
        quantity != Quantity::irreversible && bending.direction != Bending::Direction::none;
    Nodes e;
    Nodes u = entropy_gradient_;
    if (bent) e = modified_gradient_for(quantity);
    if (bent && !bending.along_entropy()) u = free_direction(bending);
    for (const std::vector<Entry>& factor : factors_) {
      Nodes y(n_, Graph::zero);
      for (const Entry& entry : factor) y[entry.row] = graph_->add(y[entry.row], entry.formula);
      if (bent) {  // P y
        y = scaled(1 / expr(dot(u, energy_gradient_)),
                   plus(scaled(expr(dot(u, e)), y), node(-expr(dot(e, y))), u));
      }
      fields.push_back(scaled(expr(dot(y, entropy_gradient_)), y));
    }
    return fields;
  }

 private:
  struct Entry {
    int row, column, formula;
  };
  using Side = int Pair::*;

  [[noreturn]] static void refuse(const char* why) { throw InputError(why); }
  constexpr int node(const Expr& formula) { return formula.node(*graph_); }
  constexpr Expr expr(int id) { return {*graph_, id}; }
  constexpr int weight(int which) { return graph_->input(2 * n_ + which); }

  constexpr int place(const Expr& variable) {
    const Node found = (*graph_)[node(variable)];
    if (found.op != Op::input) refuse("only a state variable has a pair, an entry or a rate");
    return found.index();
  }

  constexpr std::vector<Entry> entries(const FormulaMatrix& matrix) {
    std::vector<Entry> found;
    for (int i = 0; i < std::ssize(matrix); ++i) {
      if (std::ssize(matrix) != n_ || std::ssize(matrix[i]) != n_) {
        refuse("a matrix needs one row and one column for each state variable");
      }
      for (int j = 0; j < n_; ++j) {
        if (const int id = node(matrix[i][j]); id != Graph::zero) found.push_back({i, j, id});
      }
    }
    return found;
  }

  // Pairs are canonical only if they are all of L.
  constexpr void read_brackets(const Laws& laws) {
    const auto add = [&](int row, int column, int formula) {
      poisson_.push_back({row, column, formula});
      poisson_.push_back({column, row, graph_->negate(formula)});
    };
    std::vector<char> paired(n_, 0);
    for (const Couple& couple : laws.pairs) {
      const Pair pair{place(couple.first), place(couple.second)};
      if (paired[pair.q]++ != 0 || paired[pair.p]++ != 0) refuse("a variable is paired twice");
      if (laws.entries.empty()) pairs_.push_back(pair);
      add(pair.q, pair.p, Graph::one);
    }
    for (const auto& [row, column, formula] : laws.entries) {
      if (place(row) == place(column)) refuse("the diagonal of L is zero");
      add(place(row), place(column), node(formula));
    }
    for (int i = 0; i < n_; ++i) {
      if (paired[i] == 0 || pairs_.empty()) unpaired_.push_back(i);
    }
  }

  constexpr void read_field(const Laws& laws) {
    if (poisson_.size() + friction_.size() + factors_.size() > 0) {
      refuse("a field, which time needs, takes the place of L and M");
    }
    field_.assign(n_, -1);
    if (laws.time) field_[*(time_ = place(*laws.time))] = Graph::one;
    for (const auto& [variable, rate] : laws.field) {
      int& known = field_[place(variable)];
      if (known >= 0 && known != node(rate)) refuse("a variable has two rates");
      known = node(rate);
    }
    if (std::ranges::count(field_, -1) > 0) refuse("a field needs the rate of every variable");
  }

  constexpr Nodes w() {
    Nodes inputs;
    for (int i = 0; i < n_; ++i) inputs.push_back(graph_->input(n_ + i));
    return inputs;
  }
  constexpr Nodes pick(const Nodes& whole, Side side) {
    Nodes part;
    for (const Pair& pair : pairs_) part.push_back(whole[pair.*side]);
    return part;
  }
  constexpr Nodes spread(const Nodes& part, Side side) {
    Nodes whole(n_, Graph::zero);
    for (std::size_t i = 0; i < part.size(); ++i) whole[pairs_[i].*side] = part[i];
    return whole;
  }
  constexpr int multiply_add(int sum, int a, int b) {
    return a == Graph::zero || b == Graph::zero ? sum : graph_->add(sum, graph_->multiply(a, b));
  }
  constexpr int dot(const Nodes& u, const Nodes& v) {
    int sum = Graph::zero;
    for (std::size_t i = 0; i < u.size(); ++i) sum = multiply_add(sum, u[i], v[i]);
    return sum;
  }
  constexpr Nodes plus(Nodes u, int factor, const Nodes& v) {
    for (std::size_t i = 0; i < u.size(); ++i) u[i] = multiply_add(u[i], factor, v[i]);
    return u;
  }
  constexpr Nodes scaled(const Expr& factor, const Nodes& v) {
    return plus(Nodes(v.size(), Graph::zero), node(factor), v);
  }
  constexpr Nodes times(const std::vector<Entry>& matrix, const Nodes& v) {
    Nodes product(n_, Graph::zero);
    for (const auto& [i, j, entry] : matrix) product[i] = multiply_add(product[i], entry, v[j]);
    return product;
  }
  template <class Product>
  constexpr Nodes columns(Product product) {
    Nodes all;
    for (int j = 0; j < n_; ++j) {
      Nodes unit(n_, Graph::zero);
      unit[j] = Graph::one;
      for (const int entry : product(unit)) all.push_back(entry);
    }
    return all;
  }

  // M = Y B Y'. Either Y has the factors as its columns and B is I, or Y is I and B is as given.
  constexpr Nodes overlaps(const Nodes& v) {  // Y' v
    if (factors_.empty()) return v;
    Nodes all(factors_.size(), Graph::zero);
    for (std::size_t k = 0; k < all.size(); ++k) {
      for (const Entry& y : factors_[k]) all[k] = multiply_add(all[k], y.formula, v[y.row]);
    }
    return all;
  }
  constexpr Nodes weighted(const Nodes& c) {  // B c
    if (factors_.empty()) return times(friction_, c);
    return c;
  }
  constexpr Nodes combination(const Nodes& c, const Expr& scale = 1) {  // (scale Y) c
    if (factors_.empty()) return scaled(scale, c);
    Nodes sum(n_, Graph::zero);
    for (std::size_t k = 0; k < c.size(); ++k) {
      for (const Entry& y : factors_[k]) {
        sum[y.row] = multiply_add(sum[y.row], node(scale * expr(y.formula)), c[k]);
      }
    }
    return sum;
  }
  constexpr Nodes friction_of(const Nodes& v) { return combination(weighted(overlaps(v))); }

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

  constexpr Nodes gradients_of(const Nodes& functions) {
    Nodes all;
    for (const int function : functions) {
      for (const int entry : gradient(*graph_, function, n_)) all.push_back(entry);
    }
    return all;
  }

  // u, by Gram and Schmidt.
  constexpr Nodes free_direction(const Bending& bending) {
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
    const Nodes drift = spread(derive(Quantity::velocity), &Pair::q);
    const Nodes kick = spread(derive(Quantity::force), &Pair::p);
    Nodes brackets{dot(energy_gradient_, drift)};
    int sum = energy_;
    for (int i = 0; i < bracket_count; ++i) {
      if (i > 0)
        brackets.push_back(along(*graph_, {brackets[(i - 1) / 2]}, i % 2 == 1 ? drift : kick)[0]);
      sum = multiply_add(sum, weight(i), brackets[i]);
    }
    return sum;
  }

  static constexpr bool is_matrix(Quantity quantity) {
    return quantity == Quantity::modified_friction || quantity == Quantity::bracket_friction;
  }
  constexpr Nodes modified_gradient_for(Quantity quantity) {
    if (quantity < Quantity::bracket_friction) return gradient_of_modified_energy();
    return gradient(*graph_, plus_brackets(), n_);
  }
  constexpr Nodes bent_along(const Nodes& u, Quantity quantity) {
    const Nodes e = modified_gradient_for(quantity);
    if (!is_matrix(quantity)) return projected(e, u, entropy_gradient_);
    return columns([&](const Nodes& v) { return projected(e, u, v); });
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

  // U_qq K_pp v: with linear damping, p' = -gamma (p + 2 a U_qq K_pp p).
  constexpr Nodes curvature_of(const Nodes& v) {
    return hessian_block(&Pair::q, hessian_block(&Pair::p, v));
  }
  // What the bath's variable gains if p comes to rest: (K + a K_p' U_qq K_p) / T, for quadratic K.
  constexpr int heat_of(int a) {
    if (!damped() || unpaired_.size() != 1) return Graph::zero;
    Nodes momenta;
    for (const Pair& pair : pairs_) momenta.push_back(graph_->input(pair.p));
    const Expr kinetic = expr(dot(momenta, derive(Quantity::velocity))) / 2;
    return node((kinetic + expr(a) * expr(term(&Pair::q))) / expr(energy_gradient_[unpaired_[0]]));
  }

  Graph* graph_;
  int n_;
  int energy_;
  int entropy_;
  int damping_;
  std::vector<Entry> poisson_;
  std::vector<Entry> friction_;
  Nodes energy_gradient_;
  Nodes entropy_gradient_;
  std::vector<std::vector<Entry>> factors_;
  std::vector<Pair> pairs_;
  Nodes unpaired_;
  Nodes invariants_;
  Nodes energy_terms_;
  Nodes field_;
  Nodes switches_;  // each is zero at a kink
  std::optional<int> time_;
  std::array<bool, 4> parts_{};
};

}  // namespace detail
}  // namespace clausius
