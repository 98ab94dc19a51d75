#include "clausius/files/pasted/arrays.hpp"

#include <algorithm>

#include "clausius/files/limits.hpp"

namespace clausius::detail::pasted {
namespace {

constexpr int longest = limits::tableau_stages + 2;

int end_of(const Value& list) { return list.first + static_cast<int>(list.items.size()); }

std::pair<int, int> bounds_in(const Value& list, const Subscript& place, std::size_t line) {
  if (!list.is_list()) throw Doubt{line, "it has more subscripts than dimensions"};
  const auto absolute = [&](int i) {
    if (i < 0 && !list.is_sized) throw Doubt{line, "its length is not known"};
    return i < 0 ? end_of(list) + i : i;
  };
  const int from = place.from ? absolute(*place.from) : list.first;
  return {from, !place.is_slice ? from + 1 : place.to ? absolute(*place.to) : end_of(list)};
}

void make_room(Value& list, int from, int to, const Value& filler, std::size_t line) {
  if (from >= list.first && to <= end_of(list)) return;
  if (list.is_sized || from < 0) throw Doubt{line, "a subscript is out of its bounds"};
  if (to > longest) throw too_many_stages(line);
  list.items.insert(list.items.begin(), std::max(list.first - from, 0), filler);
  list.first = std::min(list.first, from);
  list.items.resize(std::max(to, end_of(list)) - list.first, filler);
}

}  // namespace

Value selected(const Value& array, Subscripts place, std::size_t line) {
  if (place.empty()) return array;
  const auto [from, to] = bounds_in(array, place[0], line);
  if (from < array.first || to > end_of(array) || to < from)
    throw Doubt{line, "a subscript is beyond the entries that are set"};
  Value part{.line = line, .type = array.type, .is_sized = true, .is_plain = array.is_plain};
  for (int i = from; i < to; ++i)
    part.items.push_back(selected(array.items[i - array.first], place.subspan(1), line));
  if (!place[0].is_slice) return std::move(part.items[0]);
  part.first = std::min(array.first, 1);
  return part;
}

std::vector<Value> store(Value& array, Subscripts place, const Value& value, std::size_t line) {
  if (place.empty()) {
    if (array.is_list() && !array.items.empty()) {
      if (!value.is_list()) throw Doubt{line, "one number takes the place of a row"};
      return store(array, std::array{Subscript{.is_slice = true}}, value, line);
    }
    const Value before = std::exchange(array, value);
    return before.is_zero() || same(before, value) ? std::vector<Value>{} : std::vector{before};
  }
  auto [from, to] = bounds_in(array, place[0], line);
  const bool is_spread = place[0].is_slice && value.is_list();
  if (is_spread && !place[0].to && !array.is_sized)
    to = from + static_cast<int>(value.items.size());
  if (is_spread && to - from != std::ssize(value.items))
    throw Doubt{line, "the slice and the list differ in length"};
  if (place[0].is_slice && !is_spread && !place[0].to && !array.is_sized && !value.is_zero())
    throw Doubt{line, "its length is not known"};
  const bool holds_rows = place.size() > 1 || (is_spread ? value.is_matrix() : value.is_list());
  make_room(array, from, to,
            holds_rows ? Value{.type = array.type, .first = std::min(array.first, 1)} : blank(),
            line);
  std::vector<Value> replaced;
  for (int i = from; i < to; ++i) {
    Value& item = array.items[i - array.first];
    const Value& part = is_spread ? value.items[i - from] : value;
    const bool keeps_type = part.is_list() || array.is_plain;
    std::ranges::move(
        store(item, place.subspan(1), keeps_type ? part : converted(part, array.type), line),
        std::back_inserter(replaced));
  }
  return replaced;
}

Value zeros(Subscripts shape, std::size_t line) {
  if (shape.empty()) return blank();
  Value list{.first = shape[0].from.value_or(0)};
  const int length = shape[0].to.value_or(0) - list.first;
  const Value item = zeros(shape.subspan(1), line);
  if (shape.size() > 2 || length < 0 || length > longest) return list;  // it is no table's room
  list.items.resize(length, item);
  list.is_sized = shape[0].to.has_value();
  return list;
}

Value transposed(const Value& matrix) {
  if (!matrix.is_matrix()) return matrix;
  Value result = matrix;
  result.items.clear();
  const Value& top = matrix.items[0];
  for (const Value& row : matrix.items) {
    if (!row.is_list() || row.items.size() != top.items.size() || row.first != top.first)
      throw Doubt{matrix.line, "a matrix with rows of several lengths is transposed"};
  }
  for (int j = top.first; j < end_of(top); ++j) {
    result.items.push_back(
        selected(matrix, std::array{Subscript{.is_slice = true}, Subscript{j}}, matrix.line));
  }
  return result;
}

Value in_rows(const Value& list, std::size_t length) {
  if (!list.is_list() || list.is_matrix() || length == 0 || list.items.size() % length != 0)
    throw Doubt{list.line, "the list does not fill that shape"};
  Value matrix = list;
  matrix.items.clear();
  const Value empty = matrix;
  for (auto start = list.items.begin(); start != list.items.end();
       start += std::ssize(matrix.items[0].items))
    matrix.items.emplace_back(empty).items.assign(start,
                                                  start + static_cast<std::ptrdiff_t>(length));
  return matrix;
}

Value below_diagonal(const Value& list) {
  if (!list.is_list() || list.is_matrix() || std::ssize(list.items) >= longest)
    throw Doubt{list.line, "it is no diagonal"};
  const Subscript side{list.first, end_of(list) + 1};
  Value matrix = zeros(std::array{side, side}, list.line);
  for (std::size_t i = 0; i < list.items.size(); ++i) matrix.items[i + 1].items[i] = list.items[i];
  return matrix;
}

Value row_sums(const Value& matrix) {
  if (!matrix.is_matrix()) throw Doubt{matrix.line, "it has no rows to sum"};
  Value sums{.line = matrix.line, .first = matrix.first, .is_sized = true};
  for (const Value& row : matrix.items) {
    Value& sum = sums.items.emplace_back(blank());
    for (const Value& x : row.items) {
      if (!x.is_zero()) sum = sum.has_numbers() ? combined(sum, '+', x) : x;
    }
  }
  return sums;
}

Value times_ones(const Value& matrix, const Value& ones) {
  const auto is_one = [](const Value& x) { return x.estimate == 1; };
  if (!matrix.is_matrix() || ones.items.size() != matrix.items[0].items.size() ||
      !std::ranges::all_of(ones.items, is_one))
    throw Doubt{matrix.line, "this arithmetic on a list is not followed"};
  return row_sums(matrix);
}

Doubt too_many_stages(std::size_t line) {
  return {line, "more than " + std::to_string(limits::tableau_stages) + " stages"};
}

}  // namespace clausius::detail::pasted
