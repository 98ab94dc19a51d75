// Vectors of formulas, and their products with L and M. Zeros cost nothing.
#pragma once

#include "clausius/model/traced_laws.hpp"

namespace clausius::detail {

class LawAlgebra : public TracedLaws {
 public:
  using TracedLaws::TracedLaws;

 protected:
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
  constexpr Nodes vector_of(const std::vector<Entry>& entries) {
    Nodes v(n_, Graph::zero);
    for (const Entry& entry : entries) v[entry.row] = graph_->add(v[entry.row], entry.formula);
    return v;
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
  constexpr void add_column(std::vector<Entry>& matrix, int j, const Nodes& column) const {
    for (int i = 0; i < n_; ++i) {
      if (column[i] != Graph::zero) matrix.push_back({i, j, column[i]});
    }
  }
  template <class Product>
  constexpr std::vector<Entry> columns(Product product) {
    std::vector<Entry> all;
    for (int j = 0; j < n_; ++j) {
      Nodes unit(n_, Graph::zero);
      unit[j] = Graph::one;
      add_column(all, j, product(unit));
    }
    return all;
  }

  // L v. Under constraints on the positions L is Dirac's: the canonical J v, less the flows of the
  // constraints' rates and of the constraints that make it tangent to the manifold.
  constexpr Nodes poisson_of(const Nodes& v) {
    if (!is_held()) return times(poisson_, v);
    const Nodes moved = keeping(constraints_, constraint_rates_, times(poisson_, v));
    return keeping(constraint_rates_, constraints_, moved);
  }
  // v, less the flows of `generators` that make it keep each of `kept`: Gaussian elimination.
  constexpr Nodes keeping(const Nodes& kept, const Nodes& generators, const Nodes& v) {
    std::vector<Nodes> vectors;
    for (const int generator : generators)
      vectors.push_back(times(poisson_, gradient(*graph_, generator, n_)));
    vectors.push_back(v);
    for (std::size_t k = 0; k < kept.size(); ++k) {
      const Nodes normal = gradient(*graph_, kept[k], n_);
      const Expr pivot = expr(dot(normal, vectors[k]));
      for (std::size_t l = k + 1; l < vectors.size(); ++l)
        vectors[l] = plus(vectors[l], node(-expr(dot(normal, vectors[l])) / pivot), vectors[k]);
    }
    return vectors.back();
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
      if (c[k] == Graph::zero) continue;
      for (const Entry& y : factors_[k]) {
        sum[y.row] = multiply_add(sum[y.row], node(scale * expr(y.formula)), c[k]);
      }
    }
    return sum;
  }
  constexpr Nodes friction_of(const Nodes& v) { return combination(weighted(overlaps(v))); }
};

}  // namespace clausius::detail
