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

bool may_apply_nowhere(const std::string& property, const Options& options) {
  return find_property(property, true).is_declared != nullptr &&
         std::ranges::count(options.require, property) == 0;
}

}  // namespace clausius::detail
