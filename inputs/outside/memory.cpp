#include "clausius/outside/memory.hpp"

#include "clausius/model/manifold.hpp"

namespace clausius::detail {

// A starter may take several steps, and a list of neighbours may be kept for a hundred.
bool shows_memory(Envelope& envelope, const Precision& precision) {
  constexpr int probed_states = 6;
  constexpr double least_noises = 64;
  const System& system = envelope.system();
  const auto differs_at = [&](int k, std::int64_t steps) {
    const Request first = sample_request(system, k);
    const auto run = [&](std::int64_t count) {
      return envelope.ask_in_run({first.h, first.friction_scale, first.values, count}).state;
    };
    const Vector<Quad> whole = run(steps);
    const Vector<double> end = converted<double>(whole);
    const Vector<Quad> last = envelope.ask_in_run(starting_at(first, run(steps - 1))).state;
    const Vector<Quad> change = nearest_image(system, system.sample(k), last, end) - whole;
    const Vector<double> sizes = end.cwiseAbs().cwiseMax(system.scales());
    const double noise = std::max(precision.noise_at(first.h), epsilon<double>);
    return (converted<double>(change).cwiseAbs().array() > least_noises * noise * sizes.array())
        .any();
  };
  for (const std::int64_t steps : {2, 3, 4, 6, 9, 16, 41, 256}) {
    for (int k = 0; k < probed_states; ++k) {
      try {
        if (differs_at(k, steps)) return true;
      } catch (const Declined&) {  // the run has left the ranges
      }
    }
  }
  return false;
}

}  // namespace clausius::detail
