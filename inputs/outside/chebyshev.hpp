// Taylor coefficients from noisy samples, each with a bound on its error.
//
// The samples are interpolated at Chebyshev's nodes. The interpolant's coefficients fall until they
// meet the noise; it is cut there, and what is left is rewritten in powers. This is Richardson's
// extrapolation of differences, with the nodes and the depth that amplify noise least.
#pragma once

#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

class ChebyshevFit {
 public:
  /// On [-1, 1], or on [0, 1] for a step that is not smooth through h = 0.
  static const ChebyshevFit& on(bool one_sided);

  /// Each has so few bits that its product with a power of two is a double.
  [[nodiscard]] const std::vector<double>& nodes() const { return nodes_; }

  struct Fit {
    Series::Terms terms;
    bool resolved = false;  // the coefficients fell to the noise
    int degree = 0;         // at which they did
    bool kinked = false;    // they fell as slowly as at a kink
  };
  /// The first `count` Taylor coefficients at 0, from a value and a noise at each node. A step
  /// `with_draws` may kink at 0, and their noise then covers a kink too faint to spoil the fit.
  [[nodiscard]] Fit fit(const std::vector<Term>& samples, int count, bool with_draws = false) const;

 private:
  explicit ChebyshevFit(bool one_sided);

  bool one_sided_;
  std::vector<double> nodes_;
  Matrix<Quad> interpolation_;  // samples to Chebyshev coefficients
  Matrix<Quad> powers_;         // column n holds T_n in powers
};

}  // namespace clausius::detail
