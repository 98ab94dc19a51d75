#include "clausius/properties/detail/trial/requirement.hpp"

namespace clausius::detail {
namespace {

const std::vector<std::string>& asked_of(const Options& options) {
  return options.only.empty() ? options.require : options.only;
}

bool is_in_group(const Property& property, std::string_view group) {
  const std::string_view name = property.name;
  if (group == "thermodynamic") return name == "energy" || name == "entropy" || name == "casimir";
  return group == "all" || (group == "generic" && *property.requirement != 0);
}

}  // namespace

void require_known(const std::vector<std::string>& asked, bool of_scheme) {
  std::vector<std::string> known{"generic", "all"};
  if (of_scheme) known.emplace_back("thermodynamic");
  for (const Property* property : all_properties(of_scheme)) known.emplace_back(property->name);
  for (const std::string& name : asked) look_up(known, std::identity(), "property", name);
}

std::vector<std::string> spell_out_required(const Scheme& scheme, const Options& options,
                                            const std::vector<System>& systems) {
  const std::vector<std::string>& asked = asked_of(options);
  require_known(asked, true);
  const bool by_default = options.only.empty() && asked == Options{}.require;
  const std::vector<const Property*> all = all_properties(true);
  const auto has_meaning = [&](const Property* property) {
    return systems.empty() || std::ranges::any_of(systems, [&](const System& system) {
             return why_meaningless(*property, system).empty();
           });
  };
  std::vector<std::string> required;
  for (const Property* property : all) {
    const auto asks_for_it = [&](const std::string& word) {
      if (word == property->name) return !by_default || has_meaning(property);
      if (!is_in_group(*property, word)) return false;
      if (scheme.outside && property == &rank_property) return false;  // which cannot be seen
      const auto carries_group = [&](const Property* other) {
        return is_in_group(*other, word) && has_meaning(other);
      };
      return has_meaning(property) || (!by_default && std::ranges::none_of(all, carries_group));
    };
    const auto declares_it = [&](const System& system) {
      return by_default && property->is_declared != nullptr &&
             property->is_declared(scheme, system);
    };
    if (std::ranges::any_of(asked, asks_for_it) || std::ranges::any_of(systems, declares_it)) {
      required.emplace_back(property->name);
    }
  }
  return required;
}

bool may_apply_nowhere(const std::string& property, const Options& options) {
  return find_property(property, true).is_declared != nullptr &&
         std::ranges::count(asked_of(options), property) == 0;
}

}  // namespace clausius::detail
