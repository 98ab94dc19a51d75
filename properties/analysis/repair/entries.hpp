// The places of a scheme's coefficients, and the ways in which a whole array gets misplaced.
#pragma once

#include "clausius/stepping/coefficients.hpp"

namespace clausius::detail::proof {

struct Entry {
  std::string key;
  std::optional<std::size_t> row;  // in a matrix
  std::size_t column = 0;
  Quad value = 0;

  void set(Coefficients& data, const Quad& to) const;
  /// As its file has it, or as it might be written.
  [[nodiscard]] Spelling spelling(const Coefficients& data) const;
};

/// With the zeros that a row omits, as far as they keep the matrix triangular if it is.
std::vector<Entry> entries_of(const Coefficients& data);

struct Rearrangement {
  std::string key;
  std::string slip;
  std::string repair;
  Coefficients data;
};

std::vector<Rearrangement> rearrangements_of(const Coefficients& data);

}  // namespace clausius::detail::proof
