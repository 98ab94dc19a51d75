#include "clausius/stepping/brackets.hpp"

namespace clausius::detail {
namespace {

using Polynomial = DriftsAndKicks::Polynomial;
constexpr int longest_word = DriftsAndKicks::longest_word;

// What weights of 14 digits leave of a term that the exact ones cancel.
constexpr double negligible_coefficient = 1e-12;

int length_of(unsigned word) { return static_cast<int>(std::bit_width(word)) - 1; }

Polynomial concatenated(const Polynomial& left, const Polynomial& right) {
  Polynomial product{};
  for (unsigned word = 1; word < product.size(); ++word) {
    for (int tail = 0; tail <= length_of(word); ++tail) {
      product.at(word) +=
          left.at(word >> tail) * right.at((1U << tail) | (word & ((1U << tail) - 1)));
    }
  }
  return product;
}

Polynomial exponential_of(bool is_kick, const Quad& weight) {
  Polynomial series{0, 1};
  for (unsigned word = 1, length = 1; length <= longest_word; ++length) {
    const unsigned longer = 2 * word + (is_kick ? 1 : 0);
    series.at(longer) = series.at(word) * weight / length;
    word = longer;
  }
  return series;
}

Polynomial logarithm_of(Polynomial x) {
  x[1] = 0;
  Polynomial sum{};
  Polynomial power = x;
  for (int k = 1; k <= longest_word; ++k, power = concatenated(power, x)) {
    for (std::size_t word = 1; word < sum.size(); ++word)
      sum.at(word) += power.at(word) / (k % 2 == 1 ? k : -k);
  }
  return sum;
}

}  // namespace

std::optional<int> BracketSeries::order() const {
  for (int i = 0; i < bracket_count; ++i) {
    if (coefficients.at(i) != 0) return power_of_bracket(i);
  }
  return std::nullopt;
}

BracketSeries BracketSeries::through(int power) const {
  BracketSeries shorter = *this;
  for (int i = 0; i < bracket_count; ++i) {
    if (power_of_bracket(i) > power) shorter.coefficients.at(i) = 0;
  }
  return shorter;
}

void DriftsAndKicks::append(bool is_kick, const Quad& weight) {
  product_ = concatenated(product_, exponential_of(is_kick, weight));
}

void DriftsAndKicks::rotate(bool is_kick, const Quad& weight) {
  product_ = concatenated(exponential_of(is_kick, -weight), product_);
  append(is_kick, weight);
}

bool DriftsAndKicks::is_consistent() const {
  return abs(product_[2] - 1) + abs(product_[3] - 1) < negligible_coefficient;
}

BracketSeries DriftsAndKicks::modified_energy() const {
  const Polynomial logarithm = logarithm_of(product_);
  BracketSeries series;
  for (int i = 0; i < bracket_count; ++i) {
    // The last derivative that makes a bracket is the first letter of its word.
    unsigned prefix = 1;
    for (int number = i; number > 0; number = (number - 1) / 2)
      prefix = 2 * prefix + (number % 2 == 0 ? 1 : 0);
    const Quad weight =
        (logarithm.at(4 * prefix + 1) - logarithm.at(4 * prefix + 2)) / (power_of_bracket(i) + 1);
    if (abs(weight) > negligible_coefficient) series.coefficients.at(i) = weight;
  }
  return series;
}

}  // namespace clausius::detail
