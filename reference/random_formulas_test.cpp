// The reference and the exact flow on random formulas, against Gragg's extrapolation at a fixed
// step, which has no step control and no series.
#include <gtest/gtest.h>

#include <random>

#include "clausius/model/model.hpp"
#include "clausius/reference/checked.hpp"

namespace clausius {
namespace {

// Of x, y and the time. Most vanish to a high order at zero, and some are flat far from a pulse.
Expr random_formula(std::mt19937& random, const Formulas<3>& state, int depth) {
  const Expr& t = state[2];
  if (depth == 0) return pow(state.at(random() % 3), static_cast<double>(1 + random() % 5));
  const Expr a = random_formula(random, state, depth - 1);
  switch (random() % 14) {
    case 0: return a + random_formula(random, state, depth - 1);
    case 1: return a * random_formula(random, state, depth - 1);
    case 2: return pow(a, static_cast<double>(2 + random() % 6));
    case 3: return sin(a);
    case 4: return 1 - cos(a);
    case 5: return tanh(a);
    case 6: return atan(a);
    case 7: return log1p(a * a);
    case 8: return sqrt(1 + a * a) - 1;
    case 9: return a / (1 + a * a);
    case 10: return erf(a);
    case 11: return a + exp(-pow(10 * t - 8, 2));
    case 12: return a + pow(max(0, t - 0.5), 3);  // where a fixed step ends
    default: return expm1(-a * a);
  }
}

// At zero, at rest, or at a symmetric point.
System random_field(int seed) {
  constexpr std::array<std::array<double, 2>, 4> starts{{{0, 0}, {0, 0.5}, {0.5, 0}, {0.5, 0.5}}};
  const auto [x, y] = starts.at(seed % 4);
  return {{"random",
           "random",
           3,
           {{"x", x, {-1, 1}}, {"y", y, {-1, 1}}, {"t", 0, {0, 1}}},
           {0.125, 0.25},
           1},
          [seed](detail::Graph& graph) {
            std::mt19937 random(seed);
            Formulas<3> state;
            for (int i = 0; i < 3; ++i) state.at(i) = {graph, graph.input(i)};
            const std::array<Expr, 3> drives{0, 0.5, state[1]};
            const Expr first = drives.at(random() % 3) - random_formula(random, state, 2) / 2;
            const Expr second = drives.at(random() % 2) - random_formula(random, state, 2) / 2;
            return Laws{.field = {{state[0], first}, {state[1], second}}, .time = state[2]};
          }};
}

// The midpoint rule in 2, 4, ..., 20 substeps, extrapolated in the square of their length.
Vector<Quad> gragg_step(const Model<Quad>& model, const Vector<Quad>& x, const Quad& h) {
  constexpr int rules = 10;
  Vector<Quad> change = Vector<Quad>::Zero(x.size());
  for (int n = 1; n <= rules; ++n) {
    const Quad substep = h / (2 * n);
    Vector<Quad> before = Vector<Quad>::Zero(x.size());
    Vector<Quad> now = substep * model.field(x);
    for (int k = 1; k < 2 * n; ++k) {
      before += Quad(2 * substep) * model.field(x + now);
      before.swap(now);
    }
    Quad weight = 1;
    for (int j = 1; j <= rules; ++j) weight *= j == n ? Quad(1) : Quad(n * n) / (n * n - j * j);
    change += weight * now;
  }
  return x + change;
}

Vector<Quad> extrapolated(const Model<Quad>& model, int steps) {
  Vector<Quad> x = model.initial_state();
  for (int n = 0; n < steps; ++n) x = gragg_step(model, x, Quad(1) / steps);
  return x;
}

TEST(RandomFormulas, TheReferenceAndTheExactFlowAgreeWithASecondMethod) {
  constexpr int systems = 120;
  int compared = 0;
  for (int seed = 0; seed < systems; ++seed) {
    const System system = random_field(seed);
    const Model<Quad> model(system);
    const Vector<Quad> due = extrapolated(model, 64);
    const auto error_of = [&](const auto& x) {
      return detail::converted<double>(detail::converted<Quad>(x) - due).norm();
    };
    // Half the step has 2^-20 of the error, and far from that limit still less than 2^-10.
    if (!(error_of(extrapolated(model, 32)) < 0x1p10 * CheckedReference::accuracy)) continue;
    ++compared;
    CheckedReference reference(system);
    EXPECT_LT(error_of(reference.at(1)), CheckedReference::accuracy) << seed;
    EXPECT_EQ(reference.loss(), "") << seed;
    EXPECT_LT(error_of(model.exact_flow(model.initial_state(), 1)), CheckedReference::accuracy)
        << seed;
    const Model<double> plain(system);
    EXPECT_LT(error_of(plain.exact_flow(plain.initial_state(), 1)), 64 * detail::epsilon<double>)
        << seed;
  }
  EXPECT_GT(compared, systems * 3 / 4);
}

}  // namespace
}  // namespace clausius
