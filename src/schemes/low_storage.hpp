// A Runge-Kutta method in Williamson's form, which keeps two registers.
#pragma once

#include "clausius/stepping/stages.hpp"

namespace clausius {

struct LowStorage {
  std::string name;
  std::optional<int> order;
  std::vector<Quad> A;
  std::vector<Quad> B;
  std::vector<Quad> c{};

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    using T = ScalarOf<State>;
    const Model<T>& model = system;
    Vector<T> y = x;
    Vector<T> d = Vector<T>::Zero(x.size());
    for (std::size_t i = 0; i < B.size(); ++i) {
      d = coefficient<T>(A.at(i)) * d + h * model.field(detail::at_node<T>(y, model, x, h, c, i));
      y += coefficient<T>(B[i]) * d;
    }
    x = y;
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    return Coefficients{Coefficients::Kind::low_storage, {{"A", A}, {"B", B}, {"c", c}}};
  }
};

}  // namespace clausius
