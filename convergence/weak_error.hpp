// The error in the means and the covariances of a run with noise. Where the system and the step are
// linear, it takes no sampling.
#pragma once

#include "clausius/convergence/study.hpp"
#include "clausius/convergence/transition.hpp"

namespace clausius::detail {

/// Its members throw NotLinear, with the words for a study.
class WeakError {
 public:
  WeakError(const Scheme& scheme, const System& system);

  /// Fills in a row that has its h and its steps.
  void measure(Row& row) const;

 private:
  const Scheme& scheme_;
  const System& system_;
  std::vector<int> variables_;
  Model<Quad> model_;
  LinearLaw<double> equation_;
};

}  // namespace clausius::detail
