// A formula in a system's variables. Arithmetic on it records operations and computes nothing.
#pragma once

#include <stdexcept>

#include "clausius/formula/graph.hpp"

namespace clausius {

class Expr {
 public:
  constexpr Expr(double number = 0) : number_(number) {}
  constexpr Expr(detail::Graph& graph, int id) : graph_(&graph), id_(id) {}

  /// The node in `graph`. A double that is nearest to a fraction with a denominator up to 1000
  /// stands for that fraction, so 2.0 / 3 is two thirds in quad as well.
  constexpr int node(detail::Graph& graph) const {
    if (graph_ != nullptr) return id_;
    for (int bottom = 1; bottom <= 1000 && number_ > -1e6 && number_ < 1e6; ++bottom) {
      const auto top = static_cast<int>(number_ * bottom + (number_ < 0 ? -0.5 : 0.5));
      if (1.0 * top / bottom == number_) {
        return graph.divide(graph.constant(top), graph.constant(bottom));
      }
    }
    return graph.constant(number_);
  }

  [[nodiscard]] constexpr bool is_zero() const {
    return graph_ != nullptr ? id_ == detail::Graph::zero : number_ == 0;
  }

  friend constexpr Expr operator+(Expr a, Expr b) {
    return join(&detail::Graph::add, a, b, a.number_ + b.number_);
  }
  friend constexpr Expr operator-(Expr a, Expr b) { return a + -b; }
  friend constexpr Expr operator-(Expr a) { return -1 * a; }
  friend constexpr Expr operator*(Expr a, Expr b) {
    return join(&detail::Graph::multiply, a, b, a.number_ * b.number_);
  }
  friend constexpr Expr operator/(Expr a, Expr b) {
    if (a.graph_ == nullptr && b.graph_ == nullptr) return a.number_ / b.number_;
    return join(&detail::Graph::divide, a, b, 0);
  }
  constexpr Expr& operator+=(Expr b) { return *this = *this + b; }

  friend constexpr Expr pow(Expr a, Expr b) {
    (a.graph_ != nullptr ? a : b).require_graph();
    return join(&detail::Graph::power, a, b, 0);
  }
  friend constexpr Expr sqrt(Expr a) { return a.apply(detail::Op::sqrt); }
  friend constexpr Expr cbrt(Expr a) { return a.apply(detail::Op::cbrt); }
  friend constexpr Expr exp(Expr a) { return a.apply(detail::Op::exp); }
  friend constexpr Expr log(Expr a) { return a.apply(detail::Op::log); }
  friend constexpr Expr sin(Expr a) { return a.apply(detail::Op::sin); }
  friend constexpr Expr cos(Expr a) { return a.apply(detail::Op::cos); }
  friend constexpr Expr tan(Expr a) { return a.apply(detail::Op::tan); }
  friend constexpr Expr atan(Expr a) { return a.apply(detail::Op::atan); }
  friend constexpr Expr sinh(Expr a) { return a.apply(detail::Op::sinh); }
  friend constexpr Expr cosh(Expr a) { return a.apply(detail::Op::cosh); }
  friend constexpr Expr tanh(Expr a) { return a.apply(detail::Op::tanh); }
  friend constexpr Expr expm1(Expr a) { return a.apply(detail::Op::expm1); }
  friend constexpr Expr log1p(Expr a) { return a.apply(detail::Op::log1p); }
  friend constexpr Expr asinh(Expr a) { return a.apply(detail::Op::asinh); }
  friend constexpr Expr erf(Expr a) { return a.apply(detail::Op::erf); }
  /// 1 for a >= 0, and 0 below. Derivatives are those of the branch.
  friend constexpr Expr heaviside(Expr a) { return a.apply(detail::Op::step); }

 private:
  constexpr void require_graph() const {
    if (graph_ == nullptr) throw std::logic_error("a function of a bare number: use <cmath>");
  }
  [[nodiscard]] constexpr Expr apply(detail::Op function) const {
    require_graph();
    return {*graph_, graph_->apply(function, id_)};
  }
  static constexpr Expr join(int (detail::Graph::*operation)(int, int), Expr a, Expr b,
                             double if_numbers) {
    detail::Graph* graph = a.graph_ != nullptr ? a.graph_ : b.graph_;
    if (graph == nullptr) return if_numbers;
    const int left = a.node(*graph);
    return {*graph, (graph->*operation)(left, b.node(*graph))};
  }

  detail::Graph* graph_ = nullptr;
  int id_ = 0;
  double number_ = 0;
};

}  // namespace clausius
