// Any Runge-Kutta method, from its tableau:
//   Y_i = x + h sum_j a_ij f(Y_j),   y = x + h sum_i b_i f(Y_i).
//
// Where a variable is time, and nodes c are given, stage i is taken at t + c_i h.
#pragma once

#include "clausius/stepping/implicit.hpp"

namespace clausius {

struct RungeKutta {
  std::string name;
  std::optional<int> order;
  std::vector<std::vector<Quad>> a;  ///< rows may omit trailing zeros
  std::vector<Quad> b;
  std::vector<Quad> c{};

  template <class System, class State>
  void step(const System& system, State& x, const ScalarOf<State>& h) const {
    using T = ScalarOf<State>;
    const Model<T>& model = system;
    std::vector<Vector<T>> slopes;
    if (is_explicit()) {
      while (slopes.size() < a.size()) {
        slopes.emplace_back(system.field(stage<T>(model, x, h, slopes.size(), slopes)));
      }
    } else {
      const Eigen::Index n = x.size();
      const auto map = [&](const auto& in, const auto& from, const auto& step, const auto& stages,
                           auto& image) {
        const auto at_stages = slopes_at(in, stages, n);
        for (int i = 0; i < std::ssize(a); ++i) {
          image.segment(i * n, n) = stage(in, from, step, i, at_stages);
        }
      };
      slopes = slopes_at(model, solve_implicit(model, x, h, map, static_cast<int>(a.size())), n);
    }
    x = advanced<T>(x, h, b, slopes);
  }

 private:
  [[nodiscard]] bool is_explicit() const {
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t j = i; j < a[i].size(); ++j) {
        if (a[i][j] != 0) return false;
      }
    }
    return true;
  }

  template <class T>
  [[nodiscard]] Vector<T> stage(const Model<T>& model, const Vector<T>& x, const T& h,
                                std::size_t i, const std::vector<Vector<T>>& slopes) const {
    Vector<T> y = advanced(x, h, a[i], slopes);
    const std::optional<int> t = model.system().time();
    if (t && !c.empty()) y[*t] = x[*t] + h * coefficient<T>(c.at(i));
    return y;
  }

  template <class T>
  static std::vector<Vector<T>> slopes_at(const Model<T>& model, const Vector<T>& stages,
                                          Eigen::Index n) {
    std::vector<Vector<T>> slopes;
    for (Eigen::Index at = 0; at < stages.size(); at += n) {
      slopes.push_back(model.field(stages.segment(at, n)));
    }
    return slopes;
  }

  template <class T>
  static Vector<T> advanced(Vector<T> x, const T& h, const std::vector<Quad>& weights,
                            const std::vector<Vector<T>>& slopes) {
    for (std::size_t j = 0; j < weights.size(); ++j) {
      if (weights[j] != 0) x += T(h * coefficient<T>(weights[j])) * slopes.at(j);
    }
    return x;
  }
};

}  // namespace clausius
