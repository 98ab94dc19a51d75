// Schemes from tableaus: those of a scheme file, and one pasted from anywhere else.
#pragma once

#include "clausius/files/coefficient_reader.hpp"
#include "clausius/files/files.hpp"

namespace clausius::detail {

struct ReadTableau {
  Scheme scheme;  // as yet with no name, claim or source
  std::size_t stages = 0;
};

ReadTableau read_tableau(Coefficients::Kind kind, const Item& file, CoefficientReader& numbers,
                         const Warn& warn);

/// Is this plainly meant as a file of ours, right or not?
bool is_meant_as_toml(const std::filesystem::path& path, const std::string& bytes);
/// Each scheme has its name and its source.
std::vector<SourceTable> read_pasted(const std::filesystem::path& path, const std::string& bytes,
                                     const std::optional<std::string>& wanted, const Warn& warn);

Scheme with_source(Scheme scheme, const std::filesystem::path& path, Coefficients::Source source);

}  // namespace clausius::detail
