#include "clausius/outside/memory.hpp"

namespace clausius::detail {
namespace {

constexpr int restarted_states = 6;
constexpr double least_noises = 64;  // for each step
// The steps before and after the fresh start. A starter may take several, and a list of neighbours
// may be kept for a hundred.
constexpr std::array<std::array<int, 2>, 6> splits{
    {{1, 1}, {2, 1}, {3, 2}, {5, 4}, {9, 7}, {127, 130}}};

// The fresh start may round otherwise. What the motion makes of that is measured, by a nudge.
bool restart_shows(Envelope& envelope, const Precision& precision, int k, int before, int after) {
  const System& system = envelope.system();
  const Model<Quad> model(system, system.sample(k));
  const Request first = sample_request(system, k);
  const auto run = [&](const Vector<Quad>& from, int steps) {
    Request request = starting_at(first, from);
    request.steps = steps;
    return envelope.ask_in_run(request).state;
  };
  const Vector<Quad> whole = run(model.initial_state(), before + after);
  const Vector<double> end = converted<double>(whole);
  const Vector<double> sizes = end.cwiseAbs().cwiseMax(system.scales());
  const auto change_after = [&](const Vector<Quad>& from) -> Vector<double> {
    const Vector<Quad> change = model.nearest_image(run(from, after), end) - whole;
    return converted<double>(change).cwiseQuotient(sizes);
  };
  const double noise = least_noises * std::max(precision.noise_at(first.h), epsilon<double>);
  Vector<Quad> middle = run(model.initial_state(), before);
  const Vector<double> change = change_after(middle);
  for (int i = 0; i < middle.size(); ++i) middle[i] += noise * sizes[i] / std::sqrt(1 + i);
  return change.norm() > after * noise + (change_after(middle) - change).norm();
}

}  // namespace

bool shows_memory(Envelope& envelope, const Precision& precision) {
  for (const auto& [before, after] : splits) {
    for (int k = 0; k < restarted_states; ++k) {
      try {
        if (restart_shows(envelope, precision, k, before, after)) return true;
      } catch (const Declined&) {  // the run has left the ranges
      }
    }
  }
  return false;
}

}  // namespace clausius::detail
