// Indexed names and sums, written out before a system file is read.
//
//   [indices]       N = 20 is a size, and i = [1, "N"] an index with its first and last value
//   q[i + 1]        the name q_3, where i is 2
//   sum(i, term)    the terms for each value of i, added
//
// An entry of a list that has a free index, or a key that has one, stands for one for each value.
#pragma once

#include "clausius/files/document.hpp"

namespace clausius::detail {

/// The file itself, if it has no [indices]. Throws InputError.
Item with_indices_written_out(const Item& file);

/// The indices that an entry of a list stands for, in the order of [indices].
std::vector<std::string> free_indices(const Item& file, const Item& entry);

}  // namespace clausius::detail
