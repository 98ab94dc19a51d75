#include "clausius/formula/flow.hpp"

#include "clausius/errors.hpp"
#include "clausius/formula/kinks.hpp"

namespace clausius::detail {
namespace {

template <class T>
void extend(Expansion<T>& expansion, const T& big_o) {
  expansion.extend();
  if constexpr (std::same_as<T, Jet>) {
    for (int i = 0; i < expansion.dimension(); ++i) expansion.terms(i)[expansion.order()] += big_o;
  }
}

// Where the time is itself a series in h, so is the flow, and its later terms fall under the O().
int expand_flow(const Program& program, Vector<Jet>& x, const Jet& t, int order,
                const std::vector<Jet>& slots) {
  Expansion<Jet> expansion(program, order);
  expansion.start(x.data(), slots, t);
  const Jet big_o = big_o_of(t);
  x.array() += big_o;
  while (expansion.order() < order) {
    extend(expansion, big_o);
    for (int i = 0; i < x.size(); ++i) x[i] += expansion.terms(i)[expansion.order()];
  }
  return order;
}

// Extends the series until three terms in a row no longer count, which only proposes a step.
// Returns the share of its length to try again with, or 1.
template <class T>
double propose(Expansion<T>& expansion, int most_order, const T& step, Vector<T> sum) {
  constexpr int fewest_order = 8;
  const T big_o = big_o_of(step);
  const Vector<double> sizes = converted<double>(sum).cwiseAbs().cwiseMax(least_resolved);
  Vector<T> term(sum.size());
  for (int quiet = 0; quiet < 3 || expansion.order() < fewest_order;) {
    if (expansion.order() == most_order) return 0.5;
    extend(expansion, big_o);
    for (int i = 0; i < sum.size(); ++i) term[i] = expansion.terms(i)[expansion.order()];
    sum += term;
    const double count = most_roundings(term, sum, sizes);
    if (std::isnan(count)) return 0x1p-8;
    quiet = count <= 1 ? quiet + 1 : 0;
  }
  return 1;
}

template <class T>
void sum_series(const Expansion<T>& expansion, double fraction, Vector<T>& x, Vector<T>& slope) {
  const T s(fraction);
  for (int i = 0; i < x.size(); ++i) {
    x[i] = expansion.terms(i)[expansion.order()];
    slope[i] = 0;
    for (int k = expansion.order() - 1; k >= 0; --k) {
      slope[i] = (fraction == 1 ? slope[i] : slope[i] * s) + x[i];
      x[i] = (fraction == 1 ? x[i] : x[i] * s) + expansion.terms(i)[k];
    }
  }
}

template <class T>
int step_through(const Program& program, const Vector<double>& scales, Vector<T>& x, const T& t,
                 const typename StepControl<T>::Evaluate& evaluate,
                 const FlowObserver<T>& observe) {
  using Real = RealFor<T>;
  constexpr int most_order = std::same_as<T, double> ? 20 : 36;
  constexpr int most_attempts = 8000;
  const std::vector<T>* slots = &evaluate(x);
  const typename StepControl<T>::Evaluate remember = [&](const Vector<T>& at) -> const auto& {
    return *(slots = &evaluate(at));
  };
  Expansion<T> expansion(program, most_order);
  const auto sum = [&](double fraction, Vector<T>& y, Vector<T>& slope) {
    sum_series(expansion, fraction, y, slope);
  };
  StepControl<T> control(program, scales);
  control.start(x, *slots);
  int terms = 0;
  Real left = 1;  // shares of t
  Real share = 1;
  for (int attempt = 0; left > 0; ++attempt) {
    if (attempt == most_attempts) throw NoConvergence("is too stiff to follow");
    const T step = t * T(share);
    expansion.start(x.data(), *slots, step);
    const double retry = propose(expansion, most_order, step, x);
    terms += expansion.order();
    if (retry < 1 && share * retry > epsilon<T>) {
      share *= retry;
      continue;
    }
    const double shortest = std::min(1.0, epsilon<T> / to_double(share));
    if (const auto stride = retry < 1
                                ? std::nullopt
                                : control.follow(expansion, sum, step, 1, shortest, remember)) {
      left -= share * stride->fraction;
      share *=
          stride->reach * (stride->reach < 1 || 3 * expansion.order() < 2 * most_order ? 2 : 1);
    } else {
      const Real hop = std::min(left, Real(control.next_hop() * epsilon<T>));
      if (control.hop(t * T(hop), remember)) left -= hop;
    }
    share = std::min(std::max(share, Real(16 * control.next_hop() * epsilon<T>)), left);
    x = control.state();
    if (observe) observe(1 - to_double(left), x);
  }
  return terms;
}

}  // namespace

template <class T>
int taylor_flow(const Program& program, const Vector<double>& scales, Vector<T>& x, const T& t,
                const typename StepControl<T>::Evaluate& evaluate, const FlowObserver<T>& observe) {
  if constexpr (std::same_as<T, Jet>) {
    if (const auto length = vanishing_length(t))
      return expand_flow(program, x, t, std::max(*length - 1, 0), evaluate(x));
  }
  try {
    return step_through(program, scales, x, t, evaluate, observe);
  } catch (const NoConvergence& error) {
    throw NoConvergence(std::string("the exact flow ") + error.what());
  }
}

template decltype(taylor_flow<double>) taylor_flow<double>;
template decltype(taylor_flow<Quad>) taylor_flow<Quad>;
template decltype(taylor_flow<Jet>) taylor_flow<Jet>;

}  // namespace clausius::detail
