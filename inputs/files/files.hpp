// Systems and schemes from TOML files. A wrong file throws InputError, with file, line and cause.
#pragma once

#include <filesystem>

#include "clausius/catalogue.hpp"

namespace clausius {

/// Receives what is odd about a file but does not stop it from being read.
using Warn = std::function<void(const std::string&)>;
void warn_on_standard_error(const std::string& message);

System load_system(const std::filesystem::path& path, const Warn& warn = warn_on_standard_error);

/// A file that is not ours is searched for a Runge-Kutta table, and must have just one. A
/// composition's base may be any scheme of `catalogue`.
Scheme load_scheme(const std::filesystem::path& path, const Catalogue& catalogue = built_in(),
                   const Warn& warn = warn_on_standard_error);

/// A table of a source file, or something there that looks like one.
struct SourceTable {
  std::string name;
  std::size_t line = 0;
  std::optional<Scheme> scheme{};
  std::string reason{};  ///< why it was not read, as "file:line: cause"
};

/// All the tables of a source file, or those that it calls `table`. There is at least one.
std::vector<SourceTable> load_tables(const std::filesystem::path& path,
                                     const std::optional<std::string>& table = {},
                                     const Warn& warn = warn_on_standard_error);

/// By name, or failing that from a file.
System find_system(const std::string& name_or_path, const Catalogue& catalogue = built_in(),
                   const Warn& warn = warn_on_standard_error);
Scheme find_scheme(const std::string& name_or_path, const Catalogue& catalogue = built_in(),
                   const Warn& warn = warn_on_standard_error);

}  // namespace clausius
