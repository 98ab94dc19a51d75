#include "clausius/properties/detail/property.hpp"

namespace clausius {
namespace {

std::vector<const detail::Property*> listed(bool of_scheme) {
#define CLAUSIUS_ADDRESS(name) &detail::name##_property,
  if (of_scheme) return {CLAUSIUS_SCHEME_PROPERTIES(CLAUSIUS_ADDRESS)};
  return {CLAUSIUS_SYSTEM_PROPERTIES(CLAUSIUS_ADDRESS)};
#undef CLAUSIUS_ADDRESS
}

std::vector<PropertyStatement> statements(bool of_scheme) {
  std::vector<PropertyStatement> all;
  for (const detail::Property* property : listed(of_scheme)) {
    all.push_back({property->name, property->statement, property->requirement});
  }
  return all;
}

}  // namespace

const detail::Property& detail::find_property(std::string_view name, bool of_scheme) {
  std::vector<std::string> known;
  for (const Property* property : listed(of_scheme)) {
    if (property->name == name) return *property;
    known.emplace_back(property->name);
  }
  throw InputError(unknown_name("property", name, known));
}

bool detail::may_apply_nowhere(const std::string& property, const Options& options) {
  return find_property(property, true).is_declared != nullptr &&
         std::ranges::count(options.require, property) == 0;
}

const std::vector<PropertyStatement>& scheme_properties() {
  static const std::vector<PropertyStatement> all = statements(true);
  return all;
}

const std::vector<PropertyStatement>& system_properties() {
  static const std::vector<PropertyStatement> all = statements(false);
  return all;
}

}  // namespace clausius
