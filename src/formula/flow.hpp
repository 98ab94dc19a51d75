// The flow of x' = f(x) to rounding, in any arithmetic: Taylor series, summed until their terms no
// longer count, over as many substeps as that takes.
#pragma once

#include "clausius/errors.hpp"
#include "clausius/formula/expansion.hpp"
#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// Adds the series to x, if it converges within `most_order` terms.
template <class T>
bool sum_to_rounding(Expansion<T>& expansion, int most_order, const T& step, Vector<T>& x) {
  // A few terms can vanish by accident: ask for three in a row, and not among the first.
  constexpr int fewest_order = 8;
  const T big_o = big_o_of(step);
  const Vector<double> scales = converted<double>(x).cwiseAbs();
  Vector<T> sum = x;
  Vector<T> term(x.size());
  for (int quiet = 0; quiet < 3 || expansion.order() < fewest_order;) {
    if (expansion.order() == most_order) return false;
    expansion.extend();
    for (int i = 0; i < x.size(); ++i) term[i] = expansion.terms(i)[expansion.order()] += big_o;
    sum += term;
    const double count = most_roundings(term, sum, scales);
    if (std::isnan(count)) return false;
    quiet = count <= 1 ? quiet + 1 : 0;
  }
  x = sum;
  return true;
}

/// `evaluate(x)` gives the program's slots at x. Returns the number of terms computed.
template <class T, class Evaluate>
int taylor_flow(const Program& program, Vector<T>& x, const T& t, const Evaluate& evaluate) {
  constexpr int most_order = std::same_as<T, double> ? 20 : 36;
  constexpr int most_attempts = 4000;
  Expansion<T> expansion(program, most_order);
  int terms = 0;
  double done = 0;  // fractions of t, exact in binary
  double share = 1;
  for (int attempt = 0; done < 1; ++attempt) {
    if (attempt == most_attempts || share < 0x1p-30) {
      throw NoConvergence("the exact flow meets a singularity, or is too stiff");
    }
    const T step = t * T(share);
    expansion.start(x.data(), evaluate(x), step);
    if (sum_to_rounding(expansion, most_order, step, x)) {
      done += share;
      if (2 * expansion.order() < most_order) share *= 2;
      share = std::min(share, 1 - done);
    } else {
      share /= 2;
    }
    terms += expansion.order();
  }
  return terms;
}

}  // namespace clausius::detail
