// Which conditions decide each order of each kind of scheme.
#pragma once

#include "clausius/properties/analysis/conditions/words.hpp"

namespace clausius::detail::proof {

/// From the base's coefficients, or else from its expansions on one system.
Base base_of(const Scheme& base, const AnalysisOptions& options);

/// Each order that these coefficients have, with its claim, and as yet no value.
std::vector<ProvedOrder> claims_of(const Coefficients& data, std::optional<int> order,
                                   std::optional<int> embedded_order = {});

struct Prover {
  double tolerance = 0;
  Base base{};           // of a composition
  std::size_t work = 0;  // products so far
  int error_sign = -1;   // with which the error weights are added to b

  /// Does time add conditions of its own to that order?
  [[nodiscard]] bool needs_time(const Coefficients& data, const std::string& key) const;
  [[nodiscard]] std::unique_ptr<Conditions> conditions(const Coefficients& data,
                                                       const std::string& key,
                                                       bool with_time) const;
  /// `claim`, with its value. No conditions are read past the order `enough`.
  ProvedOrder prove(const Coefficients& data, const ProvedOrder& claim, int enough = highest_order);
  std::vector<ProvedOrder> prove_all(const Coefficients& data, std::vector<ProvedOrder> claims);
};

}  // namespace clausius::detail::proof
