// Disc arithmetic: how far a formula can move while its inputs stay within given distances of a
// point. The discs are complex, so a finite radius also shows that the formula is analytic there.
#pragma once

#include <span>

#include "clausius/formula/program.hpp"

namespace clausius::detail {

/// The largest |g(z) - g(a)| for |z - a| <= radius, where g is the function in `slot`. It is
/// infinite if the disc has a singularity of g. `values` are the program's slots.
double swing_of(const Program& program, const std::vector<double>& values, int slot, double radius);

/// a b for two bounds, of which an exact zero outweighs an infinite one.
inline double bound_product(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

enum class Gates : std::uint8_t { held, free };

/// The radius of each slot, from those of the state. Each operation adds `epsilon` of its result.
std::vector<double> radii_of(const Program& program, const std::vector<double>& values,
                             std::span<const double> of_state, Gates gates, double epsilon = 0);

}  // namespace clausius::detail
