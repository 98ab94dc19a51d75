// A table while it is being put together, and the two ways to find one.
#pragma once

#include "clausius/files/pasted/arrays.hpp"

namespace clausius::detail::pasted {

using Row = std::vector<std::optional<Value>>;  // nothing where nothing was typed

struct Draft {
  std::vector<Row> a;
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
std::vector<Found> tables_by_names(const Source& source);
/// With `marked_only`, bare rows of numbers do not count.
std::vector<Found> butcher_arrays(const Source& source, bool marked_only);

/// Do the rows fill a square or a triangle? If not, an entry may have been left out anywhere.
bool is_regular(const std::vector<Row>& a);

/// Nodes beside the row sums, in the rows that are not zero.
struct Agreement {
  int equal = 0;
  int unequal = 0;
  /// A typo spoils one.
  [[nodiscard]] bool is_mostly() const { return equal > unequal; }
};
Agreement agreement_of(const std::vector<Row>& a, const Row& nodes);

double entry_of(const Row& row, std::size_t j);
bool mostly_repeats(const Row& row, const Row& weights);
double sum_of(const Row& row);
/// The sum of each weight times that power of its row's sum.
double moment_of(const Row& weights, const std::vector<Row>& a, int power);
/// How many powers the weights integrate, from 0 on.
int quadrature_order(const Row& weights, const std::vector<Row>& a);
/// To within what rounded digits explain.
bool is_near(double x, double y);

}  // namespace clausius::detail::pasted
