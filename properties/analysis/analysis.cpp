#include "clausius/properties/analysis/analysis.hpp"

#include "clausius/properties/analysis/conditions/trees.hpp"
#include "clausius/properties/analysis/repair/repair.hpp"
#include "clausius/properties/analysis/tableau/structure.hpp"
#include "clausius/stepping/scheme.hpp"

namespace clausius {
namespace detail::proof {
namespace {

// As a Nystrom method, a splitting costs the square of its length for each tree.
constexpr int most_nystrom_flows = 256;

void describe_tableau(Analysis& analysis, const Coefficients& data, double tolerance) {
  const ColouredTableau whole_tableau = tableau_of(data);
  const ColouredTableau tableau = without_idle_stages(whole_tableau);
  const auto alone = [](const Colour& part) { return without_idle_stages({{part}}); };
  const bool is_additive = data.kind == Coefficients::Kind::additive;
  analysis.stages = static_cast<int>(whole_tableau.stages());
  analysis.is_explicit = is_explicit(whole_tableau);
  analysis.symmetric = is_symmetric(tableau, tolerance);
  analysis.symplectic =
      is_symplectic(is_additive ? alone(tableau.colours.front()) : tableau, tolerance);
  if (tableau.is_nystrom())
    analysis.notes.emplace_back("The order is for systems without friction");
  if (whole_tableau.is_nystrom()) return;
  analysis.stage_order = stage_order(tableau, tolerance);
  if (data.kind == Coefficients::Kind::partitioned) return;
  for (const Colour& part : tableau.colours)
    analysis.stability.push_back(stability_of(alone(part).colours.front(), tolerance));
}

// Does the sequence read the same backwards? Exact flows merge with their like.
bool is_palindrome(const std::string& flows, const Coefficients::List& weights,
                   const std::string& exact, double tolerance) {
  std::vector<std::pair<char, Term>> merged;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (merged.empty() || merged.back().first != flows[k] ||
        exact.find(flows[k]) == std::string::npos)
      merged.emplace_back(flows[k], Term());
    merged.back().second = merged.back().second + Term(weights[k]);
    if (merged.back().second.vanishes(tolerance)) merged.pop_back();
  }
  return std::equal(merged.begin(), merged.end(), merged.rbegin(),
                    [&](const auto& a, const auto& b) {
                      return a.first == b.first && (a.second - b.second).vanishes(tolerance);
                    });
}

void describe_splitting(Analysis& analysis, const Coefficients& data, double tolerance) {
  const auto has = [&](const char* any) {
    return data.flows.find_first_of(any) != std::string::npos;
  };
  const bool inexact = data.solver && has("Y");
  analysis.stages = static_cast<int>(data.flows.size());
  analysis.symplectic = true;
  if (!inexact || data.solver->is_sharp) {
    analysis.symmetric =
        !inexact && is_palindrome(data.flows, data.lists.at("stages"), "ABYR", tolerance);
  }
  if (!has("Y"))
    analysis.notes.emplace_back("With no Y, the order is for systems without friction");
  if (!has("ABR")) analysis.notes.emplace_back("With only Y, the order is for systems with L = 0");
  if (has("YR") || analysis.stages > most_nystrom_flows) return;
  const int general = analysis.orders.front().value;
  analysis.order_with_quadratic_kinetic_energy =
      general == 0
          ? 0
          : read_order(*tree_conditions(nystrom_of_splitting(data), false), tolerance).value;
  const ProvedOrder* unmet = analysis.unmet();
  if (unmet != nullptr && analysis.order_with_quadratic_kinetic_energy >= unmet->claimed)
    analysis.notes.emplace_back("The claim is met where the kinetic energy is quadratic");
}

void describe_composition(Analysis& analysis, const Coefficients& data, const Prover& prover) {
  const Coefficients::List& weights = data.lists.at("weights");
  analysis.stages = static_cast<int>(weights.size());
  analysis.symplectic = prover.base.symplectic;
  if (prover.base.is_symmetric())
    analysis.symmetric =
        is_palindrome(std::string(weights.size(), '*'), weights, "", prover.tolerance);
  analysis.notes = prover.base.notes;
}

void judge_embedded(Analysis& analysis) {
  const ProvedOrder& main = analysis.orders.front();
  const auto embedded = std::ranges::find(analysis.orders, "embedded_order", &ProvedOrder::key);
  if (embedded == analysis.orders.end()) return;
  // Weights that do not sum to 1 are no method, whatever is claimed.
  if (embedded->value == 0 && main.value > 0 && !embedded->claimed) embedded->claimed = 1;
  if (!main.is_met() && embedded->value >= main.claimed) {
    analysis.notes.emplace_back(
        "The embedded weights have the claimed order, so they and b may have changed places");
  }
}

}  // namespace
}  // namespace detail::proof

Message ProvedOrder::shortfall() const {
  std::string what = key;
  std::ranges::replace(what, '_', ' ');
  return "the " + what + (is_bound ? " is at least " : " is ") + std::to_string(value) +
         (is_bound ? ", but " : ", not ") + std::to_string(claimed.value_or(value + 1)) +
         (is_bound ? " is not proved: " : ": ") + obstacle;
}

const ProvedOrder* Analysis::find(std::string_view key) const {
  const auto found = std::ranges::find(orders, key, &ProvedOrder::key);
  return found == orders.end() ? nullptr : &*found;
}

const ProvedOrder* Analysis::unmet() const {
  const auto found = std::ranges::find(orders, false, &ProvedOrder::is_met);
  return found == orders.end() ? nullptr : &*found;
}

Analysis analyse(const Scheme& scheme, const AnalysisOptions& options) {
  using namespace detail::proof;
  if (!scheme.coefficients)
    throw InputError(scheme.name +
                     " has no coefficients that decide its order; certify reads it from the step");
  const Coefficients& data = *scheme.coefficients;
  Prover prover{options.tolerance};
  if (data.base) prover.base = base_of(*data.base, options);
  Analysis analysis{scheme.name, Coefficients::kind_names.at(static_cast<std::size_t>(data.kind))};
  if (data.source) analysis.understood = data.source->understood;
  analysis.orders = prover.prove_all(
      data, claims_of(data, options.order ? options.order : scheme.order, options.embedded_order));
  if (data.is_tableau()) {
    describe_tableau(analysis, data, options.tolerance);
  } else if (data.base) {
    describe_composition(analysis, data, prover);
  } else {
    describe_splitting(analysis, data, options.tolerance);
  }
  if (options.find_suspects) find_suspects(analysis, data, prover);
  judge_embedded(analysis);
  return analysis;
}

}  // namespace clausius
