// Any Runge-Kutta method, from its tableau:
//   Y_i = x + h sum_j a_ij f(Y_j),   y = x + h sum_i b_i f(Y_i).
//
// Where a variable is time, and nodes c are given, stage i is taken at t + c_i h.
#pragma once

#include "clausius/stepping/stages.hpp"

namespace clausius {

struct RungeKutta {
  std::string name;
  std::optional<int> order;
  std::vector<std::vector<Quad>> a;  ///< rows may omit trailing zeros
  std::vector<Quad> b;
  std::vector<Quad> c{};
  // These are analysed, and take no part in a step. The embedded weights, or the error weights, may
  // have one more entry, for the rate at the new state.
  std::vector<Quad> b_embedded{};
  std::optional<int> embedded_order{};
  std::vector<std::vector<Quad>> dense{};  ///< b_i(theta) = sum_k dense[i][k] theta^(k + 1)
  std::optional<int> dense_order{};
  std::vector<Quad> b_error{};  ///< b less the embedded weights, or the reverse

  template <class System, class State>
  void step(const System& system, State& x, const ScalarOf<State>& h) const {
    using T = ScalarOf<State>;
    const auto slope = [](const auto& model, const auto& y) { return model.field(y); };
    const auto stage = [&](const auto& model, const auto& from, const auto& dt, std::size_t i,
                           const auto& k) {
      return detail::at_node(detail::advanced(from, dt, a[i], k), model, from, dt, c, i);
    };
    const bool is_explicit = detail::reach_of(a) == 0;
    x = detail::advanced<T>(
        x, h, b, detail::solve_stages<T>(system, x, h, a.size(), is_explicit, slope, stage));
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    std::vector<Quad> weights = b;  // which may omit trailing zeros too
    weights.resize(std::max(a.size(), b.size()));
    Coefficients data{Coefficients::Kind::runge_kutta,
                      {{"b", weights}, {"c", c}, {"b_embedded", b_embedded}},
                      {{"a", a}, {"dense", dense}},
                      embedded_order,
                      dense_order};
    if (!b_error.empty()) data.lists["b_error"] = b_error;
    return data;
  }
};

}  // namespace clausius
