// "Is zero" and "is kept" are claims about a formula. Between its kinks it is analytic, so one
// point decides them for one branch, wherever that branch is taken. But a point is on one branch
// only, and may be on a plateau that is flat to rounding.
//
// So a formula is scrambled: each gate takes a side at random, and an argument that is far out on a
// plateau is brought in. Arguments that are equal or opposite stay so, and forces still cancel.
#pragma once

#include "clausius/formula/program.hpp"

namespace clausius::detail {

/// A fraction in (0, 1) for point k and coordinate i, with no pattern between them.
inline double scatter(int k, std::size_t i) {
  std::uint64_t bits = (k + 1) * 0x9E3779B97F4A7C15 + i * 0xD1B54A32D192ED03;
  bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
  return (static_cast<double>((bits ^ (bits >> 29)) >> 44) + 0.5) * 0x1p-20;
}

/// As execute(), from the end of the prelude on. Each `seed` chooses other branches.
template <class T, class Leaf>
void execute_scrambled(const Program& program, std::vector<T>& slots, const Leaf& leaf, int seed) {
  using std::abs;
  const auto is_flipped = [&](int argument) {
    const auto size =
        static_cast<float>(std::abs(to_double(slots[without_factor(program, argument)])));
    // A product of many cut-offs is on only if all of them are flipped.
    return scatter(seed, std::bit_cast<std::uint32_t>(size)) < (seed % 4 == 3 ? 0.9375 : 0.5);
  };
  const auto scrambled = [&](const Node& node) -> T {
    constexpr double plateau = 16;
    const T& a = slots[node.a];
    switch (node.op) {
      case Op::step: return is_flipped(node.a) ? T(-a) : a;
      case Op::pow:  // on a branch that is not its own, a root may have a negative argument
      case Op::sqrt:
      case Op::log: return program.code[node.a].kinked ? T(abs(a)) : a;
      case Op::exp:
      case Op::expm1:
      case Op::sinh:
      case Op::cosh:
      case Op::tanh:
      case Op::erf: return abs(a) > plateau ? T(a * std::exp2(-std::logb(to_double(a)))) : a;
      default: return a;
    }
  };
  for (int slot = program.prelude; slot < std::ssize(slots); ++slot) {
    const Node& node = program.code[slot];
    if (node.is_function()) {
      slots[slot] = operate(node.op, scrambled(node), slots[std::max(node.b, 0)]);
    } else {
      execute(program, slot, slot + 1, slots, leaf);
    }
  }
}

}  // namespace clausius::detail
