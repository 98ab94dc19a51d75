// A system at run time: its equations, its nominal values, and the ranges that cases come from.
// Copies are cheap, and may be used from many threads.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "clausius/model/derivation.hpp"
#include "clausius/model/piece.hpp"
#include "clausius/scalar/vector.hpp"

namespace clausius {

struct Interval {
  Quad low = 0;
  Quad high = 0;
  [[nodiscard]] bool is_point() const { return low == high; }
};

/// A state variable or a parameter.
struct Coordinate {
  std::string name;
  Quad value = 0;
  Interval range;
  bool positive = false;
};

struct SystemDescription {
  std::string name;
  std::string source;  ///< what selects it on the command line: its name or its file
  int dimension = 0;
  std::vector<Coordinate> coordinates;  ///< the state, then the parameters
  Interval steps;
  Quad t_end = 0;
  std::vector<Quad> listed_steps{};  ///< if any, the only step sizes within `steps` that are used
  int draws = 0;  ///< so many of the coordinates, at the end, are the draws of a step
};

namespace detail {

/// What the equations turn out to allow. Each is checked, never declared.
struct Structure {
  bool separable = false;           // canonical pairs, and E = K(p, .) + U(q, .)
  bool plain_masses = false;        // K is a sum of p^2 / 2m
  bool closed_form = false;         // linear damping into one bath at a fixed temperature
  bool constant_curvature = false;  // U_qq K_pp does not depend on the state
  bool plain_commutator = false;    // [Y, [Y, R]] = gamma^2 R
  bool ornstein_uhlenbeck = false;  // each momentum is damped, and has a noise of its own
};

class LinearInvariants;
struct BendingPlan;

Coordinate coordinate_of(const Variable& variable);

}  // namespace detail

class System {
 public:
  /// `laws` states the equations in the graph that it is given.
  System(SystemDescription description, const std::function<Laws(detail::Graph&)>& laws);

  template <class Definition>
    requires(!std::derived_from<Definition, System>)
  System(const Definition& /*definition*/) {
    if constexpr (detail::check_system<Definition>()) {
      SystemDescription description{
          std::string(Definition::name),
          std::string(Definition::name),
          Definition::state.size(),
          {},
          {as_decimal(Definition::steps.low), as_decimal(Definition::steps.high)},
          as_decimal(Definition::t_end)};
      auto& all = description.coordinates;
      for (const Variable& x : Definition::state) all.push_back(detail::coordinate_of(x));
      for (const Variable& a : Definition::parameters) all.push_back(detail::coordinate_of(a));
      *this = System(std::move(description), detail::trace<Definition>);
    }
  }

  [[nodiscard]] const SystemDescription& description() const;
  /// As it was defined, before with() and with_steps().
  [[nodiscard]] const SystemDescription& original() const;
  [[nodiscard]] const std::string& name() const { return description().name; }
  [[nodiscard]] int dimension() const { return description().dimension; }
  [[nodiscard]] const std::vector<Coordinate>& coordinates() const {
    return description().coordinates;
  }
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::optional<int> find(std::string_view name) const;
  /// The nominal state, on the manifold of any constraints, and then the nominal parameters.
  [[nodiscard]] std::vector<Quad> values() const;

  /// With one coordinate fixed. Throws InputError for an unknown name or a senseless value.
  [[nodiscard]] System with(std::string_view name, const Quad& value) const;
  /// With all of them fixed.
  [[nodiscard]] System with_values(const std::vector<Quad>& values) const;
  [[nodiscard]] System with_steps(const Interval& steps) const;
  [[nodiscard]] System with_listed_steps(std::vector<Quad> steps) const;
  /// With the coordinates draw.1, draw.2, ... A model holds them fixed, as the draws of each step.
  [[nodiscard]] System with_draws(int count) const;

  [[nodiscard]] const std::vector<Pair>& pairs() const;
  [[nodiscard]] const std::vector<int>& unpaired() const;
  [[nodiscard]] bool damped() const;
  [[nodiscard]] bool has_noise() const { return derivation().noise_count() > 0; }
  [[nodiscard]] bool has(Part part) const { return derivation().has(part); }
  /// The place of the variable that is time.
  [[nodiscard]] std::optional<int> time() const { return derivation().time(); }
  /// The names of the declared invariants.
  [[nodiscard]] const std::vector<std::string>& invariants() const;
  /// The names of the constraints.
  [[nodiscard]] const std::vector<std::string>& constraints() const;

  /// How much each state variable typically moves: what makes thresholds free of units.
  [[nodiscard]] const Vector<double>& scales() const;
  /// The k-th of a fixed sequence of unremarkable points. The state varies despite with(), because
  /// some questions, such as the order of a map, have no answer at a single state.
  [[nodiscard]] std::vector<Quad> sample(int k) const;

  /// Points at which terms show that rounding hides in the samples.
  [[nodiscard]] const std::vector<std::vector<Quad>>& far_samples() const;

  [[nodiscard]] const detail::Structure& structure() const;
  [[nodiscard]] const detail::Derivation& derivation() const;
  [[nodiscard]] const detail::LinearInvariants& linear_invariants() const;
  [[nodiscard]] const detail::BendingPlan& bending_plan() const;
  /// A part of the motion whole, or `split` into its summands.
  [[nodiscard]] const std::vector<detail::Piece>& pieces(detail::Quantity quantity,
                                                         bool split) const;
  [[nodiscard]] const detail::Program& program(detail::Quantity quantity,
                                               bool with_slopes = false) const;

 private:
  struct Equations;
  struct Setting;
  [[nodiscard]] System described_as(SystemDescription description) const;

  std::shared_ptr<Equations> equations_;
  std::shared_ptr<const SystemDescription> original_;
  std::shared_ptr<Setting> setting_;
};

}  // namespace clausius
