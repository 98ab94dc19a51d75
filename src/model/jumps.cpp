#include "clausius/model/jumps.hpp"

#include "clausius/formula/kinks.hpp"

namespace clausius::detail {
namespace {

const char* words_for(Quantity quantity) {
  switch (quantity) {
    case Quantity::energy: return "the energy";
    case Quantity::entropy: return "the entropy";
    case Quantity::poisson: return "an entry of L";
    default: return "an invariant";
  }
}

// The largest change from x - d to x + d. Pieces that were matched in doubles count as matched.
Quad change_across(const Model<Jet>& model, Quantity quantity, const Vector<Quad>& x,
                   const Vector<Quad>& d) {
  const Vector<Jet> before = model.evaluate(quantity, (x - d).cast<Jet>());
  const Vector<Jet> changes = model.evaluate(quantity, (x + d).cast<Jet>()) - before;
  Quad largest = 0;
  for (int i = 0; i < changes.size(); ++i) {
    const Term change = changes[i].series()[0];
    const bool counts = change.finite() && !change.is_noise() &&
                        abs(change.value) > 1e-12 * abs(before[i].constant());
    if (counts && abs(change.value) > abs(largest)) largest = change.value;
  }
  return largest;
}

}  // namespace

std::string jump_between(const Model<Quad>& model, std::span<const Quantity> quantities,
                         const Vector<Quad>& a, const Vector<Quad>& b) {
  const System& system = model.system();
  const auto is_kinked = [&](Quantity quantity) { return !system.program(quantity).gates.empty(); };
  if (!system.derivation().has_kinks() || std::ranges::none_of(quantities, is_kinked)) return {};
  const std::vector<bool> start = model.branch_at(a);
  if (model.branch_at(b) == start) return {};
  const Vector<Quad> way = b - a;
  const auto has_crossed = [&](const Quad& s) { return model.branch_at(a + s * way) != start; };
  const Vector<Quad> kink = a + bisect(Quad(0), Quad(1), has_crossed) * way;
  const Vector<Quad> unit =
      way / Quad(converted<double>(way).cwiseQuotient(system.scales()).lpNorm<Eigen::Infinity>());
  const Model<Jet> bounded(system, model.values());
  for (const Quantity quantity : quantities) {
    if (!is_kinked(quantity)) continue;
    // Unlike a slope or a cusp, a jump does not shrink with the distance.
    const Quad near = change_across(bounded, quantity, kink, unit * Quad(0x1p-80));
    if (abs(near) > abs(change_across(bounded, quantity, kink, unit * Quad(0x1p-60))) / 2)
      return std::string(words_for(quantity)) + " jumps by " + to_string(abs(near), 3);
  }
  return {};
}

}  // namespace clausius::detail
