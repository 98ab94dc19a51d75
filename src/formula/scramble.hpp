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

/// What an operation of the program gives, from the slots before it. Each `seed` chooses other
/// branches.
inline Jet scrambled(const Program& program, const Node& node, const std::vector<Jet>& slots,
                     int seed) {
  constexpr double plateau = 16;
  const Jet& a = slots[node.a];
  const auto of = [&](const Jet& argument) {
    Jet value = operate(node.op, argument, slots[std::max(node.b, 0)]);
    value.forget_cancellation();
    return value;
  };
  switch (node.op) {
    case Op::step: {
      const auto size =
          static_cast<float>(std::abs(to_double(slots[without_factor(program, node.a)])));
      // A product of many cut-offs is on only if all of them are flipped.
      const double flipped = seed % 4 == 3 ? 0.9375 : 0.5;
      return of(scatter(seed, std::bit_cast<std::uint32_t>(size)) < flipped ? -a : a);
    }
    case Op::pow:  // on a branch that is not its own, a root may have a negative argument
    case Op::sqrt:
    case Op::log: return of(program.code[node.a].kinked ? abs(a) : a);
    case Op::exp:
    case Op::expm1:
    case Op::sinh:
    case Op::cosh:
    case Op::tanh:
    case Op::erf: return of(abs(a) > plateau ? a * std::exp2(-std::logb(to_double(a))) : a);
    default: return of(a);
  }
}

}  // namespace clausius::detail
