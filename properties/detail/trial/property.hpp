// The list of properties. A new one is a file in scheme/ or system/, and a line here.
#pragma once

#include "clausius/properties/detail/trial/triviality.hpp"
#include "clausius/properties/finding.hpp"
#include "clausius/properties/options.hpp"

namespace clausius::detail {

struct Property {
  const char* name;
  const char* statement;  // with its formulas between dollar signs
  Finding (*check)(Trial&);
  const char* requirement = "";
  /// It holds trivially where the system lacks one of these.
  std::array<const Absence*, 2> trivial_given{};
  /// It has no meaning for a system that is without one of these.
  std::array<std::optional<Part>, 2> needs{};
  /// If set, it is required by default where this is true, and `all` asks for it where it applies.
  bool (*is_declared)(const Scheme&, const System&) = nullptr;
  const char* breach = "is not a GENERIC system";  // what a system does that breaks this law
  bool is_of_runs = false;                         // it has a meaning for a method with a memory
  /// Why noise, or the lack of it, leaves it without a meaning. Null where it has one.
  const char* (*why_not)(const System&) = nullptr;
};

const char* needs_noise(const System& system);
const char* needs_no_noise(const System& system);
/// The energy is kept: none goes to a bath that is outside the system.
const char* needs_isolation(const System& system);

// In the order in which certificates show them.
#define CLAUSIUS_SCHEME_PROPERTIES(EACH) \
  EACH(finite)                           \
  EACH(order)                            \
  EACH(weak_order)                       \
  EACH(equilibrium)                      \
  EACH(order_conditions)                 \
  EACH(poisson)                          \
  EACH(entropy)                          \
  EACH(casimir)                          \
  EACH(degeneracy)                       \
  EACH(modified_energy)                  \
  EACH(rank)                             \
  EACH(invariants)                       \
  EACH(constraints)                      \
  EACH(conformal)                        \
  EACH(symmetry)                         \
  EACH(reversibility)                    \
  EACH(energy)

#define CLAUSIUS_SYSTEM_PROPERTIES(EACH) \
  EACH(antisymmetry)                     \
  EACH(jacobi)                           \
  EACH(friction_symmetry)                \
  EACH(semidefinite)                     \
  EACH(entropy_degeneracy)               \
  EACH(energy_degeneracy)                \
  EACH(field)                            \
  EACH(damping)                          \
  EACH(conservation)                     \
  EACH(tangency)                         \
  EACH(periodic)                         \
  EACH(noise)                            \
  EACH(stationary)

#define CLAUSIUS_DECLARE(name) extern const Property name##_property;
CLAUSIUS_SCHEME_PROPERTIES(CLAUSIUS_DECLARE)
CLAUSIUS_SYSTEM_PROPERTIES(CLAUSIUS_DECLARE)
#undef CLAUSIUS_DECLARE

std::vector<const Property*> all_properties(bool of_scheme);
/// Throws InputError for an unknown name.
const Property& find_property(std::string_view name, bool of_scheme);

/// Empty if the system has all that the property needs.
std::string why_meaningless(const Property& property, const System& system);

}  // namespace clausius::detail
