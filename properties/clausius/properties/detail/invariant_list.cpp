#include "clausius/properties/detail/invariant_list.hpp"

#include "clausius/system/invariants.hpp"

namespace clausius::detail {
namespace {

Vector<Jet> changes_of_invariants(const Model<Jet>& model, const Vector<Jet>& x) {
  const Vector<Jet> rate = model.field(x);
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

std::array<Term, 2> rates_of_change(const Model<Jet>& model, const Vector<Jet>& x,
                                    const std::vector<Term>& gradient) {
  const auto along = [&](const Vector<Jet>& rate) {
    Term sum;
    for (int i = 0; i < x.size(); ++i) sum = sum + gradient[i] * rate[i].series()[0];
    return sum;
  };
  return {along(model.reversible(x)), along(model.irreversible(x))};
}

InvariantList::InvariantList(const Trial& trial) {
  const System& system = trial.system();
  int number = 0;
  for (const std::string& name : system.linear_invariants().names()) {
    entries.push_back({name, number++, false});
  }
  for (auto at = trial.cases().begin(); at != trial.cases().end() && !entries.empty(); ++at) {
    const Model<Jet> model(system, at->values);
    const Vector<Jet> x = model.initial_state();
    const TermRows gradients = invariant_gradients(model, x);
    std::erase_if(entries, [&](const Entry& found) {
      return !std::ranges::all_of(rates_of_change(model, x, gradients[found.number]),
                                  &Term::is_noise);
    });
  }
  for (const std::string& name : system.invariants()) entries.push_back({name, number++, true});
}

std::string InvariantList::words() const {
  constexpr std::size_t most = 8;
  std::string text;
  for (std::size_t k = 0; k < std::min(entries.size(), most); ++k) {
    text += (k == 0 ? "" : ", ") + entries[k].name + (entries[k].declared ? "" : " (found)");
  }
  return entries.size() > most ? text + " and " + std::to_string(entries.size() - most) + " more"
                               : text;
}

}  // namespace clausius::detail
