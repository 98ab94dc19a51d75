// The gradient of E_r on a leaf of L, from the local error e = L grad E_r.
//
// That leaves out the gradients of Casimirs. So at the base point, the derivatives of E_r along
// some variables u that cross the leaf are unknowns. The flow of L w, for a constant w, stays on
// the leaf of any point that it starts from, and changes E_r at the rate -w . e. Differentiating
// that by u carries the unknowns to any other point of the leaf. No coordinates are special.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"
#include "clausius/scalar/elimination.hpp"

namespace clausius::detail {

class Leaf {
 public:
  /// `h` is a series, and `top` is r + 1. Gradients are those of E_r times the step^top.
  Leaf(const Trial& trial, const Case& at, const Jet& h, int top);

  struct Point {
    Vector<Jet> x;
    Vector<Jet> w;  // whose flow leads there from the base
  };
  /// The case itself, then points about a third of the way to fixed, unremarkable ones.
  [[nodiscard]] Point point(int k) const;

  /// grad E_r = known + slopes * unknowns.
  struct Gradient {
    Vector<Jet> known;
    Matrix<Jet> slopes;
    std::vector<Term> unexplained;  // what of the error is outside the range of L, over the scales
    bool coupled = false;           // whether e depends on u on the way
  };
  /// `error` is the local error there, with friction off.
  [[nodiscard]] Gradient gradient_at(const Point& point, const Vector<Jet>& error) const;

  /// The variables u.
  [[nodiscard]] const std::vector<int>& across() const { return across_; }
  [[nodiscard]] const Model<Jet>& frictionless() const { return off_; }

 private:
  [[nodiscard]] bool is_usable(const Vector<Jet>& x) const;
  [[nodiscard]] Vector<Jet> loss_by_u(const Vector<Jet>& w) const;

  const Trial& trial_;
  const Jet& h_;
  int top_;
  Model<Jet> off_;
  Vector<Jet> base_;
  std::vector<int> across_;
};

}  // namespace clausius::detail
