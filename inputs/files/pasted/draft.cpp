#include "clausius/files/pasted/draft.hpp"

#include <algorithm>
#include <cmath>

namespace clausius::detail::pasted {

bool is_regular(const std::vector<Row>& a) {
  bool square = true;
  bool below_diagonal = a[0].size() <= 1;
  bool to_diagonal = below_diagonal;
  for (std::size_t i = 1; i < a.size(); ++i) {
    square = square && a[i].size() + 1 >= a.size() && a[i].size() == a[1].size() &&
             (a[0].empty() || a[0].size() == a[1].size());
    below_diagonal = below_diagonal && a[i].size() == i;
    to_diagonal = to_diagonal && a[i].size() == i + 1;
  }
  return square || below_diagonal || to_diagonal;
}

Agreement agreement_of(const std::vector<Row>& a, const Row& nodes) {
  Agreement agreement;
  for (std::size_t i = 0; i < std::min(a.size(), nodes.size()); ++i) {
    const double sum = sum_of(a[i]);
    if (nodes[i] && sum != 0)
      ++(is_near(nodes[i]->estimate, sum) ? agreement.equal : agreement.unequal);
  }
  return agreement;
}

double entry_of(const Row& row, std::size_t j) {
  return j < row.size() && row[j] ? row[j]->estimate : 0;
}

bool mostly_repeats(const Row& row, const Row& weights) {
  int balance = 0;
  for (std::size_t j = 0; j < weights.size(); ++j) {
    if (entry_of(weights, j) != 0)
      balance += is_near(entry_of(row, j), entry_of(weights, j)) ? 1 : -1;
  }
  return balance >= 0;
}

double moment_of(const Row& weights, const std::vector<Row>& a, int power) {
  double sum = 0;
  for (std::size_t i = 0; i < std::min(weights.size(), a.size()); ++i)
    sum += entry_of(weights, i) * std::pow(sum_of(a[i]), power);
  return sum;
}

int quadrature_order(const Row& weights, const std::vector<Row>& a) {
  int order = 0;
  while (order < 2 * std::ssize(a) &&
         std::abs((order + 1) * moment_of(weights, a, order) - 1) < 1e-7)
    ++order;
  return order;
}

bool is_near(double x, double y) { return std::abs(x - y) < 1e-3; }

double sum_of(const Row& row) {
  double sum = 0;
  for (const auto& entry : row) sum += entry ? entry->estimate : 0;
  return sum;
}

}  // namespace clausius::detail::pasted
