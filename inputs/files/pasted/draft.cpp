#include "clausius/files/pasted/draft.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

constexpr double rounding = 1e-6;  // of single precision

std::vector<double> nodes_of(const Rows& a) {
  std::vector<double> nodes = collected(a, sum_of);
  nodes.push_back(1);
  return nodes;
}

int order_of(std::vector<double> terms, const std::vector<double>& nodes, double total) {
  if (terms.size() > nodes.size() || std::ranges::count(terms, 0.0) == std::ssize(terms)) return 0;
  int order = 0;
  for (; order < 2 * std::ssize(terms); ++order) {
    const double moment = std::accumulate(terms.begin(), terms.end(), 0.0);
    if (!(std::abs((order + 1) * moment - total) < rounding)) break;
    std::ranges::transform(terms, nodes, terms.begin(), std::multiplies());
  }
  return order;
}

}  // namespace

bool is_regular(const Rows& a) {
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

bool is_lower(const Rows& a, std::size_t from) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = i + from; j < a[i].size(); ++j) {
      if (entry_of(a[i], j) != 0) return false;
    }
  }
  return true;
}

Rows columns_of(const Rows& rows) {
  Rows columns;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    columns.resize(std::max(columns.size(), rows[i].size()));
    for (std::size_t j = 0; j < rows[i].size(); ++j) {
      if (!rows[i][j]) continue;
      columns[j].resize(i + 1);
      columns[j][i] = rows[i][j];
    }
  }
  return columns;
}

Agreement agreement_of(const Rows& a, const Row& nodes) {
  Agreement agreement;
  for (std::size_t i = 0; i < std::min(a.size(), nodes.size()); ++i) {
    const double sum = sum_of(a[i]);
    if (nodes[i] && (sum != 0 || nodes[i]->estimate != 0))
      ++(is_near(nodes[i]->estimate, sum) ? agreement.equal : agreement.unequal);
  }
  return agreement;
}

double entry_of(const Row& row, std::size_t j) {
  return j < row.size() && row[j] ? row[j]->estimate : 0;
}

Row from(const Row& row, std::size_t start) {
  return {row.begin() + static_cast<std::ptrdiff_t>(std::min(start, row.size())), row.end()};
}

bool holds_the_row_sums(const Row& nodes, const Rows& a) {
  for (std::size_t i = 0; i < std::min(nodes.size(), a.size()); ++i) {
    if (nodes[i] && std::abs(nodes[i]->estimate - sum_of(a[i])) > 1e-12) return false;
  }
  return true;
}

bool mostly_repeats(const Row& row, const Row& weights) {
  int balance = 0;
  for (std::size_t j = 0; j < weights.size(); ++j) {
    if (entry_of(weights, j) != 0)
      balance += is_near(entry_of(row, j), entry_of(weights, j)) ? 1 : -1;
  }
  return balance >= 0;
}

int quadrature_order(const Row& weights, const Rows& a, double total) {
  return order_of(collected(weights, estimate_of), nodes_of(a), total);
}

int order_but_for_a_slip(const Row& weights, const Rows& a, double total) {
  const std::vector<double> nodes = nodes_of(a);
  const std::vector<double> typed = collected(weights, estimate_of);
  int order = order_of(typed, nodes, total);
  const bool has_its_sum = order > 0;
  const double moment = std::inner_product(
      typed.begin(), typed.begin() + std::min(std::ssize(typed), std::ssize(nodes)), nodes.begin(),
      0.0);
  for (std::size_t j = 0; j < std::min(typed.size(), nodes.size()); ++j) {
    std::vector<double> right_weights = typed;
    std::vector<double> right_nodes = nodes;
    if (!has_its_sum) right_weights[j] += total - sum_of(weights);
    if (has_its_sum && typed[j] != 0) right_nodes[j] += (total / 2 - moment) / typed[j];
    order = std::max(order, order_of(right_weights, right_nodes, total) - 1);
  }
  return order;
}

bool is_dense_output(const Rows& rows, const Row& weights) {
  const auto [equal, unequal] = agreement_of(rows, weights);
  return unequal == 0 && rows.size() - weights.size() < 2 &&
         equal >= std::clamp<int>(static_cast<int>(count_nonzero(weights)), 1, 3) &&
         rows.size() > 1;
}

bool may_be_weights(const Row& row) { return std::abs(sum_of(row) - 1) < 0.4; }

bool sums_to(const Row& row, double total) { return std::abs(sum_of(row) - total) < rounding; }

std::size_t count_nonzero(const Row& row) {
  return std::ranges::count_if(row, [](const Cell& x) { return x && x->estimate != 0; });
}

bool is_near(double x, double y) { return std::abs(x - y) < 1e-3; }

double sum_of(const Row& row) {
  double sum = 0;
  for (const auto& entry : row) sum += entry ? entry->estimate : 0;
  return sum;
}

}  // namespace clausius::detail::pasted
