// The reference solution of any system: an adaptive Taylor method of order 40, in quad.
//
// Each step is as long as lets the last terms fall below quad's rounding, so the terms shrink about
// sevenfold from one order to the next, and need ever fewer digits. The first are computed in quad,
// the next in double-double, and the rest in double. A step ends at a kink.
#pragma once

#include "clausius/formula/kinks.hpp"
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
  explicit Reference(System system);

  /// The state at t >= 0, from the series of the step that holds t. Steps do not depend on what is
  /// asked for, and only the latest is kept: going back starts again. Throws Singularity.
  Vector<Quad> at(const Quad& t);

  /// The local errors so far, truncation and rounding, added up, relative to the size of the state.
  /// It does not know how the system amplifies them.
  [[nodiscard]] double error_estimate() const { return error_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  void restart();
  void expand();
  void evaluate(const Vector<Quad>& x);
  void stop_at_kink();
  void compute_terms();
  [[nodiscard]] double reach() const;
  [[nodiscard]] Vector<Quad> sum(const Quad& fraction) const;
  [[noreturn]] void give_up(const char* how) const;

  System system_;
  const detail::Program* program_;
  std::vector<Quad> slots_;
  detail::Expansion<Quad> first_;
  detail::Expansion<detail::DoubleDouble> middle_;
  detail::Expansion<double> last_;

  Vector<Quad> x_;
  Quad start_;               // of the current step
  double unit_ = 0;          // the series is in (t - start) / unit, a power of two
  Quad length_;              // of the current step
  double whole_length_ = 0;  // had it met no kink
  double longest_ = 0;       // so far
  double error_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace clausius
