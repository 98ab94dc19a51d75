#include "clausius/model/invariants.hpp"

#include <set>

#include "clausius/formula/scramble.hpp"
#include "clausius/model/samples.hpp"

namespace clausius::detail {
namespace {

constexpr int largest_denominator = 1000;

// A power of two, which rounds nothing.
Term per_scale(const System& system, int i) {
  return Term(std::ldexp(1.0, -std::ilogb(system.scales()[i])));
}

TermRow terms_of(const Vector<Jet>& vector) {
  return collected(vector, [](const Jet& entry) { return entry.series()[0]; });
}

bool is_present(const Term& weight) { return !weight.is_noise(); }

std::ptrdiff_t leading_variable(const TermRow& weights) {
  return std::ranges::find_if(weights, is_present) - weights.begin();
}

// A weight that is a simple fraction to rounding is that fraction.
Term tidied(const Term& weight) {
  if (weight.is_noise()) return {};
  for (int bottom = 1; bottom <= largest_denominator; ++bottom) {
    const Quad fraction = round(weight.value * bottom) / bottom;
    if ((weight - Term(fraction)).is_noise()) return Term(fraction);
  }
  return weight;
}

// The changes of the rates when one variable at a time goes from its value in the first probe to
// that in `other`. Only what depends on it is evaluated again, so they are sparse in a large
// system.
std::vector<SparseRow> changes_of_rates(const Model<Jet>& first_probe, Quantity part,
                                        const Vector<Jet>& other) {
  const Program& program = first_probe.system().program(part);
  const std::vector<Jet>& before = first_probe.slots_at(part, first_probe.initial_state());
  std::vector<Nodes> users(before.size());
  std::vector<Nodes> rates(before.size());
  for (int slot = program.prelude; slot < std::ssize(before); ++slot) {
    for (const int operand : {program.code[slot].a, program.code[slot].b}) {
      if (operand >= 0) users[operand].push_back(slot);
    }
  }
  for (int i = 0; i < other.size(); ++i) rates[program.outputs[i]].push_back(i);

  std::vector<SparseRow> changes(other.size());
  std::vector<Jet> slots = before;
  for (int input = program.prelude; input < std::ssize(slots); ++input) {
    if (program.code[input].op != Op::input) continue;
    const int variable = program.code[input].index();
    std::set<int> changed{input};
    for (const int slot : changed) {  // users come later, so they join the loop
      slots[slot] =
          slot == input ? other[variable] : scrambled(program, program.code[slot], slots, 0);
      changed.insert(users[slot].begin(), users[slot].end());
      for (const int i : rates[slot])
        changes[variable][i] = (slots[slot] - before[slot]).series()[0];
    }
    for (const int slot : changed) slots[slot] = before[slot];
  }
  return changes;
}

TermRows discover(const System& system, const std::vector<Quad>& values) {
  constexpr std::array parts{Quantity::reversible, Quantity::irreversible};
  const int n = system.dimension();
  Kernel kernel(n);
  const auto restrict_to = [&](SparseRow rate) {
    for (auto& [i, entry] : rate) {
      if (!entry.finite()) return false;
      entry = entry * per_scale(system, i);
    }
    return kernel.restrict_to(std::move(rate));
  };
  const Model<Jet> first_probe = probe_of(system, 0, values);
  for (const Quantity part : parts) {
    for (SparseRow& change :
         changes_of_rates(first_probe, part, probe_of(system, 1).initial_state()))
      restrict_to(std::move(change));
  }
  for (int k = 0, quiet = 0; quiet < probe_count(system) && kernel.dimension() > 0; ++k, ++quiet) {
    const Model<Jet> probe = probe_of(system, k, values);
    for (const Vector<Jet>& part : parts_of_motion(probe, probe.initial_state())) {
      SparseRow rate;
      for (int i = 0; const Jet& entry : part) rate[i++] = entry.series()[0];
      if (restrict_to(std::move(rate))) quiet = 0;
    }
  }

  TermRows basis = kernel.basis();
  for (TermRow& weights : basis) {
    for (int i = 0; i < n; ++i) weights[i] = weights[i] * per_scale(system, i);
    const Term first = weights[leading_variable(weights)];
    for (Term& weight : weights) weight = tidied(weight / first);
  }
  return basis;
}

bool are_equal(const TermRow& a, const TermRow& b) {
  return std::ranges::equal(a, b, [](const Term& x, const Term& y) { return (x - y).is_noise(); });
}

std::string name_of(const System& system, const TermRow& weights, bool constant) {
  constexpr int most_terms = 6;
  std::string name;
  for (int i = 0, count = 0; i < system.dimension(); ++i) {
    if (weights[i].is_noise()) continue;
    if (++count > most_terms) return name + " + ...";
    const Quad size = abs(weights[i].value);
    if (count > 1) name += constant && weights[i].value < 0 ? " - " : " + ";
    if (count > 1 && !constant) name += "c" + std::to_string(count) + "*";
    if (constant && size != 1) name += to_string(size, 6) + "*";
    name += system.coordinates()[i].name;
  }
  return name;
}

bool at_some_sample(const System& system, bool (*test)(const Model<Jet>&, const Vector<Jet>&)) {
  return !holds_throughout(system, std::not_fn(test));
}

bool friction_changes_modified_energy(const Model<Jet>& model, const Vector<Jet>& x) {
  const Jet step = model.system().original().steps.high;
  const Correction<Jet> unrelated{step * step / 3, step * step / 7};
  const Vector<Jet> gradient = model.evaluate(Quantity::modified_gradient, x, nullptr, unrelated);
  return std::ranges::any_of(terms_of(model.evaluate(Quantity::friction_times, x, &gradient)),
                             is_present);
}

bool entropy_gradient_changes_energy(const Model<Jet>& model, const Vector<Jet>& x) {
  return is_present(model.entropy_gradient(x).dot(model.energy_gradient(x)).series()[0]);
}

bool entropy_gradient_changes_an_invariant(const Model<Jet>& model, const Vector<Jet>& x) {
  const TermRow direction = terms_of(model.entropy_gradient(x));
  return std::ranges::any_of(invariant_gradients(model, x), [&](const TermRow& gradient) {
    Term overlap;
    for (const int u : model.system().unpaired()) overlap = overlap + gradient[u] * direction[u];
    return is_present(overlap);
  });
}

bool friction_moves_a_momentum(const Model<Jet>& model, const Vector<Jet>& x) {
  const Vector<Jet> rate = model.evaluate(Quantity::irreversible, x);
  return std::ranges::any_of(model.pairs(),
                             [&](const Pair& pair) { return rate[pair.p].constant() != 0; });
}

// Friction on a momentum is taken to need bending, however small the correction to the energy.
bool may_need_bending(const System& system) {
  return at_some_sample(system, friction_moves_a_momentum) ||
         at_some_sample(system, friction_changes_modified_energy);
}

}  // namespace

std::vector<Vector<Jet>> parts_of_motion(const Model<Jet>& model, const Vector<Jet>& x) {
  std::vector<Vector<Jet>> parts = model.noise(x);
  parts.insert(parts.begin(),
               {model.evaluate(Quantity::reversible, x),
                model.has_noise() ? model.evaluate(Quantity::stratonovich_field, x, nullptr, {1, 0})
                                  : model.evaluate(Quantity::irreversible, x)});
  return parts;
}

TermRows invariant_gradients(const Model<Jet>& model, const Vector<Jet>& x) {
  const System& system = model.system();
  TermRows gradients = system.linear_invariants().weights(system, model.values());
  const Vector<Jet> declared = model.evaluate(Quantity::invariant_gradients, x);
  for (Eigen::Index at = 0; at < declared.size(); at += x.size()) {
    gradients.push_back(terms_of(declared.segment(at, x.size())));
  }
  for (TermRow& gradient : gradients) gradient.resize(x.size());
  return gradients;
}

LinearInvariants::LinearInvariants(const System& system)
    : generic_(discover(system, system.sample(0))) {
  const TermRows again = generic_.empty() ? generic_ : discover(system, system.sample(1));
  for (std::size_t k = 0; k < generic_.size(); ++k) {
    const bool constant = k < again.size() && are_equal(generic_[k], again[k]);
    constant_ = constant_ && constant;
    names_.push_back(name_of(system, generic_[k], constant));
  }
}

TermRows LinearInvariants::weights(const System& system, const std::vector<Quad>& values) const {
  if (constant_) return generic_;
  const TermRows found = discover(system, values);
  return collected(generic_, [&](const TermRow& generic) {
    const auto same = std::ranges::find(found, leading_variable(generic), leading_variable);
    return same == found.end() ? TermRow() : *same;
  });
}

std::vector<Vector<Quad>> orthonormal_invariants(const System& system,
                                                 const std::vector<Quad>& values) {
  std::vector<Vector<Quad>> basis;
  for (const TermRow& weights : system.linear_invariants().weights(system, values)) {
    if (weights.empty()) continue;
    Vector<Quad> unit(system.dimension());
    for (int i = 0; i < unit.size(); ++i) unit[i] = weights[i].value * system.scales()[i];
    for (const Vector<Quad>& earlier : basis) unit -= earlier.dot(unit) * earlier;
    basis.emplace_back(unit / sqrt(unit.dot(unit)));
  }
  return basis;
}

std::vector<Quad> BendingPlan::weights(const System& system,
                                       const std::vector<Quad>& values) const {
  const TermRows all = system.linear_invariants().weights(system, values);
  std::vector<Quad> weights;
  for (std::size_t k = 0; k < linear.size(); ++k) {
    const TermRow& row = all[linear[k]];
    for (const int u : bending.linear[k]) weights.push_back(row.empty() ? Quad(1) : row[u].value);
  }
  return weights;
}

BendingPlan plan_bending(const System& system) {
  BendingPlan plan;
  const std::vector<int>& unpaired = system.unpaired();
  if (!may_need_bending(system)) {
    plan.bending.direction = Bending::Direction::none;
    return plan;
  }
  // One unpaired variable leaves u no other direction, whatever the invariants are.
  if (at_some_sample(system, entropy_gradient_changes_energy) &&
      (unpaired.size() < 2 || !at_some_sample(system, entropy_gradient_changes_an_invariant))) {
    return plan;
  }
  plan.bending.direction = Bending::Direction::energy;

  // Of grad E and the gradients, those that are independent of the ones before. An invariant that
  // is left out is kept with the others, unless it is the energy itself in disguise.
  const Model<Jet> model(system, system.sample(0));
  const TermRows gradients = invariant_gradients(model, model.initial_state());
  Kernel kernel(system.dimension());
  const auto is_independent = [&](const TermRow& gradient) {
    SparseRow row;
    for (const int u : unpaired) row[u] = gradient[u] / per_scale(system, u);
    return kernel.restrict_to(std::move(row));
  };
  is_independent(terms_of(model.energy_gradient(model.initial_state())));
  const auto linear = static_cast<int>(system.linear_invariants().names().size());
  for (int k = 0; k < std::ssize(gradients); ++k) {
    if (!is_independent(gradients[k])) continue;
    if (k >= linear) {
      plan.bending.declared.push_back(k - linear);
      continue;
    }
    plan.linear.push_back(k);
    std::ranges::copy_if(unpaired, std::back_inserter(plan.bending.linear.emplace_back()),
                         [&](int u) { return is_present(gradients[k][u]); });
  }
  plan.bending.first_weight = static_cast<int>(system.coordinates().size()) - system.dimension();
  return plan;
}

}  // namespace clausius::detail
