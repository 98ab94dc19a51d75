// What a scheme is: a copyable type with a name, and a step that advances x in place.
//
//   static constexpr auto name = "mine";
//   void step(const auto& system, auto& x, const auto& h) const;
//
// A step with noise takes one more argument, whose calls give its standard normal draws:
//
//   void step(const auto& system, auto& x, const auto& h, auto& draws) const;
//
// It may also declare any of these. Each is checked, never trusted.
//
//   static constexpr int order = 2;
//   auto modified_energy(const auto& system, const auto& x, const auto& h) const;
//   auto modified_friction(const auto& system, const auto& x, const auto& h) const;
//   auto stepper(const auto& system, const auto& x, const auto& h) const;
//
// A stepper is called on x again and again, and may carry work from one step to the next. Whoever
// changes x in between needs a new one.
//
// It may state its stages, in lines of words with formulas between dollar signs. A report shows
// them as its author's statement. A derived type does not inherit them, since it may step
// otherwise.
//
//   std::vector<std::string> outline() const;
#pragma once

#include "clausius/model/model.hpp"

namespace clausius {
namespace detail {

template <class S, class T>
concept StepsPlainly = requires(S scheme, const Model<T> system, Vector<T> x, const T h) {
  { scheme.step(system, x, h) } -> std::same_as<void>;
};
template <class S, class T>
concept StepsOn =
    StepsPlainly<S, T> || requires(S scheme, const Model<T> system, Vector<T> x, const T h) {
      { scheme.step(system, x, h, system.draws()) } -> std::same_as<void>;
    };

template <class S, class System, class State, class T>
void take_step(S&& scheme, const System& system, State& x, const T& h) {
  if constexpr (requires { scheme.step(system, x, h); }) {
    scheme.step(system, x, h);
  } else {
    scheme.step(system, x, h, system.draws());
  }
}

template <class S>
concept HasStep = StepsOn<S, double> && StepsOn<S, Quad> && StepsOn<S, Jet>;

template <class S>
concept DeclaresEnergy = requires(S scheme, const Model<Jet> system, const Vector<Jet> x, Jet h) {
  { scheme.modified_energy(system, x, h) } -> std::convertible_to<Jet>;
};
template <class S>
concept DeclaresFriction = requires(S scheme, const Model<Jet> system, const Vector<Jet> x, Jet h) {
  { scheme.modified_friction(system, x, h) } -> std::convertible_to<Matrix<Jet>>;
};
template <class S>
concept HasOutline = std::same_as<decltype(&S::outline), std::vector<std::string> (S::*)() const>;
template <class S, class System>
concept HasStepper = requires(S scheme, const System system, typename System::State x,
                              typename System::Scalar h) { scheme.stepper(system, x, h); };

// A member of S with one of these names makes it ambiguous in the probe, whatever its signature.
struct OptionalNames {
  int modified_energy, modified_friction, stepper;
};
template <class S>
struct NameProbe : std::conditional_t<std::is_final_v<S>, std::true_type, S>, OptionalNames {};

}  // namespace detail

template <class S>
concept SchemeDefinition = std::copy_constructible<S> && detail::Named<S> && detail::HasStep<S>;

namespace detail {

/// Names the part of the contract that S misses.
template <class S>
constexpr bool check_scheme() {
  static_assert(std::copy_constructible<S>, "a scheme must be copyable");
  static_assert(Named<S>, "a scheme needs: static constexpr auto name = \"...\";");
  static_assert(HasStep<S>,
                "a scheme needs: void step(const auto& system, auto& x, const auto& h)");
  static_assert(
      DeclaresEnergy<S> || requires { &NameProbe<S>::modified_energy; },
      "modified_energy must take (const auto& system, const auto& x, const auto& h)");
  static_assert(
      DeclaresFriction<S> || requires { &NameProbe<S>::modified_friction; },
      "modified_friction must take (const auto& system, const auto& x, const auto& h)");
  static_assert(
      HasStepper<S, Model<Quad>> || requires { &NameProbe<S>::stepper; },
      "stepper must take (const auto& system, const auto& x, const auto& h)");
  return SchemeDefinition<S>;
}

}  // namespace detail
}  // namespace clausius
