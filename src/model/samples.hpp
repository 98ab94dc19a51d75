// The fixed points at which a system is examined, and the scales of its variables.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius::detail {

/// The width of the range; failing that the value; failing that what a step changes.
Vector<double> find_scales(const System& system);

/// The k-th of a sequence that is spread over the ranges.
std::vector<Quad> scattered_sample(const System& system, int k);

/// A claim about the formulas is decided on so many probes.
int probe_count(const System& system);
/// The scrambled formulas at the k-th sample, near or far, or at its state with the parameters of
/// `parameters`.
Model<Jet> probe_of(const System& system, int k, const std::vector<Quad>& parameters = {});

/// Whether `claim(model, x)` is true on every branch.
template <class Claim>
bool holds_throughout(const System& system, const Claim& claim) {
  for (int k = 0; k < probe_count(system); ++k) {
    const Model<Jet> model = probe_of(system, k);
    if (!claim(model, model.initial_state())) return false;
  }
  return true;
}

}  // namespace clausius::detail
