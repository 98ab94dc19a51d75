// A table while it is being put together, and the two ways to find one.
#pragma once

#include <memory>

#include "clausius/files/pasted/arrays.hpp"

namespace clausius::detail::pasted {

using Cell = std::shared_ptr<const Value>;  // null where nothing was typed
using Row = std::vector<Cell>;
using Rows = std::vector<Row>;

inline Cell cell_of(Value value) { return std::make_shared<const Value>(std::move(value)); }

struct Draft {
  Rows a;
  Row b, c, b_embedded, b_error;  // a node that is not given is the sum of its row
  std::string origin;             // the first index, and what was taken for what
  std::vector<Doubt> warnings;
};

/// A table, or something that looks like one and cannot be read.
struct Found {
  std::vector<std::string> names;  // of what holds it, from the outside in
  std::size_t line;
  std::optional<Draft> draft{};
  Doubt doubt{};
};

// These throw Doubt if the file is past a limit.
std::vector<Found> tables_in_code(const Source& source);
/// With `marked_only`, bare rows of numbers do not count.
std::vector<Found> butcher_arrays(const Source& source, bool marked_only);

/// Do the rows fill a square or a triangle? If not, an entry may have been left out anywhere.
bool is_regular(const Rows& a);
/// Is all zero from that many places right of the diagonal on?
bool is_lower(const Rows& a, std::size_t from);
Rows columns_of(const Rows& rows);

/// Nodes beside the row sums, where either is not zero.
struct Agreement {
  int equal = 0;
  int unequal = 0;
  /// A typo spoils one.
  [[nodiscard]] bool is_mostly() const { return equal > unequal; }
};
Agreement agreement_of(const Rows& a, const Row& nodes);

/// How many powers of the row sums the weights integrate, from 0 on. With `total` 0 they are error
/// weights, which give 0. One more entry is at the node 1.
int quadrature_order(const Row& weights, const Rows& a, double total = 1);
/// Likewise, or one less than with one weight or one row sum put right, if that is more.
int order_but_for_a_slip(const Row& weights, const Rows& a, double total = 1);
/// Are the rows polynomials that come to these weights at the end of the step?
bool is_dense_output(const Rows& rows, const Row& weights);
/// Is their sum as near to 1 as most slips leave it?
bool may_be_weights(const Row& row);

inline double estimate_of(const Cell& x) { return x ? x->estimate : 0; }
double entry_of(const Row& row, std::size_t j);
double sum_of(const Row& row);
bool sums_to(const Row& row, double total);
std::size_t count_nonzero(const Row& row);
/// The entries from that place on.
Row from(const Row& row, std::size_t start);
/// Each that is given, to the last digits.
bool holds_the_row_sums(const Row& nodes, const Rows& a);
bool mostly_repeats(const Row& row, const Row& weights);
/// To within what rounded digits explain.
bool is_near(double x, double y);

}  // namespace clausius::detail::pasted
