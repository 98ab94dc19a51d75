// The files that a run was read from, kept for its report. A pipe cannot be read again.
#pragma once

#include "clausius/files/files.hpp"

namespace clausius::detail {

struct InputFile {
  std::string source;  ///< as in a scheme's or a system's `source`
  std::string bytes;
  /// Of a splitting, even one whose order they do not decide.
  std::optional<Coefficients> stages{};
  bool is_ours = true;  ///< a system file or a scheme file, and not its user's source
};
using InputFiles = std::vector<InputFile>;

/// As find_system, and as load_tables or find_scheme. Each file that they read is added to
/// `inputs`.
System find_system_keeping(InputFiles& inputs, const std::string& name_or_path,
                           const Catalogue& catalogue, const Warn& warn);
std::vector<SourceTable> find_tables_keeping(InputFiles& inputs, const std::string& name_or_path,
                                             const std::optional<std::string>& table,
                                             const Catalogue& catalogue, const Warn& warn);

/// Throws InputError unless they all have one name, and were read.
std::vector<Scheme> schemes_of_one_name(const std::vector<SourceTable>& tables);

/// Null for what is built in.
inline const InputFile* find_input(const InputFiles& inputs, const std::string& source) {
  const auto found = std::ranges::find(inputs, source, &InputFile::source);
  return found == inputs.end() ? nullptr : &*found;
}

}  // namespace clausius::detail
