// One run of a scheme, in either arithmetic, a step at a time.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius {

enum class Arithmetic : std::uint8_t { double_precision, quad_precision };

/// A state with its energy and its entropy.
struct Observation {
  Vector<Quad> state;
  Quad energy;
  Quad entropy;
  [[nodiscard]] bool finite() const;
};

Observation observe(const Model<Quad>& model, Vector<Quad> state);

/// The run has left the system's domain, or the scheme has thrown.
struct Breakdown : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Trajectory {
 public:
  /// From the system's nominal values. Throws NotApplicable and Breakdown, as does advance().
  /// One seed gives one path of any noise.
  Trajectory(const Scheme& scheme, const System& system, const Quad& h, Arithmetic arithmetic,
             std::uint64_t seed = 1);
  Trajectory(Trajectory&&) noexcept;
  ~Trajectory();

  void advance();
  /// A method with a memory is run afresh from the start, so this costs all its steps so far.
  void advance_to(std::int64_t step);
  /// Energy and entropy are computed in the run's own arithmetic. Throws Breakdown.
  [[nodiscard]] Observation observation() const;
  [[nodiscard]] Evaluations evaluations() const;

 private:
  struct Runs;
  std::unique_ptr<Runs> runs_;
};

/// floor(t_end / h), not misled by the rounding of a decimal h. Throws InputError if that is 0.
std::int64_t step_count(const Quad& t_end, const Quad& h);

}  // namespace clausius
