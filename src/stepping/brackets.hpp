// The modified energy of any sequence of drifts and kicks, by Baker, Campbell and Hausdorff.
//
// Take A and B for the rates of change under drift and kick. The map is a product of exp(t A) and
// exp(t B), and its logarithm is h times the rate under E~. It is computed as a polynomial in the
// two letters, and turned into nested brackets by the theorem of Dynkin, Specht and Wever.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius::detail {

struct BracketSeries {
  /// Of each bracket in E~, for h = 1.
  std::array<Quad, bracket_count> coefficients{};

  /// The lowest power of h in E~ - E, if there is one up to h^4.
  [[nodiscard]] std::optional<int> order() const;
  /// Without the terms beyond h^power.
  [[nodiscard]] BracketSeries through(int power) const;

  /// As a and b where that is all. A bracket of k + 1 letters holds L k times.
  template <class T>
  [[nodiscard]] Weights<T> at(const T& h, int poisson_sign = 1) const {
    Weights<T> weights(bracket_count, T(0));
    bool only_a_and_b = true;
    T power(1);
    for (int i = 0; i < bracket_count; ++i) {
      if (std::has_single_bit(i + 1U)) power *= poisson_sign < 0 ? T(-h) : h;
      if (coefficients.at(i) == 0) continue;
      weights[i] = coefficient<T>(coefficients.at(i)) * power;
      only_a_and_b = only_a_and_b && power_of_bracket(i) == 2;
    }
    return only_a_and_b ? Weights<T>{weights[1], -weights[2]} : weights;
  }
};

/// A product of drifts and kicks, as a polynomial in A and B of degree up to 5.
class DriftsAndKicks {
 public:
  void append(bool is_kick, const Quad& weight);
  /// Takes the first stage, which this is, to the end.
  void rotate(bool is_kick, const Quad& weight);
  [[nodiscard]] bool is_consistent() const;
  [[nodiscard]] BracketSeries modified_energy() const;

  static constexpr int longest_word = 5;
  /// The word with the letters of the binary digits of k, after the first, is number k.
  using Polynomial = std::array<Quad, 2U << longest_word>;

 private:
  Polynomial product_{0, 1};
};

}  // namespace clausius::detail
