// Everything that a scheme may ask of a system, derived from E, S, L and M.
// The inputs of each formula are the state x, a vector w of the same length, and weights.
#pragma once

#include "clausius/model/noisy_laws.hpp"

namespace clausius::detail {

class Derivation : public NoisyLaws {
 public:
  using NoisyLaws::NoisyLaws;

  /// Any quantity but a matrix. The modified friction is made as `bending` says.
  constexpr Nodes derive(Quantity quantity, const Bending& bending = {}) {
    using enum Quantity;
    switch (quantity) {
      case energy: return {energy_};
      case entropy: return {entropy_};
      case energy_gradient: return energy_gradient_;
      case entropy_gradient: return entropy_gradient_;
      case gradients: return gradients_of({energy_, entropy_});
      case hessian_times: return along(*graph_, energy_gradient_, w());
      case poisson_times: return poisson_of(w());
      case friction_times: return friction_of(w());
      case reversible: return poisson_of(energy_gradient_);
      case irreversible: return irreversible_drift();
      case field: return plus(derive(reversible), Graph::one, derive(irreversible));
      case scaled_field:
        return plus(scaled(expr(weight(1)), derive(reversible)), weight(0), derive(irreversible));
      case velocity: return pick(energy_gradient_, &Pair::p);
      case force: return pick(times(poisson_, energy_gradient_), &Pair::p);
      case coupling: return along(*graph_, derive(velocity), spread(pick(w(), &Pair::q), &Pair::q));
      case damping: return {damped() ? damping_ : Graph::zero};
      case curvature: return curvature_of(pick(w(), &Pair::p));
      case heating: return {heat_of(Graph::zero)};
      case modified_heating: return {heat_of(weight(0))};
      case commutator_excess: return double_commutator_less_damping();
      case modified_energy:
        return {plus_corrections({energy_}, {term(&Pair::q)}, {term(&Pair::p)})};
      case switches: return switches_;
      case branch_switches: return branch_switches_;
      case bracket_energy: return {plus_brackets()};
      case constraints: {
        Nodes all = constraints_;
        for (const int rate : constraint_rates_) all.push_back(rate);
        return all;
      }
      case constraint_gradients: return gradients_of(derive(constraints));
      case periods: return periods_;
      case stratonovich_field: return stratonovich_drift(weight(0), weight(1));
      case diffusion: return momentum_diffusion();
      case equilibrium_outflow: return {outflow_of_equilibrium()};
      case cumulants_to_h2: return cumulant_series(2);
      case cumulants_to_h3: return cumulant_series(3);
      case cumulants_to_h4: return cumulant_series(4);
      case invariants: return invariants_;
      case invariant_gradients: return gradients_of(invariants_);
      case modified_gradient: return gradient_of_modified_energy();
      default: break;
    }
    if (!bending.bends(quantity)) return derive(irreversible);
    const Nodes u = free_direction(bending);
    return projected(modified_gradient_for(quantity), u, entropy_gradient_);
  }

  /// The entries of a matrix that are not zero.
  constexpr std::vector<Entry> derive_matrix(Quantity quantity, const Bending& bending) {
    if (quantity == Quantity::poisson)
      return columns([&](const Nodes& v) { return poisson_of(v); });
    if (quantity == Quantity::noise) {
      std::vector<Entry> all;
      for (int j = 0; const Nodes& g : noise_vectors())
        add_column(all, j++, scaled(sqrt(expr(weight(0))), g));
      return all;
    }
    if (quantity == Quantity::jacobian) {
      const Nodes field = derive(Quantity::scaled_field);
      return columns([&](const Nodes& v) { return along(*graph_, field, v); });
    }
    if (!bending.bends(quantity)) return columns([&](const Nodes& v) { return friction_of(v); });
    const Nodes u = free_direction(bending);
    const Nodes e = modified_gradient_for(quantity);
    return columns([&](const Nodes& v) { return projected(e, u, v); });
  }

  /// The fields that add up to a part of the motion: one for each factor of M, or each term of E.
  constexpr std::vector<Nodes> summands(Quantity quantity, const Bending& bending) {
    std::vector<Nodes> fields;
    if (quantity == Quantity::reversible) {
      for (const int term : energy_terms_)
        fields.push_back(poisson_of(gradient(*graph_, term, n_)));
      return fields;
    }
    if (!friction_.empty() || is_plain()) throw NotApplicable("the scheme needs M as factors");
    const bool bent = bending.bends(quantity);
    const Nodes e = bent ? modified_gradient_for(quantity) : Nodes();
    const Nodes u = bent ? free_direction(bending) : Nodes();
    for (const std::vector<Entry>& factor : factors_) {
      Nodes y = vector_of(factor);
      if (bent) {  // P y
        y = scaled(1 / expr(dot(u, energy_gradient_)),
                   plus(scaled(expr(dot(u, e)), y), node(-expr(dot(e, y))), u));
      }
      fields.push_back(scaled(expr(dot(y, entropy_gradient_)), y));
    }
    return fields;
  }

 private:
  constexpr Nodes gradients_of(const Nodes& functions) {
    Nodes all;
    for (const int function : functions) {
      for (const int entry : gradient(*graph_, function, n_)) all.push_back(entry);
    }
    return all;
  }

  // [Y, [Y, R]] - gamma^2 R, where Y is the irreversible field and R the reversible one.
  constexpr Nodes double_commutator_less_damping() {
    const Nodes y = derive(Quantity::irreversible);
    const Nodes r = derive(Quantity::reversible);
    const auto commuted = [&](const Nodes& v) {
      return plus(along(*graph_, v, y), Graph::minus_one, along(*graph_, y, v));
    };
    const Expr gamma = expr(derive(Quantity::damping)[0]);
    return plus(commuted(commuted(r)), node(-gamma * gamma), r);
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
};

}  // namespace clausius::detail
