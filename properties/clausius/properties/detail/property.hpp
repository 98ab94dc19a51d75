// The list of properties. A new one is a file in scheme/ or system/, and a line here.
#pragma once

#include "clausius/properties/certificate.hpp"

namespace clausius::detail {

class Trial;

struct Property {
  const char* name;
  const char* statement;
  Finding (*check)(Trial&);
  const char* requirement = "";
};

// In the order in which certificates show them.
#define CLAUSIUS_SCHEME_PROPERTIES(EACH) \
  EACH(finite)                           \
  EACH(order)                            \
  EACH(poisson)                          \
  EACH(entropy)                          \
  EACH(casimir)                          \
  EACH(degeneracy)                       \
  EACH(modified_energy)                  \
  EACH(rank)                             \
  EACH(conformal)                        \
  EACH(symmetry)                         \
  EACH(energy)

#define CLAUSIUS_SYSTEM_PROPERTIES(EACH) \
  EACH(antisymmetry)                     \
  EACH(jacobi)                           \
  EACH(friction_symmetry)                \
  EACH(semidefinite)                     \
  EACH(entropy_degeneracy)               \
  EACH(energy_degeneracy)                \
  EACH(damping)

#define CLAUSIUS_DECLARE(name) extern const Property name##_property;
CLAUSIUS_SCHEME_PROPERTIES(CLAUSIUS_DECLARE)
CLAUSIUS_SYSTEM_PROPERTIES(CLAUSIUS_DECLARE)
#undef CLAUSIUS_DECLARE

/// Throws InputError for an unknown name.
const Property& find_property(std::string_view name, bool of_scheme);

}  // namespace clausius::detail
