// What a scheme's coefficients alone decide, for all systems at once.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "clausius/properties/message.hpp"

namespace clausius {

class Scheme;
class System;

/// The order of one of a method's results, from its order conditions.
struct ProvedOrder {
  std::string key{};  ///< "order", "order_with_time", "embedded_order" or "dense_order"
  std::optional<int> claimed{};
  int value = 0;
  bool is_bound = false;  ///< `value` is proved, and no more was decided
  Message obstacle{};     ///< the first condition that fails, or why no more was decided
  double defect = 0;      ///< of that condition
  double relative = 0;    ///< the same, over the largest term that cancelled in it
  double floor = 0;       ///< likewise, for the largest defect that was tolerated
  std::optional<double> error_norm{};  ///< Euclidean, of the coefficients of the leading error

  [[nodiscard]] bool is_met() const { return value >= claimed.value_or(0); }
  /// "the embedded order is 1, not 2: " and the obstacle.
  [[nodiscard]] Message shortfall() const;
};

/// A change that was checked to restore the order.
struct Suspect {
  std::string entry;  ///< such as "a[6][3]"; only a key, if a whole array is rearranged
  std::string typed;
  std::string repair;
  std::size_t line = 0;   ///< 0 if there is no file
  std::string slip{};     ///< such as "a sign"; empty if it is not plain
  std::string message{};  ///< all of it, in words
};

/// Of R(z) = P(z) / Q(z), which multiplies x in a step of x' = z x / h.
struct Stability {
  std::string part;                 ///< of an additive pair; else empty
  std::vector<double> numerator{};  ///< from z^0 up
  std::vector<double> denominator{};
  double real_interval = 0;  ///< |R| <= 1 from 0 to minus this, which may be infinite
  double imaginary_interval = 0;
  double at_infinity = 0;  ///< |R| there
  bool a_stable = false;
  bool l_stable = false;
};

struct Analysis {
  std::string scheme;
  std::string kind;
  int stages = 0;
  std::vector<ProvedOrder> orders{};  ///< "order" is the first
  std::optional<int> order_with_quadratic_kinetic_energy{};
  std::optional<int> stage_order{};
  std::optional<bool> is_explicit{};
  std::optional<bool> symmetric{};
  std::optional<bool> symplectic{};  ///< with friction off
  std::vector<Stability> stability{};
  std::vector<Suspect> suspects{};  ///< the likeliest first
  std::vector<std::string> notes{};
  std::string understood{};  ///< what was made of a pasted table

  /// Null if the method has no such order.
  [[nodiscard]] const ProvedOrder* find(std::string_view key) const;
  /// The first claim that is not met, or null.
  [[nodiscard]] const ProvedOrder* unmet() const;
  [[nodiscard]] bool passed() const { return unmet() == nullptr; }
};

struct AnalysisOptions {
  std::optional<int> order{};  ///< the claimed order, in place of the scheme's own
  double tolerance = 1e-12;
  bool find_suspects = true;
  /// Where a composition's base is measured, if it has no coefficients. By default, the pendulum.
  const System* system = nullptr;
  std::optional<int> embedded_order{};  ///< claimed, in place of the scheme's own
};

/// Throws InputError if the scheme has no coefficients, or if their shapes do not agree.
Analysis analyse(const Scheme& scheme, const AnalysisOptions& options = {});

}  // namespace clausius
