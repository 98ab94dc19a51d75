// An elementary function in quad costs as much as a hundred products, and the formulas of one step
// ask for the same few values again and again.
#pragma once

#include <array>

#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

/// f(x, c), from the latest results on this thread if it is there. Each lambda has its own.
template <class Function>
auto remembered(Function f, const Quad& x, const Quad& c = {}) {
  struct Entry {
    Quad x{};
    Quad c{};
    decltype(f(x, c)) result{};
    bool filled = false;
  };
  thread_local std::array<Entry, 32> entries{};
  const auto key = std::bit_cast<std::uint64_t>(magnitude(x) + 3 * magnitude(c));
  Entry& entry = entries[key * 0x9E3779B97F4A7C15 >> 59];
  if (!entry.filled || entry.x != x || entry.c != c) entry = {x, c, f(x, c), true};
  return entry.result;
}

}  // namespace clausius::detail
