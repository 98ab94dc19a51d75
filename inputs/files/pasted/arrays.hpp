// Places in lists, and whole lists rearranged. All of these throw Doubt.
#pragma once

#include "clausius/files/pasted/value.hpp"

namespace clausius::detail::pasted {

/// One place, or a slice from `from` up to but not including `to`.
struct Subscript {
  std::optional<int> from{};
  std::optional<int> to{};
  bool is_slice = false;
};
using Subscripts = std::span<const Subscript>;

/// A negative subscript counts from the end.
Value selected(const Value& array, Subscripts place, std::size_t line);

/// A list that is not sized grows. Returns the numbers that other ones have replaced.
std::vector<Value> store(Value& array, Subscripts place, const Value& value, std::size_t line);

/// Room for numbers. `shape` has a slice for each dimension.
Value zeros(Subscripts shape, std::size_t line);

Value transposed(const Value& matrix);
/// A flat list, in rows of that length.
Value in_rows(const Value& list, std::size_t length);
/// The square matrix that has these entries just below its diagonal.
Value below_diagonal(const Value& list);
Value row_sums(const Value& matrix);
/// The only product of lists that is followed.
Value times_ones(const Value& matrix, const Value& ones);

Doubt too_many_stages(std::size_t line);

}  // namespace clausius::detail::pasted
