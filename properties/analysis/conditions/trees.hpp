// The order conditions of a tableau: b . Phi(t) = 1 / gamma(t), for each rooted tree t.
//
// Phi(t) is the product, over the branches u of the root, of a Phi(u), with the matrix of u's
// colour. A leaf for time contributes the nodes c instead; in a Nystrom method that leaf is the
// velocity, and each other branch is integrated twice.
#pragma once

#include "clausius/properties/analysis/tableau/tableau.hpp"

namespace clausius::detail::proof {

/// With `dense` weights, the conditions are sum_k theta^k dense_k . Phi(t) = theta^|t| / gamma(t).
std::unique_ptr<Conditions> tree_conditions(ColouredTableau tableau, bool with_time,
                                            std::optional<Square> dense = {});

}  // namespace clausius::detail::proof
