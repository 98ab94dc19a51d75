// The split schemes in double, beside loops of the paper's formulas written by hand, and beside
// Odeint's velocity_verlet. `ratio` is our time over the peer's.
#include <boost/numeric/odeint/stepper/velocity_verlet.hpp>

#include "clausius/model/inlined.hpp"
#include "clausius/schemes/ybaby.hpp"
#include "clausius/stepping/driver.hpp"
#include "clausius/systems/oscillators.hpp"
#include "clausius/systems/two_gas.hpp"
#include "clausius/timing_benchmark.hpp"

namespace clausius {
namespace {

constexpr int steps = 3000;  // to t = 30, while all three systems are still far from rest
// Hidden from the optimiser. GCC 12 may lose a double that goes through DoNotOptimize.
const volatile double step_size = 0.01;

// The values are hidden from the optimiser, as a real program's would be.
template <std::size_t N>
std::array<double, N> values_of(const System& system) {
  std::array<double, N> values{};
  for (std::size_t i = 0; i < N; ++i) values[i] = detail::to_double(system.coordinates()[i].value);
  return values;
}

// One force a step, the factor's exponential shared between steps, and every constant hoisted.
template <bool pendulum, bool modified>
[[gnu::noinline]] double oscillator_by_hand(const std::array<double, 7>& values, double h) {
  auto [q, p, S, m, k, T, gamma] = values;
  const double half = h / 2;
  const double per_mass = h / m;
  const double bend = h * h * k / (6 * m);
  const double rate = -gamma * half;
  const double heat = 1 / (2 * m * T);
  double force = -k * (pendulum ? std::sin(q) : q);
  double alpha = modified ? 1 + bend * (pendulum ? std::cos(q) : 1) : 1;
  double decay = std::exp(rate * alpha);
  double gain = heat * alpha * (1 - decay * decay);
  for (int n = 0; n < steps; ++n) {
    S += gain * p * p;
    p = decay * p + half * force;
    q += per_mass * p;
    force = -k * (pendulum ? std::sin(q) : q);
    p += half * force;
    if (pendulum && modified) {
      alpha = 1 + bend * std::cos(q);
      decay = std::exp(rate * alpha);
      gain = heat * alpha * (1 - decay * decay);
    }
    S += gain * p * p;
    p *= decay;
  }
  return q + p + S;
}

// The powers of the widths are computed once for each position, and the exponentials once for each
// pair of entropies.
template <bool modified>
[[gnu::noinline, gnu::flatten]] double gases_by_hand(const std::array<double, 8>& values,
                                                     double h) {
  double q = values[0];
  double p = values[1];
  double S1 = values[2];
  double S2 = values[3];
  const double Lg = values[5];
  const double per_mass = 1 / values[4];
  const double coldness = 2 / (3 * values[6]);
  const double conduction = values[7] / (coldness * coldness);
  const double bend = h * h * per_mass / 54;
  double per_left = 0;
  double per_right = 0;
  double squeeze1 = 0;
  double squeeze2 = 0;
  const auto place = [&] {
    per_left = 1 / q;
    per_right = 1 / (2 * Lg - q);
    squeeze1 = 2 * std::pow(q * (1 / Lg), -2.0 / 3);
    squeeze2 = 2 * std::pow(2 - q * (1 / Lg), -2.0 / 3);
  };
  double warmth1 = std::exp(coldness * S1);
  double warmth2 = std::exp(coldness * S2);
  const auto imbalance = [&] {
    return squeeze1 * per_left * warmth1 - squeeze2 * per_right * warmth2;
  };
  // Moves the entropies from (from1, from2) at the current rate, for the time t.
  const auto conduct = [&](double from1, double from2, double t) {
    double y1 = 1 / (squeeze1 * warmth1);
    double y2 = 1 / (squeeze2 * warmth2);
    if (modified) {
      y1 *= 1 + bend * per_right * (5 * p * p * per_mass * per_right + 2 * imbalance());
      y2 *= 1 + bend * per_left * (5 * p * p * per_mass * per_left - 2 * imbalance());
    }
    S1 = from1 + t * conduction * y1 * (y1 - y2);
    S2 = from2 - t * conduction * y2 * (y1 - y2);
    warmth1 = std::exp(coldness * S1);
    warmth2 = std::exp(coldness * S2);
  };
  const auto dissipate = [&] {
    const double from1 = S1;
    const double from2 = S2;
    conduct(from1, from2, h / 4);
    conduct(from1, from2, h / 2);
  };
  place();
  for (int n = 0; n < steps; ++n) {
    dissipate();
    p += h / 3 * imbalance();
    q += h * per_mass * p;
    place();
    p += h / 3 * imbalance();
    dissipate();
  }
  return q + p + S1 + S2;
}

template <class Definition, class SystemType>
[[gnu::noinline]] double by_library(const Inlined<SystemType>& model, double h) {
  return integrate(Definition{}, model, model.initial_state(), h, steps).sum();
}

// Each run gives the sum of its last state. One that stands still would time nothing of use.
void compare_runs(benchmark::State& state, const Model<double>& model, const auto& ours,
                  const auto& theirs) {
  const bool agree = std::abs(ours() - theirs()) < 1e-9;
  const bool moves = std::abs(ours() - model.initial_state().sum()) > 1e-3;
  if (!agree || !moves) throw std::logic_error("the two loops disagree, or stand still");
  timing::compare(state, ours, theirs);
}

template <class Definition, class SystemType>
void against_hand(benchmark::State& state) {
  constexpr bool modified = std::same_as<Definition, Mybaby>;
  const Inlined<SystemType> model;
  const auto values =
      values_of<SystemType::state.size() + SystemType::parameters.size()>(model.system());
  const double h = step_size;
  const auto by_hand = [&] {
    if constexpr (std::same_as<SystemType, TwoGas>) {
      return gases_by_hand<modified>(values, h);
    } else {
      return oscillator_by_hand<std::same_as<SystemType, Pendulum>, modified>(values, h);
    }
  };
  const auto ours = [&] { return by_library<Definition>(model, h); };
  compare_runs(state, model, ours, by_hand);
}

BENCHMARK(against_hand<Ybaby, Harmonic>);
BENCHMARK(against_hand<Mybaby, Harmonic>);
BENCHMARK(against_hand<Ybaby, Pendulum>);
BENCHMARK(against_hand<Mybaby, Pendulum>);
BENCHMARK(against_hand<Ybaby, TwoGas>);
BENCHMARK(against_hand<Mybaby, TwoGas>);

template <bool pendulum>
[[gnu::noinline]] double by_odeint(const std::array<double, 7>& values, double h) {
  using Coordinates = std::array<double, 1>;
  const double pull = -values[4] / values[3];
  const auto acceleration = [pull](const Coordinates& q, const Coordinates& /*v*/, Coordinates& a,
                                   double /*t*/) {
    a[0] = pull * (pendulum ? std::sin(q[0]) : q[0]);
  };
  boost::numeric::odeint::velocity_verlet<Coordinates> stepper;
  std::pair<Coordinates, Coordinates> z{{values[0]}, {values[1]}};
  for (int n = 0; n < steps; ++n) stepper.do_step(acceleration, z, 0, h);
  return z.first[0] + z.second[0];
}

template <class SystemType>
void frictionless_against_odeint(benchmark::State& state) {
  const Inlined<SystemType> model({{"gamma", 0}});
  const auto values = values_of<7>(model.system());
  const double h = step_size;
  const auto ours = [&] { return by_library<Ybaby>(model, h); };
  const auto theirs = [&] { return by_odeint<std::same_as<SystemType, Pendulum>>(values, h); };
  compare_runs(state, model, ours, theirs);
}

BENCHMARK(frictionless_against_odeint<Harmonic>);
BENCHMARK(frictionless_against_odeint<Pendulum>);

}  // namespace
}  // namespace clausius
