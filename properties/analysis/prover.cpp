#include "clausius/properties/analysis/prover.hpp"

#include "clausius/errors.hpp"
#include "clausius/properties/analysis/conditions/trees.hpp"
#include "clausius/properties/analysis/tableau/structure.hpp"

namespace clausius::detail::proof {
namespace {

// Up to here trees are quick, and they also give the leading error.
constexpr int highest_order_by_trees_alone = 12;

bool gives(const auto& arrays, const char* ending) {
  return std::ranges::any_of(arrays, [&](const auto& array) {
    return (array.first == ending || array.first.ends_with(std::string(".") + ending)) &&
           !array.second.empty();
  });
}

// The conditions treat the errors of an inexact factor as unrelated. That proves an order, but
// refutes one only where those errors are known to be there.
std::string doubt_about(const ProvedOrder& order, const Coefficients& data, const Base& base) {
  if (data.kind == Coefficients::Kind::composition)
    return order.value < base.order ? "" : base.doubt;
  if (!data.solver || data.flows.find('Y') == std::string::npos) return {};
  const bool decided = order.value < data.solver->order + (data.solver->is_sharp ? 1 : 0);
  return decided ? "" : "more would depend on the error of " + data.solver->name + " in Y";
}

}  // namespace

std::vector<ProvedOrder> claims_of(const Coefficients& data, std::optional<int> order,
                                   std::optional<int> embedded_order) {
  std::vector<ProvedOrder> claims{{"order", order}};
  if (gives(data.lists, "c") && data.kind != Coefficients::Kind::nystrom)
    claims.push_back({"order_with_time", order});
  if (!embedded_order) embedded_order = data.embedded_order;
  if (embedded_order && data.kind != Coefficients::Kind::runge_kutta)
    throw InputError("only a Runge-Kutta method has an embedded order");
  if (gives(data.lists, "b_embedded") || gives(data.lists, "b_error") || embedded_order)
    claims.push_back({"embedded_order", embedded_order});
  if (gives(data.matrices, "dense") || data.dense_order)
    claims.push_back({"dense_order", data.dense_order});
  return claims;
}

bool Prover::needs_time(const Coefficients& data, const std::string& key) const {
  return key != "order" && !has_plain_nodes(tableau_of(data), tolerance);
}

std::unique_ptr<Conditions> Prover::conditions(const Coefficients& data, const std::string& key,
                                               bool with_time) const {
  if (data.kind == Coefficients::Kind::splitting) return splitting_conditions(data);
  if (data.kind == Coefficients::Kind::composition)
    return composition_conditions(data.lists.at("weights"), base);
  ColouredTableau tableau =
      key == "embedded_order" ? embedded_tableau_of(data, error_sign) : tableau_of(data);
  const std::size_t stages = tableau.stages();
  if (key == "dense_order") return tree_conditions(tableau, with_time, dense_weights(data, stages));
  return tree_conditions(std::move(tableau), with_time);
}

ProvedOrder Prover::prove(const Coefficients& data, const ProvedOrder& claim, int enough) {
  ProvedOrder order;
  if (data.kind == Coefficients::Kind::runge_kutta && claim.key == "order" &&
      enough > highest_order_by_trees_alone) {
    order.value = order_by_quadrature(tableau_of(data).colours.front(), tolerance).value_or(0);
    order.obstacle = "the quadrature of b has no higher order";
  }
  if (order.value <= highest_order_by_trees_alone) {
    const std::unique_ptr<Conditions> all =
        conditions(data, claim.key, needs_time(data, claim.key));
    order = read_order(*all, tolerance, enough);
    work += all->work;
  }
  if (std::string doubt = doubt_about(order, data, base); !doubt.empty()) {
    order = {.value = data.base && base.order == 0 ? 0 : order.value,
             .is_bound = true,
             .obstacle = std::move(doubt),
             .floor = order.floor};
  }
  order.key = claim.key;
  order.claimed = claim.claimed;
  return order;
}

std::vector<ProvedOrder> Prover::prove_all(const Coefficients& data,
                                           std::vector<ProvedOrder> claims) {
  for (ProvedOrder& claim : claims) {
    if (claim.key == "order_with_time" && !needs_time(data, claim.key)) {
      ProvedOrder same = claims.front();
      same.key = claim.key;
      claim = same;
    } else {
      claim = prove(data, claim);
    }
    // Libraries keep either sign. It matters only where the embedded order may be the higher one.
    if (claim.key == "embedded_order" && gives(data.lists, "b_error") &&
        claim.value >= claims.front().value) {
      const ProvedOrder other = Prover{.tolerance = tolerance, .error_sign = 1}.prove(data, claim);
      if (other.value <= claim.value) continue;
      error_sign = 1;
      claim = other;
    }
  }
  return claims;
}

}  // namespace clausius::detail::proof
