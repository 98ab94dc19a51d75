// What the Taylor series of a formula leaves out, bounded over a whole step.
//
// Each slot is its polynomial of K terms and a remainder, at most r (s / end)^K on [0, end]. A
// product leaves out the terms from K on, which are added up. A function g(a) is analytic on some
// disc |s| <= R end, and within M of its first value there. By Cauchy's estimate it leaves out at
// most M / (R^K - R^(K-1)). So the bound owes nothing to the size of the last terms: it sees a
// pole, a branch point or a pulse ahead, even where every term is zero.
#pragma once

#include "clausius/formula/discs.hpp"
#include "clausius/formula/expansion.hpp"

namespace clausius::detail {

class Enclosure {
 public:
  /// `epsilon` is the relative rounding of the state.
  template <class T>
  void read(const Expansion<T>& expansion, double epsilon) {
    program_ = &expansion.program();
    count_ = expansion.order();
    values_.resize(program_->code.size());
    terms_.resize(values_.size() * (count_ + 1));
    for (int slot = 0; slot < std::ssize(values_); ++slot) {
      const Node& node = program_->code[slot];
      const bool is_state = node.op == Op::input && node.index() < expansion.dimension();
      double* row = &terms_[slot * (count_ + 1)];
      values_[slot] = to_double(expansion.series_of(slot)[0]);
      for (int k = 0; node.varies && k < count_; ++k)
        row[k] = to_double(expansion.series_of(slot)[k]);
      row[count_] = is_state ? to_double(expansion.terms(node.index())[count_]) : 0;
    }
    rounding_ = radii_of(*program_, values_, {.epsilon = epsilon, .holds_gates = true});
  }

  /// Bounds every slot over [0, end], with each gate as it is at 0.
  void bound(double end);

  [[nodiscard]] double remainder(int slot) const { return remainders_[slot]; }
  /// What the rounding of the state and of the formula leaves in a slot.
  [[nodiscard]] double rounding(int slot) const {
    return std::isfinite(rounding_[slot]) ? rounding_[slot] : 0;
  }
  /// The argument of the first function or quotient that has no bound, or -1.
  [[nodiscard]] int singular_argument() const { return singular_argument_; }
  /// The most that a slot's polynomial reaches.
  [[nodiscard]] double largest(int slot) const { return std::abs(values_[slot]) + swings_[slot]; }
  [[nodiscard]] bool is_zero(int slot) const { return largest(slot) + remainder(slot) == 0; }
  /// Whether a slot moves by no more than its rounding.
  [[nodiscard]] bool is_stuck(int slot) const {
    return swings_[slot] + remainders_[slot] <= 4 * rounding(slot);
  }

  /// How far no gate can change. From within rounding of a kink, it is how far to go to be across.
  [[nodiscard]] double before_kink() const;

 private:
  [[nodiscard]] const double* sizes(int slot) const { return &sizes_[slot * count_]; }
  [[nodiscard]] double left_out_of_product(int a, int b) const;
  [[nodiscard]] double remainder_of_function(int slot) const;
  [[nodiscard]] double remainder_of(int slot) const;

  const Program* program_ = nullptr;
  int count_ = 0;  // K
  double end_ = 0;
  std::vector<double> values_;
  std::vector<double> rounding_;
  std::vector<double> terms_;   // K + 1 for each slot; only the state has the last
  std::vector<double> powers_;  // of `end`
  std::vector<double> sizes_;   // of K terms at `end`
  std::vector<double> swings_;  // their sum, without the first
  std::vector<double> remainders_;
  int singular_argument_ = -1;
};

}  // namespace clausius::detail
