// A table while it is being put together, and the two ways to find one.
#pragma once

#include "clausius/files/pasted/assignments.hpp"

namespace clausius::detail::pasted {

using Row = std::vector<std::optional<Value>>;  // nothing where nothing was typed

struct Draft {
  std::vector<Row> a;
  Row b, c, b_embedded;
  std::string origin;  // the first index, and what was taken for what
  std::vector<Doubt> warnings;
};

// These give nothing if the file has no table of their kind. They throw Doubt.
std::optional<Draft> draft_from_names(const Source& source);
/// With `marked_only`, bare rows of numbers do not count.
std::optional<Draft> draft_from_butcher_array(const Source& source, bool marked_only);

/// Do the rows fill a square or a triangle? If not, an entry may have been left out anywhere.
bool is_regular(const std::vector<Row>& a);

/// Is `nodes` the row sums, in more than half of the rows that are not zero? A typo spoils one.
bool mostly_row_sums(const std::vector<Row>& a, const Row& nodes);

double sum_of(const Row& row);

Doubt too_many_stages(std::size_t line);

}  // namespace clausius::detail::pasted
