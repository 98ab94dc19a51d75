// Each is a claim about the formulas, and is decided on every branch.
#include "clausius/model/structure.hpp"

#include "clausius/model/samples.hpp"

namespace clausius::detail {
namespace {

bool outputs_all(const Program& program, bool (*test)(const Node&)) {
  return std::ranges::all_of(program.outputs, [&](int slot) { return test(program.code[slot]); });
}

bool is_separable_at(const Model<Jet>& model, const Vector<Jet>& x, const Vector<Jet>& other) {
  return std::ranges::all_of(model.evaluate(Quantity::coupling, x, &other), is_rounding);
}

bool has_plain_masses_at(const Model<Jet>& model, const Vector<Jet>& x, const Vector<Jet>& other) {
  Vector<Jet> changed = x;
  for (const Pair& pair : model.pairs()) changed[pair.p] = other[pair.p];
  const Vector<Jet> before = model.evaluate(Quantity::velocity, x);
  const Vector<Jet> after = model.evaluate(Quantity::velocity, changed);
  for (int i = 0; i < before.size(); ++i) {
    const int p = model.pairs()[i].p;
    if (!is_rounding(before[i] * changed[p] - after[i] * x[p])) return false;
  }
  return true;
}

// The closed form needs p' = -gamma (p + 2 a C(q) p) with q at rest, and a bath that gains what a
// quadratic form of p loses.
bool has_closed_form_at(const Model<Jet>& model, const Vector<Jet>& x, const Vector<Jet>& other) {
  const int bath = model.system().unpaired().front();
  const Correction<Jet> correction = verlet_correction(Jet(model.system().original().steps.high));
  const Vector<Jet> rate = model.evaluate(Quantity::modified_irreversible, x, nullptr, correction);
  const Vector<Jet> bend = model.evaluate(Quantity::curvature, x, &x);
  Vector<Jet> moving = x;
  Vector<Jet> doubled = x;
  doubled[bath] = other[bath];
  for (const auto& [q, p] : model.pairs()) {
    moving[p] = x[p].seeded(0, rate[p]);
    doubled[p] *= 2;
  }
  const Vector<Jet> same_bend = model.evaluate(Quantity::curvature, doubled, &x);
  const Jet gamma = model.damping();
  const Jet heat = model.heating(moving, correction);
  std::vector<Jet> zeros{heat.slope(0) + rate[bath], model.heating(doubled, correction) - 4 * heat};
  for (int i = 0; i < bend.size(); ++i) {
    const auto& [q, p] = model.pairs()[i];
    zeros.insert(zeros.end(), {rate[q], same_bend[i] - bend[i],
                               rate[p] + gamma * (x[p] + 2 * correction.a * bend[i])});
  }
  return std::ranges::all_of(zeros, is_rounding);
}

bool has_plain_commutator_at(const Model<Jet>& model, const Vector<Jet>& x) {
  return std::ranges::all_of(model.evaluate(Quantity::commutator_excess, x), is_rounding);
}

bool is_ornstein_uhlenbeck_at(const Model<Jet>& model, const Vector<Jet>& x, Vector<Jet> other) {
  for (const Pair& pair : model.pairs()) other[pair.q] = x[pair.q];
  const Vector<Jet> rate = model.irreversible(x);
  const Vector<Jet> diffusion = model.evaluate(Quantity::diffusion, other);
  Sparse noise = model.matrix(Quantity::noise, x, {1});
  std::erase_if(noise, [&](const auto& entry) {
    return std::ranges::count(model.system().unpaired(), entry.first[0]) > 0;
  });
  Sparse zeros = product(noise, transposed(noise));
  for (int i = 0; const auto& [q, p] : model.pairs()) {
    zeros[{p, p}] -= diffusion[i++];
    if (!is_rounding(rate[q]) || !is_rounding(rate[p] + model.damping() * x[p])) return false;
  }
  return std::ranges::all_of(zeros, is_rounding, &Sparse::value_type::second);
}

template <class Test>
bool at_every_sample(const System& system, Test test) {
  int other = probe_count(system);
  return holds_throughout(system, [&](const Model<Jet>& model, const Vector<Jet>& x) {
    return test(model, x, Model<Jet>(system, system.sample(other++)).initial_state());
  });
}

}  // namespace

Structure examine(const System& system) {
  Structure found;
  if (system.pairs().empty()) return found;
  const auto is_literal_zero = [](const Node& node) {
    return node.op == Op::constant && node.value == 0;
  };
  found.separable = outputs_all(system.program(Quantity::coupling), is_literal_zero) ||
                    at_every_sample(system, is_separable_at);
  found.plain_masses = found.separable && at_every_sample(system, has_plain_masses_at);
  found.closed_form = found.separable && system.damped() && system.unpaired().size() == 1 &&
                      !system.derivation().has_temperature() &&
                      at_every_sample(system, has_closed_form_at);
  found.constant_curvature =
      found.closed_form &&
      !reads_state(system.program(Quantity::curvature).code, system.dimension());
  found.plain_commutator =
      found.closed_form || (system.damped() && holds_throughout(system, has_plain_commutator_at));
  found.ornstein_uhlenbeck = system.has_noise() &&
                             (found.closed_form || system.derivation().has_temperature()) &&
                             at_every_sample(system, is_ornstein_uhlenbeck_at);
  return found;
}

}  // namespace clausius::detail
