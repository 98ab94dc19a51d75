// Every kind of tableau in one form: a matrix and weights for each colour of a tree's vertices.
#pragma once

#include "clausius/properties/analysis/conditions/conditions.hpp"
#include "clausius/stepping/coefficients.hpp"

namespace clausius::detail::proof {

using Square = std::vector<Terms>;

struct Colour {
  std::string name;  // empty if there is only one
  Square a;
  Terms b;
  Terms c;  // as given, or else the sums of the rows
};

struct ColouredTableau {
  std::vector<Colour> colours;
  /// Only for q'' = f(q). Then `a` and these integrate twice, and `b` is for the velocity.
  Terms b_position{};
  const char* weights_name = "b";

  [[nodiscard]] std::size_t stages() const { return colours.front().b.size(); }
  [[nodiscard]] bool is_nystrom() const { return !b_position.empty(); }
};

/// Throws InputError if the shapes do not agree.
ColouredTableau tableau_of(const Coefficients& data);
/// With "b_embedded" for its weights, or b and `error_sign` times "b_error".
ColouredTableau embedded_tableau_of(const Coefficients& data, int error_sign);
/// A splitting into drifts and kicks is a Nystrom method where the velocity is linear in p.
ColouredTableau nystrom_of_splitting(const Coefficients& data);

/// The list of that key, which must have one entry for each stage.
Terms list_of(const Coefficients& data, const std::string& key, std::size_t stages);
/// For each power of theta, the weights that multiply it.
Square dense_weights(const Coefficients& data, std::size_t stages);

Terms times(const Square& a, const Terms& x);
Terms row_sums(const Square& a);

}  // namespace clausius::detail::proof
