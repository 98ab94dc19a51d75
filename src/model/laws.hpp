// What makes a system, x' = L grad E + M grad S or a plain field, and how a C++ type states it.
#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <string_view>

#include "clausius/formula/functions.hpp"

namespace clausius {

struct Range {
  double low = 0;
  double high = 0;
};

/// A state variable or a parameter. Its numbers are read as the decimals that they print as.
struct Variable {
  std::string_view name;
  double value = 0;
  Range range{value, value};
  bool positive = false;  ///< other values are refused, as for a mass
};
inline constexpr bool positive = true;

template <std::size_t N>
using Formulas = std::array<Expr, N>;

/// Two formulas: a position and its momentum, or a state variable and its entry in a vector.
struct Couple {
  Expr first;
  Expr second;
};
using FormulaMatrix = std::vector<std::vector<Expr>>;

/// What the motion conserves, with friction on or off.
struct Invariant {
  std::string_view name;
  Expr formula;
};

/// A formula that is zero. With canonical pairs it is one in the positions, and forces hold the
/// motion to it. Any other motion must keep it by itself.
using Constraint = Invariant;

/// An entry of L, by the two variables. Its mirror image is implied.
struct Bracket {
  Expr row;
  Expr column;
  Expr formula;
};

namespace detail {
struct OptionalFormula : Expr {
  OptionalFormula() = default;
  constexpr OptionalFormula(Expr formula) : Expr(formula), given(true) {}
  bool given = false;
};
}  // namespace detail

/// The sense in which a field and its noise are meant.
enum class Calculus : std::uint8_t { ito, stratonovich };

/// L is given by `pairs` and `entries`, or by `poisson`; M by `factors`, as the sum of y y^T, or by
/// `friction`. A Hamiltonian system leaves out the entropy and M. Any other ODE gives its `field`
/// in place of L and M, and may leave out the energy too.
struct Laws {
  detail::OptionalFormula energy{};
  detail::OptionalFormula entropy{};
  std::vector<Couple> pairs{};
  FormulaMatrix poisson{};
  std::vector<std::vector<Couple>> factors{};
  FormulaMatrix friction{};
  std::optional<Expr> damping{};  ///< gamma, where the irreversible part is p' = -gamma p
  std::vector<Invariant> invariants{};
  std::vector<Bracket> entries{};
  std::vector<Couple> field{};       ///< each variable with its rate
  std::optional<Expr> time{};        ///< the variable of a field that is time; its rate is 1
  bool gradient_flow = false;        ///< there is no L to ask about, rather than one that is zero
  std::vector<Expr> energy_terms{};  ///< whose sum is the energy, for a splitting of it
  std::vector<Constraint> constraints{};
  std::vector<Couple> periodic{};  ///< variables, each with its period
  // Noise is stated in one of three ways.
  std::optional<Expr> temperature{};         ///< T, for pairs with `damping` and no entropy
  std::optional<Expr> boltzmann{};           ///< k, with `factors`
  std::vector<std::vector<Couple>> noise{};  ///< with a field: each g in dx = f dt + sum g dW
  Calculus calculus = Calculus::ito;
};

/// What a system may be without.
enum class Part : std::uint8_t { energy, entropy, poisson, friction };

namespace detail {

template <class T>
concept Named = requires(const T& named) { std::string_view(named.name); };
template <class S>
concept HasVariables = requires {
  { S::state[0] } -> std::convertible_to<Variable>;
  { S::parameters[0] } -> std::convertible_to<Variable>;
};
template <class S>
concept HasTimes = requires {
  { S::steps } -> std::convertible_to<Range>;
  { S::t_end } -> std::convertible_to<double>;
};
template <class S>
concept HasLaws = requires {
  { S::laws(Formulas<S::state.size()>{}, Formulas<S::parameters.size()>{}) } -> std::same_as<Laws>;
};

}  // namespace detail

template <class S>
concept SystemDefinition =
    detail::Named<S> && detail::HasVariables<S> && detail::HasTimes<S> && detail::HasLaws<S>;

namespace detail {

/// Names the part of the contract that S misses.
template <class S>
constexpr bool check_system() {
  static_assert(Named<S>, "a system needs: static constexpr auto name = \"...\";");
  static_assert(HasVariables<S>, "a system needs: static constexpr std::array state, parameters");
  static_assert(HasTimes<S>, "a system needs: static constexpr Range steps, and double t_end");
  static_assert(!HasVariables<S> || HasLaws<S>,
                "a system needs: static constexpr Laws laws(Formulas<N> x, Formulas<K> a)");
  return SystemDefinition<S>;
}

template <SystemDefinition S>
constexpr Laws trace(Graph& graph) {
  Formulas<S::state.size()> state;
  Formulas<S::parameters.size()> parameters;
  for (int i = 0; i < std::ssize(state); ++i) state[i] = {graph, graph.input(i)};
  for (int i = 0; i < std::ssize(parameters); ++i) parameters[i] = {graph, graph.parameter(i)};
  return S::laws(state, parameters);
}

}  // namespace detail
}  // namespace clausius
