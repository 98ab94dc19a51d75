// The schemes and systems that are known by name.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius {

struct Catalogue {
  std::vector<Scheme> schemes{};
  std::vector<System> systems{};

  /// These throw InputError, with the nearest name that there is.
  [[nodiscard]] const Scheme& scheme(std::string_view name) const;
  [[nodiscard]] const System& system(std::string_view name) const;
};

const Catalogue& built_in();

}  // namespace clausius
