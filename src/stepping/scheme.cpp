#include "clausius/stepping/scheme.hpp"

namespace clausius {

// A step that throws has still taken some. Its fault is for others to report.
System with_draws_of(const Scheme& scheme, const System& system) {
  const System plain = system.with_draws(0);
  std::size_t most = system.description().draws;
  for (int k = 0; k < (system.has_noise() && !scheme.outside ? 8 : 1); ++k) {
    const Model<double> model(plain, plain.sample(k));
    Vector<double> x = model.initial_state();
    const Interval& steps = system.description().steps;
    try {
      scheme.step(model, x, detail::to_double(k % 2 == 0 ? steps.low : steps.high));
    } catch (const InputError&) {
      throw;
    } catch (...) {  // NOLINT(bugprone-empty-catch)
    }
    most = std::max(most, model.draws().taken());
  }
  return system.with_draws(static_cast<int>(most));
}

}  // namespace clausius
