// What one step adds to the state of a case, at any draws, as a series in t, where the step size
// is H t^2. The term t^j of a usual scheme is a polynomial of degree j in the draws.
#pragma once

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius::detail {

using Draw = std::vector<Quad>;  // all those of one step

class Increments {
 public:
  /// The series are known through t^through.
  Increments(const Trial& trial, const Case& at, int through, Quad step);

  const Vector<Jet>& at(const Draw& draws);
  [[nodiscard]] const Model<Jet>& model() const { return model_; }
  [[nodiscard]] const Quad& step() const { return step_; }
  [[nodiscard]] int draws() const { return model_.system().description().draws; }

  /// The highest power through which each term is such a polynomial, along a line that reaches to 7
  /// times `direction`.
  int polynomial_through(const Draw& direction);
  /// The pairs of draws whose effects do not just add up.
  std::vector<std::vector<int>> interacting_pairs();

 private:
  using Group = std::vector<int>;
  // The lowest power of a weighted sum of increments that is neither noise nor a floor.
  int leading_power(const std::vector<std::pair<double, Draw>>& sum);
  bool interact(const Group& first, const Group& second);
  void add_pairs(const Group& first, const Group& second, std::vector<Group>& pairs);

  const Trial& trial_;
  Model<Jet> model_;
  Quad step_;
  int through_;
  int spare_ = 0;  // a scheme that divides by h loses terms
  // By the draws in double, since quads compare slowly.
  std::map<std::vector<double>, Vector<Jet>> known_;
};

/// The H of a case. A program is fitted on steps up to it, so no draws may take those to a kink.
/// Nothing if the case starts on one.
std::optional<Quad> step_within_branch(const Trial& trial, const Case& at);

/// A number from 0.9 to 1 in size for each draw, with all the digits of a double and no pattern.
Draw generic_draws(int count);

}  // namespace clausius::detail
