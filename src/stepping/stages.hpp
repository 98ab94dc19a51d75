// What all tableaus share: the slopes k_i = slope(Y_i) at stages Y_i = stage(i, k).
#pragma once

#include "clausius/stepping/coefficients.hpp"
#include "clausius/stepping/implicit.hpp"

namespace clausius::detail {

template <class T>
using Slopes = std::vector<Vector<T>>;

/// x + h sum_j w_j k_j. Of each slope, the part that starts at `offset` counts.
template <class T>
Vector<T> advanced(Vector<T> x, const T& h, const std::vector<Quad>& weights,
                   const Slopes<T>& slopes, Eigen::Index offset = 0);

/// Where a variable is time, and nodes are given, stage i is taken at t + c_i h.
template <class T>
Vector<T> at_node(Vector<T> stage, const Model<T>& model, const Vector<T>& x, const T& h,
                  const std::vector<Quad>& c, std::size_t i) {
  const std::optional<int> t = model.system().time();
  if (t && !c.empty()) stage[*t] = x[*t] + h * coefficient<T>(c.at(i));
  return stage;
}

template <class T>
struct StageRule {
  std::function<Vector<T>(const Model<T>&, const Vector<T>& y)> slope;
  std::function<Vector<T>(const Model<T>&, const Vector<T>& x, const T& h, std::size_t i,
                          const Slopes<T>&)>
      stage;
};

template <class T>
Slopes<T> slopes_by(const Model<T>& model, const Vector<T>& x, const T& h, std::size_t count,
                    bool is_explicit, const StageRule<T>& rule, const StageRule<double>& plain);

/// `slope` and `stage` are called in more than one arithmetic.
template <class T>
Slopes<T> solve_stages(const Model<T>& model, const Vector<T>& x, const T& h, std::size_t count,
                       bool is_explicit, const auto& slope, const auto& stage) {
  return slopes_by<T>(model, x, h, count, is_explicit, {slope, stage}, {slope, stage});
}

}  // namespace clausius::detail
