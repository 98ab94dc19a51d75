// What an array is by its numbers, whatever it is called.
#pragma once

#include "clausius/files/pasted/draft.hpp"

namespace clausius::detail::pasted {

bool is_vector(const Value& value);
/// Of a vector.
Row row_of(const Value& value);
/// Is their sum as near to 1 as one wrong entry may leave it?
bool may_be_weights(const Row& row);

/// The triangle of an explicit method, a square with weights or nodes beside it, or a whole Butcher
/// array.
bool looks_like_a_matrix(const Value& value, const std::vector<const Value*>& beside);

/// Are its rows polynomials that come to these weights at the end of the step?
bool is_dense_output(const Value& matrix, const Value& weights);

/// The parts of a Butcher array that is kept as one matrix.
struct Stack {
  Value a;
  std::optional<Value> nodes;
  std::vector<Value> weights;  // one row or two
};
std::optional<Stack> stack_in(const Value& matrix);

/// Two sets of weights that are kept as the rows, the columns or the halves of one array, or none.
std::vector<Value> pair_in(const Value& array);

}  // namespace clausius::detail::pasted
