// Order conditions, one order at a time.
#pragma once

#include "clausius/properties/analysis/analysis.hpp"
#include "clausius/scalar/term.hpp"

namespace clausius::detail::proof {

using Terms = std::vector<Term>;

/// Trees or words, times stages, that may be kept: some 400 MB. Order 14 in 35 stages needs 5e6.
inline constexpr std::size_t most_kept_terms = 6'000'000;
/// No claim is higher.
inline constexpr int highest_order = 30;

/// A coefficient in the expansion of a step, less that of the exact flow.
struct Condition {
  Term defect;
  double due = 0;
  double symmetry = 1;  // the error's coefficient is the defect over this
};

class Conditions {
 public:
  Conditions() = default;
  Conditions(const Conditions&) = delete;
  Conditions& operator=(const Conditions&) = delete;
  virtual ~Conditions() = default;

  /// Those of order 1, then of order 2, and so on; nothing once they are too many to keep.
  virtual std::optional<std::vector<Condition>> next() = 0;
  /// Of one of those last returned.
  [[nodiscard]] virtual Message name(std::size_t index) const = 0;

  std::size_t work = 0;  // products so far
};

/// Reads conditions until one fails, or through the order `enough`.
ProvedOrder read_order(Conditions& conditions, double tolerance, int enough = highest_order);

inline Term whole(std::int64_t number) { return Term(Quad(number)); }

inline Term dot(const Terms& left, const Terms& right) {
  Term sum;
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (left[i].size != 0 && right[i].size != 0) sum = sum + left[i] * right[i];
  }
  return sum;
}

}  // namespace clausius::detail::proof
