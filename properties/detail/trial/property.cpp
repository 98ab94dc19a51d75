#include "clausius/properties/detail/trial/property.hpp"

namespace clausius::detail {

std::vector<const Property*> all_properties(bool of_scheme) {
#define CLAUSIUS_ADDRESS(name) &name##_property,
  if (of_scheme) return {CLAUSIUS_SCHEME_PROPERTIES(CLAUSIUS_ADDRESS)};
  return {CLAUSIUS_SYSTEM_PROPERTIES(CLAUSIUS_ADDRESS)};
#undef CLAUSIUS_ADDRESS
}

const Property& find_property(std::string_view name, bool of_scheme) {
  return *look_up(all_properties(of_scheme), &Property::name, "property", name);
}

std::string why_meaningless(const Property& property, const System& system) {
  constexpr std::array names{"energy", "entropy", "Poisson matrix", "friction matrix"};
  for (const std::optional<Part>& part : property.needs) {
    if (part && !system.has(*part))
      return std::string("the system has no ") + names.at(static_cast<int>(*part));
  }
  return {};
}

}  // namespace clausius::detail
