// What a certificate or an audit is asked for.
#pragma once

#include "clausius/stepping/scheme.hpp"

namespace clausius {

struct Options {
  int cases = 1000;
  std::uint64_t seed = 1;
  double tolerance = 1e-12;
  std::optional<int> order{};  ///< the claimed order, in place of the scheme's own
  /// What must hold. "generic" stands for the paper's four requirements, "thermodynamic" for
  /// energy, entropy and casimir, and "all" for every property.
  std::vector<std::string> require{"generic", "order", "finite"};
  int jobs = 0;  ///< 0: all cores. The results do not depend on it
  bool pictures = false;
  std::string command = "clausius";  ///< the first word of a replay command
  std::function<void(int done, int total)> progress{};
  /// If any: only these are checked, and they are what is required.
  std::vector<std::string> only{};

  /// How many of a program's cases are expanded, whatever a cheaper look at them shows.
  [[nodiscard]] int unscreened() const { return std::max(50, cases / 20); }
};

}  // namespace clausius
