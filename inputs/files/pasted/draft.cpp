#include "clausius/files/pasted/draft.hpp"

#include <algorithm>
#include <cmath>

#include "clausius/files/limits.hpp"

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

bool mostly_row_sums(const std::vector<Row>& a, const Row& nodes) {
  int balance = 0;
  for (std::size_t i = 0; i < std::min(a.size(), nodes.size()); ++i) {
    const double sum = sum_of(a[i]);
    if (nodes[i] && sum != 0) balance += std::abs(nodes[i]->estimate - sum) < 1e-3 ? 1 : -1;
  }
  return balance > 0;
}

double sum_of(const Row& row) {
  double sum = 0;
  for (const auto& entry : row) sum += entry ? entry->estimate : 0;
  return sum;
}

Doubt too_many_stages(std::size_t line) {
  return {line, "more than " + std::to_string(limits::tableau_stages) + " stages"};
}

}  // namespace clausius::detail::pasted
