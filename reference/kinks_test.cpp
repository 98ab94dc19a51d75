// Functions that are smooth through 0/0, and kinks, in the formulas and in the flows.
#include <gtest/gtest.h>

#include "clausius/model/model.hpp"
#include "clausius/reference/taylor.hpp"

namespace clausius {
namespace {

using Function = std::function<Expr(Expr)>;

// A unit mass in a potential, from q and p.
System particle_in(const Function& potential, double q, double p) {
  return {{"particle", "particle", 2, {{"q", q, {-2, 2}}, {"p", p, {-2, 2}}}, {0.125, 0.25}, 1},
          [&](detail::Graph& graph) {
            const Expr position(graph, graph.input(0));
            const Expr momentum(graph, graph.input(1));
            return Laws{.energy = momentum * momentum / 2 + potential(position),
                        .pairs = {{position, momentum}}};
          }};
}

// The Taylor coefficients about q, on jets.
Jet series_of(const Function& f, double q) {
  const Model<Jet> model(particle_in(f, q, 0));
  Vector<Jet> x = model.initial_state();
  x[0] += Jet::expansion(1, 9);
  return model.energy(x);
}

void expect_same_function(const Function& f, const Function& g,
                          std::initializer_list<double> places) {
  for (const double q : places) {
    const Jet difference = series_of(f, q) - series_of(g, q);
    for (int k = 0; k < 9; ++k) EXPECT_TRUE(difference.series()[k].is_noise()) << q << ' ' << k;
    // The derivatives on the graph, and their Taylor recurrences.
    const Vector<Quad> y = Reference(particle_in(f, q, 0.125)).at(0.0625);
    const Vector<Quad> z = Reference(particle_in(g, q, 0.125)).at(0.0625);
    EXPECT_LT(detail::converted<double>(y - z).norm(), 1e-30) << q;
    const Model<double> plain(particle_in(f, q, 0));
    EXPECT_NEAR(plain.energy(plain.initial_state()), detail::to_double(series_of(g, q)), 1e-14);
  }
}

TEST(Functions, UndoTheirInverses) {
  const auto same = [](Expr x) { return x; };
  expect_same_function([](Expr x) { return asin(sin(x)); }, same, {-1, 0, 0.5});
  expect_same_function([](Expr x) { return acos(cos(x)); }, same, {0.5, 2});
  expect_same_function([](Expr x) { return asinh(sinh(x)); }, same, {-2, 0, 1});
  expect_same_function([](Expr x) { return acosh(cosh(x)); }, same, {0.5, 2});
  expect_same_function([](Expr x) { return atanh(tanh(x)); }, same, {-1, 0});
  expect_same_function([](Expr x) { return log1p(expm1(x)); }, same, {-1, 0, 2});
  expect_same_function([](Expr x) { return atan2(3 * sin(x), 3 * cos(x)); }, same,
                       {-3, -1, 0, 1.57, 3});
  expect_same_function([](Expr x) { return min(x, 1) + max(x, 1) - abs(x - 5) + 4 - x; }, same,
                       {0, 2});
  EXPECT_NEAR(detail::to_double(series_of([](Expr x) { return erf(x); }, 0.5)), std::erf(0.5),
              1e-16);
  const Model<Quad> model(particle_in([](Expr x) { return erf(x); }, 0, 0));
  EXPECT_NEAR(detail::to_double(model.force(model.initial_state())[0]), -2 / std::sqrt(M_PI),
              1e-15);
}

TEST(Functions, AreSmoothThroughZeroOverZero) {
  expect_same_function([](Expr x) { return x * sinhc(x); }, [](Expr x) { return sinh(x); },
                       {-2, 0, 1e-9, 0.999, 1, 1.5});
  expect_same_function([](Expr x) { return logmean(x, 1) * log(x); }, [](Expr x) { return x - 1; },
                       {0.5, 1, 1 + 1e-9, 9});
  const Jet mean = series_of([](Expr x) { return logmean(x, 1); }, 1);
  EXPECT_LT(abs(mean.series()[2].value + Quad(1) / 12), 1e-33);
}

// Free flight up to q = 1, half a period of a spring beyond it, and back.
TEST(Kinks, TheReferenceAndTheExactFlowStepToThemAndKeepTheirDigits) {
  const System wall = particle_in([](Expr q) { return pow(max(0, q - 1), 2) / 2; }, 0.25, 1);
  const Quad due = 1 - (5 - Quad(0.75) - 4 * atan(Quad(1)));
  EXPECT_LT(abs(Reference(wall).at(5)[0] - due), 1e-30);
  const Model<Quad> model(wall);
  EXPECT_LT(abs(model.exact_flow(model.initial_state(), 5)[0] - due), 1e-30);
  const System touching = particle_in([](Expr q) { return pow(max(0, q - 1), 2) / 2; }, 1, -1);
  EXPECT_LT(abs(Reference(touching).at(2)[0] + 1), 1e-30);
}

// In U = |q| from rest at 1/2, the period is 4.
TEST(Kinks, AForceMayJump) {
  const System wedge = particle_in([](Expr q) { return abs(q); }, 0.5, 0);
  EXPECT_LT(abs(Reference(wedge).at(41)[1] + 1), 1e-29);
  const Model<Jet> model(wedge);
  Vector<Jet> x = model.initial_state();
  x << x[0].seeded(0), x[1].seeded(1);
  const Vector<Jet> y = model.exact_flow(x, 1.5);
  // With q = a, the crossing is at sqrt(2 a), and p = t - 2 sqrt(2 a) after it.
  EXPECT_NEAR(detail::to_double(y[1].slope(0)), -2, 1e-15);
}

TEST(Kinks, AHertzContactIsFiniteWhereItIsOff) {
  const Model<double> model(
      particle_in([](Expr q) { return pow(max(q - 1, 0), 2.5) + sqrt(max(0, q)); }, -1, 1));
  EXPECT_EQ(model.hessian_times(model.initial_state(), Vector<double>::Ones(2))[0], 0);
}

// The bump is higher than the particle's energy, and its force at the start is 1e-96.
TEST(Plateaus, AFarBumpIsNotSteppedOver) {
  const System bump = particle_in([](Expr q) { return 2 * exp(-q * q); }, -15, 1);
  EXPECT_LT(abs(Reference(bump).at(30)[1] + 1), 1e-28);
  const Model<double> model(bump);
  EXPECT_NEAR(model.exact_flow(model.initial_state(), 30)[1], -1, 1e-12);
  const System spike = particle_in([](Expr q) { return 2 / pow(cosh(20 * q), 2); }, -4, 1);
  // Dividing by an exponential cancels k bits of term k. At k = 22, in double: 2^(22 - 53 - 58).
  EXPECT_LT(abs(Reference(spike).at(8)[1] + 1), 0x1p-89);
  const System cliff = particle_in([](Expr q) { return -1.5 * tanh(1000 * q); }, -15, 1);
  EXPECT_LT(abs(Reference(cliff).at(30)[1] - sqrt(Quad(7))), 1e-28);
}

}  // namespace
}  // namespace clausius
