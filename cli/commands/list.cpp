#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/json.hpp"
#include "clausius/properties/certificate.hpp"

namespace clausius::detail {

int list_command(const Call& call) {
  const Format format = call.format();
  if (format == Format::junit || format == Format::csv)
    throw InputError("list prints text, json, markdown or latex");
  if (format == Format::json) {
    call.streams.out << catalogue_json(call.catalogue);
    return 0;
  }
  Table schemes{{"scheme", "order", "declares"}};
  for (const Scheme& scheme : call.catalogue.schemes) {
    std::vector<std::string> declared;
    if (scheme.declared_energy) declared.emplace_back("modified energy");
    if (scheme.declared_friction) declared.emplace_back("friction");
    schemes.rows.push_back({scheme.name, fixed(scheme.order, 0), listed(declared)});
  }
  Table systems{{"system", "state", "parameters"}};
  for (const System& system : call.catalogue.systems) {
    auto& row = systems.rows.emplace_back(std::vector<Message>{system.name(), "", ""});
    for (int i = 0; i < std::ssize(system.coordinates()); ++i) {
      std::string& cell = row[i < system.dimension() ? 1 : 2];
      cell += (cell.empty() ? "" : " ") + system.coordinates()[i].name + "=" +
              to_string(system.coordinates()[i].value, 6);
    }
  }
  Table properties{{"property (certify)", "generic", "statement"}};
  for (const auto& [name, statement, requirement] : scheme_properties())
    properties.rows.push_back({name, requirement, statement});
  Table laws{{"property (audit)", "statement"}};
  for (const PropertyStatement& law : system_properties())
    laws.rows.push_back({law.name, law.statement});
  for (const Table& table : {schemes, systems, properties})
    call.streams.out << table.as(format) << '\n';
  call.streams.out << laws.as(format);
  return 0;
}

}  // namespace clausius::detail
