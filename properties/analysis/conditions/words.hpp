// The order conditions of a product of flows. Each factor is exp(sum_X (w h)^|X| X), over some
// letters X that do not commute. The product must agree, word for word, with the exponential of the
// sum of the letters of grade 1. Letters of higher grade are the errors of an inexact factor.
#pragma once

#include "clausius/properties/analysis/conditions/conditions.hpp"
#include "clausius/stepping/coefficients.hpp"

namespace clausius::detail::proof {

std::unique_ptr<Conditions> splitting_conditions(const Coefficients& data);

/// What a composition needs to know of its base.
struct Base {
  int order = 0;
  int asymmetry = 0;    // the lowest even power of h in its error; past highest_order if symmetric
  std::string doubt{};  // why it may be better than this
  std::optional<bool> symplectic{};
  std::vector<std::string> notes{};

  [[nodiscard]] bool is_symmetric() const { return asymmetry > highest_order; }
};

std::unique_ptr<Conditions> composition_conditions(const Coefficients::List& weights,
                                                   const Base& base);

}  // namespace clausius::detail::proof
