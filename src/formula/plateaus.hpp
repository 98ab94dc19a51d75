// exp, tanh, 1 / cosh and erf have plateaus that are flat to rounding. A series taken on one
// converges at once, and knows nothing of the bump or the pulse that lies ahead. The function's
// argument does.
#pragma once

#include "clausius/formula/expansion.hpp"

namespace clausius::detail {

/// How far, up to `end`, every such argument stays near its start: within a few units, or on a
/// plateau within a share of the way to its edge.
template <class T>
double plateau_reach(const Expansion<T>& expansion, double end) {
  constexpr double free_swing = 4;
  constexpr double share_of_the_way = 1.0 / 16;
  constexpr std::array steep{Op::exp, Op::expm1, Op::sinh, Op::cosh, Op::tanh, Op::erf};
  for (const Node& node : expansion.program().code) {
    if (!node.varies || std::ranges::count(steep, node.op) == 0) continue;
    const T* argument = expansion.series_of(node.a);
    const auto swing = [&] {
      double total = 0;
      for (int k = expansion.order() - 1; k > 0; --k)
        total = (total + std::abs(to_double(argument[k]))) * end;
      return total;
    };
    while (swing() > std::max(free_swing, share_of_the_way * std::abs(to_double(argument[0]))))
      end /= 2;
  }
  return end;
}

}  // namespace clausius::detail
