#include "clausius/properties/analysis/conditions/conditions.hpp"

namespace clausius::detail::proof {

ProvedOrder read_order(Conditions& conditions, double tolerance, int enough) {
  ProvedOrder order;
  for (; order.value < enough; ++order.value) {
    const std::optional<std::vector<Condition>> all = conditions.next();
    if (!all) break;
    std::optional<std::size_t> failing;
    double floor = order.floor;
    double squares = 0;
    for (std::size_t i = 0; i < all->size(); ++i) {
      const Term& defect = (*all)[i].defect;
      squares += std::pow(magnitude(defect.value) / (*all)[i].symmetry, 2);
      if (defect.is_noise()) continue;
      const double relative = magnitude(defect.value) / defect.size;
      if (defect.vanishes(tolerance)) {
        floor = std::max(floor, relative);
      } else {
        if (!failing) failing = i;
        order.relative = std::max(order.relative, defect.finite() ? relative : 1);
      }
    }
    if (!failing) {
      order.floor = floor;
      continue;
    }
    const Condition& first = (*all)[*failing];
    order.defect = magnitude(first.defect.value);
    order.error_norm = std::sqrt(squares);
    order.obstacle = conditions.name(*failing) + " should be " + to_string(first.due, 6) +
                     ", and is off by " + formula(to_string(first.defect.value, 3));
    return order;
  }
  order.is_bound = true;
  order.obstacle = "the conditions of order " + std::to_string(order.value + 1) + " are too many";
  return order;
}

}  // namespace clausius::detail::proof
