// A system's laws as nodes of its graph, once they have been checked to fit together.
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

class TracedLaws {
 public:
  /// `laws` must have been traced into `graph`, which must outlive this.
  constexpr TracedLaws(Graph& graph, const Laws& laws, int dimension)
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
    for (const auto& factor : laws.factors) factors_.push_back(entries(factor));
    for (const Invariant& invariant : laws.invariants)
      invariants_.push_back(node(invariant.formula));
    for (const Expr& term : laws.energy_terms) energy_terms_.push_back(node(term));
    if (energy_terms_.empty()) energy_terms_.push_back(energy_);
    if (!laws.field.empty() || laws.time) read_field(laws);
    read_manifold(laws);
    read_noise(laws);
    for (int id = 0; id < graph.size(); ++id) {
      if (graph[id].op != Op::step) continue;
      branch_switches_.push_back(graph[id].a);
      if (graph[id].varies) switches_.push_back(graph[id].a);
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
  [[nodiscard]] constexpr bool has_constraints() const { return !constraints_.empty(); }
  /// Are there forces of constraint?
  [[nodiscard]] constexpr bool is_held() const { return !constraint_rates_.empty(); }
  [[nodiscard]] constexpr const Nodes& periodic() const { return periodic_; }
  [[nodiscard]] constexpr bool has_temperature() const { return temperature_ >= 0; }
  /// Does it state an equilibrium?
  [[nodiscard]] constexpr bool is_thermal() const { return has_temperature() || boltzmann_ >= 0; }
  [[nodiscard]] constexpr bool is_stratonovich() const { return is_stratonovich_; }
  /// The number of Wiener processes.
  [[nodiscard]] constexpr int noise_count() const {
    return static_cast<int>(has_temperature() ? pairs_.size()
                            : is_thermal()    ? factors_.size()
                                              : noise_.size());
  }

 protected:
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

  constexpr std::vector<Entry> entries(const std::vector<Couple>& vector) {
    std::vector<Entry> found;
    found.reserve(vector.size());
    for (const Couple& y : vector) found.push_back({place(y.first), 0, node(y.second)});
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

  constexpr void read_manifold(const Laws& laws) {
    for (const Constraint& constraint : laws.constraints) {
      const int formula = constraints_.emplace_back(node(constraint.formula));
      if (!(*graph_)[formula].varies) refuse("a constraint must depend on the state");
      Nodes normal = gradient(*graph_, formula, n_);
      if (pairs_.empty()) continue;
      Expr rate;
      for (const auto& [q, p] : pairs_)
        rate += expr(std::exchange(normal[q], Graph::zero)) * expr(energy_gradient_[p]);
      if (std::ranges::count(normal, Graph::zero) < n_)
        refuse("with canonical pairs, a constraint is a formula in the positions");
      constraint_rates_.push_back(node(rate));
    }
    for (const auto& [variable, period] : laws.periodic) {
      periodic_.push_back(place(variable));
      periods_.push_back(node(period));
      if ((*graph_)[periods_.back()].varies) refuse("a period must not depend on the state");
    }
  }

  constexpr void read_noise(const Laws& laws) {
    for (const auto& vector : laws.noise) noise_.push_back(entries(vector));
    if (laws.temperature) temperature_ = node(*laws.temperature);
    if (laws.boltzmann) boltzmann_ = node(*laws.boltzmann);
    is_stratonovich_ = laws.calculus == Calculus::stratonovich;
    if (laws.temperature && (!damped() || laws.entropy.given))
      refuse("a temperature needs a damping rate and no entropy; a GENERIC system takes boltzmann");
    if (laws.boltzmann && factors_.empty()) refuse("boltzmann needs the friction as factors");
    if (is_thermal() && (*graph_)[std::max(temperature_, boltzmann_)].varies)
      refuse("the strength of thermal noise must not depend on the state");
    if (is_thermal() && is_held()) refuse("noise does not go with forces of constraint");
    if (!noise_.empty() && !is_plain())
      refuse("noise vectors need a field; other systems take temperature or boltzmann");
    if (is_stratonovich_ && noise_.empty()) refuse("a calculus needs noise vectors");
    for (const std::vector<Entry>& g : noise_) {
      if (std::ranges::count(g, time_, &Entry::row) > 0) refuse("time has no noise");
    }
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
  Nodes constraints_;
  Nodes constraint_rates_;  // with pairs, the rate of change of each, which is zero too
  Nodes periodic_;
  Nodes periods_;
  std::vector<std::vector<Entry>> noise_;
  int temperature_ = -1;
  int boltzmann_ = -1;
  bool is_stratonovich_ = false;
  Nodes switches_;         // each is zero at a kink
  Nodes branch_switches_;  // those, and the ones that depend on parameters alone
  std::optional<int> time_;
  std::array<bool, 4> parts_{};
};

}  // namespace detail
}  // namespace clausius
