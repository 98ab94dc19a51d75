// Decides how much of a Taylor series stands. The reference and the exact flows both step by it.
//
// The defect of a polynomial is its derivative less the field along it, and bounds its error. A
// step stands if its defect is shown to be under half the digits throughout, by the enclosure, and
// is found to be rounding at its end, by a fresh evaluation. It ends at the first kink.
//
// A variable that is tiny may grow again, so each is measured against what goes into it in the
// step, and not against its range.
//
// Steps so shrink towards a jump or a branch point. Within rounding of it, hops of Euler's method
// cross it. Where these err too, the solution ends.
#pragma once

#include <functional>

#include "clausius/formula/enclosure.hpp"

namespace clausius::detail {

/// Below this, the bounds in double underflow, and a variable loses its digits.
inline constexpr double least_resolved = 1e-270;

template <class T>
class StepControl {
 public:
  /// The program's slots at a state.
  using Evaluate = std::function<const std::vector<T>&(const Vector<T>&)>;
  /// Sets the series' sum at a fraction of its unit of time, and its derivative by that fraction.
  using Sum = std::function<void(double fraction, Vector<T>& x, Vector<T>& slope)>;

  StepControl(const Program& program, const Vector<double>& scales);
  void start(Vector<T> x, const std::vector<T>& slots);

  struct Stride {
    double fraction = 0;
    double reach = 0;  // had it met no kink
  };
  /// Moves along the series, as far as it stands up to `proposal`, and evaluates there. Nothing, if
  /// that is less than `shortest`, the rounding of the time. Throws as hop() does.
  template <class Terms>
  std::optional<Stride> follow(const Expansion<Terms>& series, const Sum& sum, const T& unit,
                               double proposal, double shortest, const Evaluate& evaluate) {
    enclosure_.read(series, epsilon<T>);
    return follow_enclosed(sum, unit, proposal, shortest, evaluate);
  }

  /// In roundings of the time. It doubles with each hop in a row.
  [[nodiscard]] double next_hop() const { return next_hop_; }
  /// Moves by Euler's method, and evaluates there. False if it landed on a point without a value,
  /// and must be tried again. Throws NoConvergence, with a predicate such as "is singular".
  bool hop(const T& time, const Evaluate& evaluate);

  [[nodiscard]] const Vector<T>& state() const { return x_; }
  /// The size against which a variable's error is measured.
  [[nodiscard]] double size_of(int i) const {
    return std::max(std::abs(to_double(x_[i])), least_sizes_[i]);
  }
  /// What rounding may have left in a variable's rate, at the start of the last step.
  [[nodiscard]] double rounding_of_rate(int i) const {
    return enclosure_.rounding(program_->outputs[i]);
  }
  /// Whether its rate was bounded by zero over that step, and not only rounded to it.
  [[nodiscard]] bool is_at_rest(int i) const { return enclosure_.is_zero(program_->outputs[i]); }
  /// The defects so far, relative to those sizes, added up.
  [[nodiscard]] double error() const { return error_; }

 private:
  std::optional<Stride> follow_enclosed(const Sum& sum, const T& unit, double proposal,
                                        double shortest, const Evaluate& evaluate);
  [[nodiscard]] double size_within(int i, double time) const;
  [[nodiscard]] bool leaves_rest(const Vector<T>& change, const Vector<T>& defect) const;
  [[nodiscard]] bool is_bounded(double time) const;
  [[nodiscard]] int changed_gate(const std::vector<T>& slots) const;
  [[nodiscard]] double relative(const Vector<T>& defect) const;
  void arrive(Vector<T> y, const Vector<T>& defect, const std::vector<T>& slots);
  void leap(Vector<T> y, const Vector<T>& defect, int argument, const Evaluate& evaluate);

  const Program* program_;
  Vector<double> least_sizes_;
  std::vector<bool> is_blurred_;  // small, and born in a hop: it has no digits of its own to keep
  Enclosure enclosure_;
  Vector<T> x_;
  std::vector<bool> branch_;  // the gates at x
  int singular_argument_ = -1;
  double next_hop_ = 1;
  int leaps_ = 0;  // across kinks or singular points, since the last step of some length
  double error_ = 0;
};

extern template class StepControl<double>;
extern template class StepControl<Quad>;
extern template class StepControl<Jet>;

}  // namespace clausius::detail
