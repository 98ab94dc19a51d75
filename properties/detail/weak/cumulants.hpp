// The cumulants of one step's increment along a direction u, and those of the exact solution.
//
// Through h^p a cumulant is a polynomial of degree p in the variances of the draws. So it is a sum
// over clusters of at most p draws, with the others at zero, and p + 1 nodes of Gauss and Hermite
// in each draw are exact. Draws whose effects add up form no cluster.
#pragma once

#include "clausius/properties/detail/weak/increments.hpp"

namespace clausius::detail {

/// Entry r - 1 is the r-th cumulant over r!, as a series in t. Beyond p + 1 they vanish through
/// h^p.
using Cumulants = std::vector<Jet>;

class StepMoments {
 public:
  /// `depth` is the power of h through which they are known: 2 to 4. `step` is the step size H.
  StepMoments(const Trial& trial, const Case& at, int depth, const Quad& step);

  /// The k-th of some directions in which the noise of every variable weighs about the same.
  Vector<Jet> mixture(int k);

  Cumulants of_step(const Vector<Jet>& u);
  [[nodiscard]] Cumulants exact(const Vector<Jet>& u) const;
  Increments& increments() { return increments_; }

 private:
  Cumulants of_cluster(const std::vector<int>& cluster,
                       const std::function<Jet(const Draw&)>& value) const;

  int depth_;
  Increments increments_;
  std::map<std::vector<int>, int> clusters_;  // each with its weight, by inclusion and exclusion
};

/// With at most so many draws, every cluster is taken.
inline constexpr int few_draws = 3;

}  // namespace clausius::detail
