// Disc arithmetic: how far a formula can move while its inputs stay within given distances of a
// point. The discs are complex, so a finite radius also shows that the formula is analytic there.
#pragma once

#include "clausius/formula/program.hpp"

namespace clausius::detail {

/// The largest |g(z) - g(a)| for |z - a| <= radius, where g is the function in `slot`. It is
/// infinite if the disc has a singularity of g. `values` are the program's slots.
double swing_of(const Program& program, const std::vector<double>& values, int slot, double radius);

/// a b for two bounds, of which an exact zero outweighs an infinite one.
inline double bound_product(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

/// Where the state may be: at x + s line + w, for |s| <= 1 and |w| <= box. Empty vectors are zero.
struct Region {
  Vector<double> line{};
  Vector<double> box{};
  double epsilon = 0;  // each operation adds this share of its result
  bool holds_gates = false;
};

/// How far each slot moves over the region. Sums and products keep their term in s apart, so two
/// variables that move together keep their distance.
std::vector<double> radii_of(const Program& program, const std::vector<double>& values,
                             const Region& region);

/// Within these radii no gate changes, no singularity is near, and no function moves by its own
/// size or by 1. So nothing is there that a few samples would miss.
bool is_tame(const Program& program, const std::vector<double>& values,
             const std::vector<double>& radii);

}  // namespace clausius::detail
