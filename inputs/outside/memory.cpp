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
bool restart_shows(Envelope& envelope, int k, double h, int before, int after) {
  const System& system = envelope.system();
  const Model<Quad> model(system, system.sample(k));
  Request first = sample_request(system, k);
  first.h = h;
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
  const double noise = least_noises * std::max(envelope.precision.noise_at(h), epsilon<double>);
  Vector<Quad> middle = run(model.initial_state(), before);
  const Vector<double> change = change_after(middle);
  for (int i = 0; i < middle.size(); ++i) middle[i] += noise * sizes[i] / std::sqrt(1 + i);
  return change.norm() > after * noise + (change_after(middle) - change).norm();
}

// In short steps a memory is lost in rounding, and yet the starter's order shows in the longer ones
// that expansions take. So runs are also tried with those, up to one that moves the state far.
std::vector<double> telling_steps(Envelope& envelope, int k) {
  constexpr double far_move = 0.125;  // of the scales
  const System& system = envelope.system();
  const Model<double> model(system, system.sample(k));
  const double speed = model.field(model.initial_state()).cwiseQuotient(system.scales()).norm();
  const double longest = longest_fit * to_double(system.original().steps.high);
  std::vector<double> steps{sample_request(system, k).h};
  for (double h = 4 * steps[0]; h * speed < far_move && h < longest && envelope.takes(h); h *= 4)
    steps.push_back(h);
  return steps;
}

}  // namespace

bool shows_memory(Envelope& envelope) {
  for (const auto& [before, after] : splits) {
    for (int k = 0; k < restarted_states; ++k) {
      std::vector<double> steps = telling_steps(envelope, k);
      if (before > longest_owed_run) steps.resize(1);
      for (const double h : steps) {
        try {
          if (restart_shows(envelope, k, h, before, after)) return true;
        } catch (const Declined&) {  // the run has left the ranges
        }
      }
    }
  }
  return false;
}

}  // namespace clausius::detail
