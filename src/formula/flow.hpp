// The flow of x' = f(x) to rounding, in any arithmetic: Taylor series, summed until their terms no
// longer count, over as many substeps as that takes. A substep ends at a kink.
#pragma once

#include "clausius/errors.hpp"
#include "clausius/formula/kinks.hpp"
#include "clausius/formula/plateaus.hpp"
#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

/// Where the time is itself a series in h, the Taylor terms beyond this order fall under its O().
template <class T>
std::optional<int> last_order_within(const T& time) {
  constexpr int fewest_for_a_kink = 3;
  if constexpr (std::same_as<T, Jet>) {
    if (const auto length = vanishing_length(time)) return std::max(*length - 1, fewest_for_a_kink);
  }
  return std::nullopt;
}

/// Adds the series to x, if it converges within `most_order` terms.
template <class T>
bool sum_to_rounding(Expansion<T>& expansion, int most_order, const T& step, Vector<T>& x) {
  // A few terms can vanish by accident: ask for three in a row, and not among the first.
  constexpr int fewest_order = 8;
  const T big_o = big_o_of(step);
  const Vector<double> scales = converted<double>(x).cwiseAbs();
  Vector<T> sum = x;
  Vector<T> term(x.size());
  const std::optional<int> last = last_order_within(step);
  for (int quiet = 0; quiet < 3 || expansion.order() < fewest_order;) {
    if (expansion.order() == last) break;
    if (expansion.order() == most_order) return false;
    expansion.extend();
    for (int i = 0; i < x.size(); ++i) term[i] = expansion.terms(i)[expansion.order()] += big_o;
    sum += term;
    const double count = most_roundings(term, sum, scales);
    if (std::isnan(count)) return false;
    quiet = count <= 1 ? quiet + 1 : 0;
  }
  if (plateau_reach(expansion, 1) < 1) return false;
  x = sum;
  return true;
}

/// Moves x back along its series to the first kink, and returns the fraction of the step that is
/// left then. Nothing, if the whole step stands.
template <class T, class Evaluate>
std::optional<T> stop_at_kink(const Expansion<T>& expansion, const std::vector<T>& start,
                              const Evaluate& evaluate, Vector<T>& x) {
  using Real = RealFor<T>;
  const Program& program = expansion.program();
  const double reach = branch_reach(expansion, 1);
  const auto gate_changed_at = [&](const T& s) {
    x.setZero();
    for (int k = expansion.order(); k >= 0; --k) {
      for (int i = 0; i < x.size(); ++i) x[i] = x[i] * s + expansion.terms(i)[k];
    }
    return changed_gate(program.gates, start, evaluate(x));
  };
  if (reach == 1 && changed_gate(program.gates, start, evaluate(x)) < 0) return std::nullopt;
  T s = bisect<Real>(0, reach, [&](const Real& at) { return gate_changed_at(T(at)) >= 0; });
  [[maybe_unused]] const int gate = gate_changed_at(s);
  if constexpr (std::same_as<T, Jet>) {
    // The time of the crossing moves with the state, which tells where the field jumps.
    if (gate >= 0 && s > 0x1p-40) {
      const Jet g = evaluate(x)[program.code[gate].a];
      const Quad shift = 0x1p-56;
      gate_changed_at(s - shift);
      const Quad rate = (g.constant() - evaluate(x)[program.code[gate].a].constant()) / shift;
      s -= (g - g.constant()) / rate;
      gate_changed_at(s);
    }
  }
  return 1 - s;
}

/// `evaluate(x)` gives the program's slots at x. Returns the number of terms computed.
template <class T, class Evaluate>
int taylor_flow(const Program& program, Vector<T>& x, T t, const Evaluate& evaluate) {
  const int most_order = last_order_within(t).value_or(std::same_as<T, double> ? 20 : 36);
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
    const std::vector<T>& slots = evaluate(x);
    expansion.start(x.data(), slots, step);
    const bool converged = sum_to_rounding(expansion, most_order, step, x);
    terms += expansion.order();
    if (!converged) {
      share /= 2;
      continue;
    }
    done += share;
    if (2 * expansion.order() < most_order) share *= 2;
    share = std::min(share, 1 - done);
    if (program.gates.empty()) continue;
    if (const auto left = stop_at_kink(expansion, std::vector<T>(slots), evaluate, x)) {
      t = t * T(1 - done) + step * *left;
      done = 0;
      share = 1;
    }
  }
  return terms;
}

}  // namespace clausius::detail
