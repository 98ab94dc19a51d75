// The reference solution of any system: an adaptive Taylor method of order 40, in quad.
//
// Each step is as long as lets the last terms fall below quad's rounding, so the terms shrink about
// sevenfold from one order to the next, and need ever fewer digits. The first are computed in quad,
// the next in double-double, and the rest in double. The terms only propose a step: the step
// control has the last word.
#pragma once

#include "clausius/formula/step_control.hpp"
#include "clausius/model/system.hpp"
#include "clausius/reference/double_double.hpp"

namespace clausius {

/// The solution cannot be continued past `time`.
struct Singularity : std::runtime_error {
  Singularity(const std::string& message, Quad where)
      : std::runtime_error(message), time(std::move(where)) {}
  Quad time;
};

class Reference {
 public:
  /// From the system's nominal state and parameters, at t = 0.
  explicit Reference(System system) : Reference(std::move(system), false) {}
  /// The same with shorter steps, and with its values and each new state rounded another way.
  static Reference perturbed(System system) { return {std::move(system), true}; }

  /// The state at t >= 0, from the series of the step that holds t. Steps do not depend on what is
  /// asked for, and only the latest is kept: going back starts again. Throws Singularity.
  Vector<Quad> at(const Quad& t);

  /// The defects of the steps so far, relative to the size of the state, added up. It does not know
  /// how the system amplifies them; CheckedReference does.
  [[nodiscard]] double error_estimate() const { return control_.error(); }
  /// Of the step that holds the last time asked for.
  [[nodiscard]] Quad end_of_step() const { return start_ + length_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  Reference(System system, bool is_perturbed);
  void restart();
  void perturb_state();
  void take_step();
  void compute_terms();
  const std::vector<Quad>& evaluate(const Vector<Quad>& x);
  [[nodiscard]] double reach() const;
  void sum(const Quad& fraction, Vector<Quad>& x, Vector<Quad>* slope) const;

  System system_;
  std::vector<Quad> values_;
  bool is_perturbed_;
  const detail::Program* program_;
  std::vector<Quad> slots_;  // at the end of the current step
  detail::Expansion<Quad> first_;
  detail::Expansion<detail::DoubleDouble> middle_;
  detail::Expansion<double> last_;
  detail::StepControl<Quad> control_;

  // The current step.
  Vector<Quad> x_;
  Quad start_;
  Quad length_;
  bool is_hop_ = false;  // it is a straight line, and has no series
  double unit_ = 0;      // the series is in (t - start) / unit, a power of two
  double next_unit_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace clausius
