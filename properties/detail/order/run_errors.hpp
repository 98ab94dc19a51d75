// The errors of runs over one stretch of the flow, in ever more steps.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

/// Even, as all counts are, so that a parasitic (-1)^n keeps its sign.
inline constexpr int fewest_steps = 16;
inline constexpr double noises_per_step = 16;

/// In units of the state's size. Each run has twice the steps of the last.
struct RunErrors {
  std::vector<Vector<double>> at_end;
  double noise = 0;           // of the first
  bool is_cut_short = false;  // the next run gave no state
  bool has_spike = false;     // the first is far off after one of its steps, and not after the next

  /// The sizes of those that stand above the noise.
  [[nodiscard]] std::vector<double> sizes() const;
  /// What is wrong beyond any order, or null.
  [[nodiscard]] const char* gross_fault() const;
  /// By Richardson's rule.
  [[nodiscard]] RunErrors without_power(int power) const;
};

/// A stretch is `fewest_steps` steps of a case. Nothing where the flow ends, or crosses a kink,
/// across which a run has a lower order.
std::optional<RunErrors> measure_runs(const Trial& trial, const Case& stretch, int runs);

/// The first, and those of the others that lie within the ranges.
std::vector<Case> quarters_of(const Trial& trial, const Case& stretch);

}  // namespace clausius::detail
