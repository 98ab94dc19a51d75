// What all tableaus share: the slopes k_i = slope(Y_i) at stages Y_i = stage(i, k).
#pragma once

#include "clausius/stepping/coefficients.hpp"
#include "clausius/stepping/implicit.hpp"

namespace clausius::detail {

template <class T>
using Slopes = std::vector<Vector<T>>;

inline bool is_strictly_lower(const Coefficients::Rows& a) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = i; j < a[i].size(); ++j) {
      if (!is_zero(a[i][j])) return false;
    }
  }
  return true;
}

/// x + h sum_j w_j k_j. Of each slope, the part that starts at `offset` counts.
template <class T>
Vector<T> advanced(Vector<T> x, const T& h, const std::vector<Quad>& weights,
                   const Slopes<T>& slopes, Eigen::Index offset = 0) {
  for (std::size_t j = 0; j < weights.size(); ++j) {
    if (!is_zero(weights[j]))
      x += T(h * coefficient<T>(weights[j])) * slopes.at(j).segment(offset, x.size());
  }
  return x;
}

/// Where a variable is time, and nodes are given, stage i is taken at t + c_i h.
template <class T>
Vector<T> at_node(Vector<T> stage, const Model<T>& model, const Vector<T>& x, const T& h,
                  const std::vector<Quad>& c, std::size_t i) {
  const std::optional<int> t = model.system().time();
  if (t && !c.empty()) stage[*t] = x[*t] + h * coefficient<T>(c.at(i));
  return stage;
}

/// `slope(model, y)` and `stage(model, x, h, i, slopes)` are called in more than one arithmetic.
template <class T>
Slopes<T> solve_stages(const Model<T>& model, const Vector<T>& x, const T& h, std::size_t count,
                       bool is_explicit, const auto& slope, const auto& stage) {
  if (is_explicit) {
    Slopes<T> slopes;
    slopes.reserve(count);
    while (slopes.size() < count)
      slopes.push_back(slope(model, stage(model, x, h, slopes.size(), slopes)));
    return slopes;
  }
  const Eigen::Index n = x.size();
  const auto slopes_at = [&]<class S>(const Model<S>& in, const Vector<S>& stages) {
    Slopes<S> slopes;
    slopes.reserve(count);
    for (Eigen::Index at = 0; at < stages.size(); at += n)
      slopes.push_back(slope(in, Vector<S>(stages.segment(at, n))));
    return slopes;
  };
  const auto map = [&](const auto& in, const auto& from, const auto& step, const auto& stages,
                       auto& image) {
    const auto slopes = slopes_at(in, stages);
    for (std::size_t i = 0; i < count; ++i)
      image.segment(i * n, n) = stage(in, from, step, i, slopes);
  };
  return slopes_at(model, solve_implicit(model, x, h, map, static_cast<int>(count)));
}

}  // namespace clausius::detail
