// The three ways to state noise, as one Itô equation dx = f dt + sum g dW, and its generator.
//
// With a temperature T or Boltzmann's k, call it theta: g = sqrt(2 theta) y, and the equilibrium
// has the density exp(psi / theta), where psi is -E or S.
#pragma once

#include "clausius/model/modified_laws.hpp"

namespace clausius::detail {

class NoisyLaws : public ModifiedLaws {
 public:
  using ModifiedLaws::ModifiedLaws;

 protected:
  constexpr std::vector<Nodes> noise_vectors() {
    if (!is_thermal()) return vectors_of(noise_);
    std::vector<Nodes> all = thermal_factors();
    for (Nodes& y : all) y = scaled(sqrt(2 * theta()), y);
    return all;
  }

  // The part of f that the friction scale multiplies.
  constexpr Nodes irreversible_drift() {
    if (is_plain()) return is_stratonovich_ ? plus(field_, Graph::one, ito_correction()) : field_;
    Nodes drift = friction_of(entropy_gradient_);
    if (has_temperature()) {
      for (const Pair& pair : pairs_)
        drift[pair.p] = node(-expr(damping_) * expr(graph_->input(pair.p)));
    } else if (is_thermal()) {  // k div M
      for (const Nodes& y : thermal_factors())
        drift = plus(drift, boltzmann_, plus(along(*graph_, y, y), divergence(y), y));
    }
    return drift;
  }

  // The drift of the same equation in Stratonovich's sense, with a weight for each part.
  constexpr Nodes stratonovich_drift(int of_irreversible = Graph::one,
                                     int of_reversible = Graph::one) {
    const Nodes rest =
        is_stratonovich_ ? field_ : plus(irreversible_drift(), Graph::minus_one, ito_correction());
    return plus(scaled(expr(of_reversible), poisson_of(energy_gradient_)), of_irreversible, rest);
  }

  // The variance that each momentum gains in unit time.
  constexpr Nodes momentum_diffusion() {
    Nodes rates(pairs_.size(), Graph::zero);
    for (const Nodes& g : noise_vectors()) {
      for (std::size_t i = 0; i < rates.size(); ++i)
        rates[i] = multiply_add(rates[i], g[pairs_[i].p], g[pairs_[i].p]);
    }
    return rates;
  }

  // Fokker and Planck: div(rho J), over rho / theta, with rho J = rho f - sum g div(rho g) / 2.
  constexpr int outflow_of_equilibrium() {
    const Nodes force = has_temperature() ? scaled(-1, energy_gradient_) : entropy_gradient_;
    const auto outflow = [&](const Nodes& v) {
      return theta() * expr(divergence(v)) + expr(dot(v, force));
    };
    Nodes current = stratonovich_drift();
    for (const Nodes& y : thermal_factors()) current = plus(current, node(-outflow(y)), y);
    return node(outflow(current));
  }

  // K = log E exp(lambda w . x(h)) obeys
  //   dK/dh = f . grad K + sum ((g . grad)^2 K + (g . grad K)^2) / 2.
  // These are its coefficients of h^k lambda^r, for k = 1 to `depth` and then r = 1 to k + 1.
  constexpr Nodes cumulant_series(int depth) {
    const std::vector<Nodes> noise = noise_vectors();
    const Nodes drift = stratonovich_drift();
    Nodes state;
    for (int i = 0; i < n_; ++i) state.push_back(graph_->input(i));
    Nodes all;
    Nodes latest{dot(w(), state)};
    std::vector<std::vector<Nodes>> slopes;  // by k and r - 1, along each g
    for (int k = 0; k < depth; ++k) {
      std::vector<Expr> rates(k + 2);
      slopes.emplace_back(k + 1);
      for (int r = 0; r <= k; ++r) {
        const Nodes slope = gradient(*graph_, latest[r], n_);
        rates[r] += expr(dot(drift, slope));
        for (const Nodes& g : noise)
          rates[r] += expr(along(*graph_, {slopes[k][r].emplace_back(dot(g, slope))}, g)[0]) / 2;
      }
      for (int a = 0; a <= k; ++a) {
        for (int r = 0; r <= a; ++r) {
          for (int s = 0; s <= k - a; ++s)
            rates[r + s + 1] += expr(dot(slopes[a][r], slopes[k - a][s])) / 2;
        }
      }
      latest.clear();
      for (const Expr& rate : rates) all.push_back(latest.emplace_back(node(rate / (k + 1))));
    }
    return all;
  }

 private:
  constexpr Expr theta() { return expr(has_temperature() ? temperature_ : boltzmann_); }

  constexpr std::vector<Nodes> vectors_of(const std::vector<std::vector<Entry>>& lists) {
    std::vector<Nodes> vectors;
    vectors.reserve(lists.size());
    for (const std::vector<Entry>& entries : lists) vectors.push_back(vector_of(entries));
    return vectors;
  }

  // The factors of M, or sqrt(gamma m) on each momentum, where 1 / m is E_pp.
  constexpr std::vector<Nodes> thermal_factors() {
    if (!has_temperature()) return vectors_of(factors_);
    std::vector<Nodes> factors;
    for (const Pair& pair : pairs_) {
      const Expr inverse_mass = expr(derivative(energy_gradient_[pair.p], pair.p));
      factors.emplace_back(n_, Graph::zero)[pair.p] = node(sqrt(expr(damping_) / inverse_mass));
    }
    return factors;
  }

  constexpr Nodes ito_correction() {
    Nodes sum(n_, Graph::zero);
    for (const Nodes& g : noise_vectors()) sum = plus(sum, node(0.5), along(*graph_, g, g));
    return sum;
  }

  constexpr int derivative(int function, int variable) {
    Nodes unit(n_, Graph::zero);
    unit[variable] = Graph::one;
    return (*graph_)[function].varies ? along(*graph_, {function}, unit)[0] : Graph::zero;
  }
  constexpr int divergence(const Nodes& v) {
    int sum = Graph::zero;
    for (int i = 0; i < n_; ++i) sum = graph_->add(sum, derivative(v[i], i));
    return sum;
  }
};

}  // namespace clausius::detail
