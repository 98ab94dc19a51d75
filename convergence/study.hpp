// Error against step size, measured against the reference.
#pragma once

#include "clausius/convergence/trajectory.hpp"

namespace clausius {

/// The state's error is its Euclidean norm, in the system's own units.
struct Errors {
  double state = 0;
  double energy = 0;
  double entropy = 0;
};

/// What a row is good for.
enum class Regime : std::uint8_t { asymptotic, coarse, floor, breakdown };
std::string_view to_string(Regime regime);

struct Row {
  Quad h;
  std::int64_t steps = 0;
  std::optional<Errors> rmse;  ///< over steps 1 to `steps`; nothing if the run broke down
  std::string reason;          ///< why it broke down
  /// The state's RMSE with each variable in units of its own size: the fit uses this.
  double relative_error = 0;
  std::optional<double> order;  ///< of `rmse.state`, from the row before
  Regime regime = Regime::coarse;
  Evaluations cost;  ///< of the whole run
  /// The largest errors in successive stretches of time, each with the time at which it ends.
  std::vector<std::pair<double, Errors>> history;
  /// For each of those stretches, the largest change of each invariant since the start.
  std::vector<std::vector<double>> invariant_history{};
};

/// The order that the expansion of one step in powers of h shows.
struct ExactOrder {
  int value = 0;
  bool is_bound = false;  ///< no error was found, so `value` is "at least"
};

struct Study {
  std::string scheme;
  std::string system;
  Quad t_end;
  Arithmetic arithmetic = Arithmetic::double_precision;
  std::vector<Row> rows{};  ///< in the order of the step sizes given
  std::optional<double> observed_order{};
  std::string reason{};                     ///< why there is no observed order
  std::optional<ExactOrder> exact_order{};  ///< converge() leaves this to its caller
  /// The errors of what the system is without are 0, and mean nothing.
  bool has_energy = true;
  bool has_entropy = true;
  std::vector<std::string> invariants{};  ///< their names, where there is a history
  /// With noise, the error is that of the means and the covariances. There are no rows if it would
  /// take sampling.
  bool is_weak = false;

  [[nodiscard]] bool measures(double Errors::*error) const {
    return error == &Errors::state || (error == &Errors::energy ? has_energy : has_entropy);
  }
};

struct StudyOptions {
  std::vector<Quad> steps{};    ///< empty: the system's list, or a sweep of its range
  std::optional<Quad> t_end{};  ///< nothing: the system's
  Arithmetic arithmetic = Arithmetic::double_precision;
  int history = 0;   ///< at most so many stretches in each row's history
  double floor = 0;  ///< a relative error that is known to be there at any h
  int jobs = 0;      ///< 0: all cores
  std::function<void(int done, int total)> progress{};
  /// Where no step sizes were chosen, here or by with_steps(), smaller ones are added until the
  /// slopes settle, at the scheme's order if it has one. They take at most so many steps in all:
  /// by default some seconds' work, and enough for steps 30 times below a built-in system's.
  std::int64_t budget = 2'200'000;
};

/// A method with a memory is run afresh for each sample of its error, so it gets only so many.
inline constexpr std::int64_t samples_with_memory = 8;

/// One study for each scheme. Throws InputError, NotApplicable and Singularity.
std::vector<Study> converge(const std::vector<Scheme>& schemes, const System& system,
                            const StudyOptions& options = {});

/// Step sizes of three digits across `range`, largest first, about sqrt(2) apart.
std::vector<Quad> sweep(const Interval& range);

}  // namespace clausius
