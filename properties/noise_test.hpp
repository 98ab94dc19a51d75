// Systems with noise, for the tests.
#pragma once

#include "clausius/catalogue.hpp"
#include "clausius/systems/henon_heiles.hpp"

namespace clausius::noisy {

using Terms = std::vector<Expr>;

/// With the state x0, x1, ..., each from 0.5 to 1.5, and one parameter a.
inline System made_of(int dimension, const std::function<Laws(const Terms& x, Expr a)>& laws) {
  SystemDescription description{"noisy", "noisy", dimension, {}, {0.01, 0.25}, 1};
  for (int i = 0; i <= dimension; ++i)
    description.coordinates.push_back(
        {i < dimension ? "x" + std::to_string(i) : "a", 1, {0.5, 1.5}});
  return {description, [&](detail::Graph& graph) {
            Terms x;
            while (std::ssize(x) < dimension)
              x.emplace_back(graph, graph.input(static_cast<int>(x.size())));
            return laws(x, {graph, graph.parameter(0)});
          }};
}

/// Positions and then momenta, on springs that stiffen by `stiffening`, at the temperature a.
inline System chain(int particles, double stiffening) {
  return made_of(2 * particles, [=](const Terms& x, Expr a) {
    Laws laws{.damping = 1, .temperature = a};
    Expr energy;
    for (int i = 0; i < particles; ++i) {
      const Expr stretch = i > 0 ? x[i] - x[i - 1] : x[i] - 1;
      energy +=
          pow(x[particles + i], 2) / (2 + i) + pow(stretch, 2) / 2 + stiffening * pow(stretch, 4);
      laws.pairs.push_back({x[i], x[particles + i]});
    }
    laws.energy = energy;
    return laws;
  });
}

struct WarmHenonHeiles : HenonHeiles {
  static constexpr Laws laws(Formulas<5> x, Formulas<5> a) {
    Laws all = HenonHeiles::laws(x, a);
    all.boltzmann = Expr(0.25);
    return all;
  }
};

}  // namespace clausius::noisy
