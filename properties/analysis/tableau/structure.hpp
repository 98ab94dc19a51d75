// What a tableau has besides its order.
#pragma once

#include "clausius/properties/analysis/tableau/tableau.hpp"

namespace clausius::detail::proof {

/// Without the stages on which the result does not depend.
ColouredTableau without_idle_stages(const ColouredTableau& tableau);

bool is_explicit(const ColouredTableau& tableau);
/// Is c the sums of the rows? Then time is a variable like any other.
bool has_plain_nodes(const ColouredTableau& tableau, double tolerance);
/// Is it its own adjoint, up to the numbering of the stages?
bool is_symmetric(const ColouredTableau& tableau, double tolerance);
/// With the first colour for q, and the last for p.
bool is_symplectic(const ColouredTableau& tableau, double tolerance);
/// The largest k for which every stage, and the result, integrates polynomials of degree k - 1.
int stage_order(const ColouredTableau& tableau, double tolerance);
/// The order, where Butcher's simplifying assumptions prove all that the quadrature allows.
std::optional<int> order_by_quadrature(const Colour& method, double tolerance);

Stability stability_of(const Colour& method, double tolerance);

}  // namespace clausius::detail::proof
