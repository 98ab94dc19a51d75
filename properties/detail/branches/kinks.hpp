// The kinks of a system: the surfaces g = 0 at which abs, min and max change their branch. A g
// that depends on fixed parameters alone makes none.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius::detail {

/// Branch 2 k is where the g of kink k is negative, and branch 2 k + 1 where it is positive.
class Kinks {
 public:
  explicit Kinks(System system);

  [[nodiscard]] int count() const { return static_cast<int>(slots_.size()); }
  /// For each branch, |g| if x is on it and -|g| if not.
  [[nodiscard]] std::vector<double> depths(const Model<double>& model,
                                           const Vector<double>& x) const;
  [[nodiscard]] std::vector<double> depths(const std::vector<Quad>& values) const;
  /// The variables and parameters that decide whether a case is on the branch.
  [[nodiscard]] std::vector<int> coordinates_of(int branch) const {
    return read_by(slots_[branch / 2]);
  }
  /// Such as "q - 1 > 0".
  [[nodiscard]] std::string condition_of(int branch) const;
  /// Such as "q - 1 = 0".
  [[nodiscard]] std::string kink_of(int branch) const {
    return text_of(slots_[branch / 2]) + " = 0";
  }

 private:
  [[nodiscard]] std::vector<int> read_by(int slot) const {
    return leaves_of(switches_, slot, system_.dimension());
  }
  [[nodiscard]] std::string text_of(int slot, int depth = 0, int binding = 0) const;

  System system_;
  const Program& switches_;
  std::vector<int> slots_;
};

}  // namespace clausius::detail
