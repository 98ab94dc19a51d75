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
  const char* why = property.why_not != nullptr ? property.why_not(system) : nullptr;
  return why != nullptr ? why : "";
}

const char* needs_noise(const System& system) {
  return system.has_noise() ? nullptr : "the system has no noise";
}

const char* needs_no_noise(const System& system) {
  return system.has_noise() ? "it is about a system without noise" : nullptr;
}

const char* needs_isolation(const System& system) {
  return system.derivation().has_temperature() ? "the system exchanges energy with its bath"
                                               : nullptr;
}

}  // namespace clausius::detail
