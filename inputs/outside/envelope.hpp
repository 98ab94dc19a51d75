// What a program owes, and how far beyond that it goes.
//
// It owes answers for h above 0 and up to the end of its range, a friction scale from 0 to 1, and
// values in or next to the ranges. Other requests make its derivatives more precise, and symmetry
// needs them. So each kind is tried, until the program refuses one or answers with what is no step.
// A step with draws takes square roots of h and of the friction, so it is tried only further out.
#pragma once

#include <atomic>

#include "clausius/outside/dialogue.hpp"

namespace clausius::detail {

/// A longer run leaves the ranges on its own.
inline constexpr std::int64_t longest_owed_run = 16;
/// An expansion is fitted to steps of up to so many times the longest, if the step is that smooth.
inline constexpr int longest_fit = 64;

/// What one program has refused on one system, whatever is set in that.
struct Refusals {
  /// A refusal is put down to the first of these that the request goes along, but not to a
  /// state from which the program takes a usual step.
  enum Way : std::uint8_t { far, long_step, strong_friction, negative_friction, step_back, ways };
  struct Limit {
    double refused = HUGE_VAL;  // how far along it
    double probed = 0;
    int misses = 0;  // replies that were not finite
    std::string how;
  };

  std::array<Limit, ways> limits;
  std::string warning;
  std::atomic<int> late = 0;
  std::recursive_mutex mutex;
};

/// Its members may be called from any thread.
class Envelope {
 public:
  Envelope(Dialogue& dialogue, Refusals& refusals, System system);

  /// Throws Declined, or InputError if the program owes the answer.
  Reply ask(const Request& request);
  /// The same for a run, which may blow up. So a refusal ends that run, and sets no limit.
  Reply ask_in_run(const Request& request);
  /// As far as is known, once it has been tried.
  bool takes(double h, double friction_scale = 1);
  /// The longest step that it takes, up to `wanted`.
  double longest_step(double wanted);

  [[nodiscard]] Conduct conduct() const;
  [[nodiscard]] int late_refusals() const { return refusals_.late; }
  [[nodiscard]] Dialogue& dialogue() const { return dialogue_; }
  [[nodiscard]] const System& system() const { return system_; }

  Precision precision;  // once it has been measured

 private:
  using Way = Refusals::Way;
  using Excursions = std::array<double, Refusals::ways>;  // how far along each; 0 within

  [[nodiscard]] Excursions excursions_of(const Request& request) const;
  [[nodiscard]] int draws() const { return system_.description().draws; }
  [[nodiscard]] double distance_of(const Request& request, int first, int last) const;
  bool is_open(Way way, double distance);
  void require_open(const Excursions& excursions);
  void close(Way way, double distance, const std::string& how);
  void probe(Way way, double distance);

  Dialogue& dialogue_;
  Refusals& refusals_;
  System system_;
  double longest_;          // that is owed
  double defined_longest_;  // in the system as it was defined
  std::vector<Range> box_;  // of the values that are owed
  std::vector<double> units_;
};

}  // namespace clausius::detail
