// JSON for what has no public type. The library that writes it stays out of the headers.
#pragma once

#include "clausius/catalogue.hpp"
#include "clausius/cli/output/tables_view.hpp"

namespace clausius::detail {

std::string tables_json(const FileAnalysis& file, const std::vector<std::string>& warnings);
std::string catalogue_json(const Catalogue& catalogue);
/// {"format": 1, key: [one object for each row]}
std::string table_json(const Table& table, const char* key,
                       const std::vector<std::string>& warnings);

}  // namespace clausius::detail
