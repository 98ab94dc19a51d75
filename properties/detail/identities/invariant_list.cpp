#include "clausius/properties/detail/identities/invariant_list.hpp"

#include "clausius/model/invariants.hpp"
#include "clausius/model/samples.hpp"

namespace clausius::detail {
namespace {

Vector<Jet> changes_of_invariants(const Model<Jet>& model, const Vector<Jet>& x) {
  const Vector<Jet> rate = motion_of(model, x);
  Vector<Jet> changes = Vector<Jet>::Zero(x.size());
  for (const TermRow& gradient : invariant_gradients(model, x)) {
    for (int i = 0; i < x.size(); ++i) {
      if (!gradient[i].is_noise()) changes[i] = rate[i];
    }
  }
  return changes;
}

}  // namespace

const Absence idle_invariants{"the invariants depend on nothing that moves", changes_of_invariants};

std::vector<Term> rates_of_change(const std::vector<Vector<Jet>>& parts,
                                  const std::vector<Term>& gradient) {
  return collected(parts, [&](const Vector<Jet>& rate) {
    Term sum;
    for (int i = 0; i < rate.size(); ++i) sum = sum + gradient[i] * rate[i].series()[0];
    return sum;
  });
}

InvariantList::InvariantList(const Trial& trial) {
  const System& system = trial.system();
  int number = 0;
  for (const std::string& name : system.linear_invariants().names()) {
    entries.push_back({name, number++, false});
  }
  const auto drop_refuted = [&](const Model<Jet>& model) {
    const Vector<Jet> x = model.initial_state();
    const TermRows gradients = invariant_gradients(model, x);
    const std::vector<Vector<Jet>> parts = parts_of_motion(model, x);
    std::erase_if(entries, [&](const Entry& found) {
      const auto is_there = [](const Term& rate) { return rate.finite() && !rate.is_noise(); };
      return std::ranges::any_of(rates_of_change(parts, gradients[found.number]), is_there);
    });
  };
  int probe = 0;
  for (auto at = trial.cases().begin(); at != trial.cases().end() && !entries.empty(); ++at) {
    drop_refuted({system, at->values});
    // A term may need a branch of the parameters as well as one of the state.
    if (trial.branches().count > 0) drop_refuted(probe_of(system, probe++, at->values));
  }
  for (const std::string& name : system.invariants()) entries.push_back({name, number++, true});
}

void InvariantList::report(Finding& finding, const std::string& verb) const {
  constexpr std::size_t most_shown = 8;
  std::vector<std::string> names;
  std::vector<std::string> shown;
  for (const auto& [name, number, declared] : entries) {
    names.push_back(name);
    if (shown.size() < most_shown) shown.push_back(name + (declared ? "" : " (found)"));
  }
  if (names.size() > most_shown)
    shown.push_back(std::to_string(names.size() - most_shown) + " more");
  const std::string words = finding.verdict == Verdict::holds ? verb + " " + listed(shown) : "";
  finding.details.push_back({.key = "names", .value = names, .words = words, .note = words});
}

}  // namespace clausius::detail
