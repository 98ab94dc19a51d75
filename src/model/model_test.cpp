#include "clausius/model/model.hpp"

#include <gtest/gtest.h>

#include "clausius/catalogue.hpp"
#include "clausius/stepping/dissipation.hpp"

namespace clausius {
namespace {

double distance(const Vector<Quad>& a, const Vector<Quad>& b) {
  return detail::converted<double>(a - b).norm();
}

// One pair and a bath, with the energy and the friction that a test gives it.
System oscillator_with(const std::function<void(Laws&, Expr q, Expr p, Expr S)>& change) {
  const Coordinate q{"q", 0.5, {0.25, 0.75}};
  const Coordinate p{"p", 0.5, {-1, 1}};
  const Coordinate S{"S", 0, {-1, 1}};
  return {{"test", "test", 3, {q, p, S}, {0.125, 0.25}, 1}, [&](detail::Graph& graph) {
            const auto variable = [&](int i) { return Expr(graph, graph.input(i)); };
            Laws laws{variable(1) * variable(1) / 2 + variable(2),
                      variable(2),
                      {{variable(0), variable(1)}}};
            change(laws, variable(0), variable(1), variable(2));
            return laws;
          }};
}

TEST(Model, DifferentiatesEveryFunctionAsJetsDo) {
  const System system = oscillator_with([](Laws& laws, Expr q, Expr p, Expr S) {
    laws.energy = sqrt(q) * cbrt(q + 1) + exp(p) * log(q) + sin(p) / cos(q) + tan(q) * atan(p) +
                  sinh(q) * cosh(S) - tanh(p * S) + pow(q, 1.4) + pow(q, p) + pow(p + 2, -3);
  });
  const Model<Jet> model(system, system.sample(0));
  const Vector<Jet> x = model.initial_state();
  const Vector<Jet> w = Model<Jet>(system, system.sample(1)).initial_state();
  Vector<Jet> along = x;
  for (int i = 0; i < 3; ++i) along[i] = x[i].seeded(0, w[i]);
  using detail::is_rounding;
  EXPECT_TRUE(is_rounding(model.energy(along).slope(0) - model.energy_gradient(x).dot(w)));
  for (int i = 0; i < 3; ++i) {
    EXPECT_TRUE(
        is_rounding(model.energy_gradient(along)[i].slope(0) - model.hessian_times(x, w)[i]));
  }
  // The Taylor recurrences of every function: the flow conserves the energy.
  const Model<Quad> quad(system, system.sample(0));
  const Vector<Quad> y = quad.exact_flow(quad.initial_state(), 0.0625);
  EXPECT_LT(abs(quad.energy(y) - quad.energy(quad.initial_state())), 1e-31);
  EXPECT_GT(distance(y, quad.initial_state()), 0.01);
}

TEST(Model, ChecksSeparabilityAndDoesNotAssumeIt) {
  const System coupled =
      oscillator_with([](Laws& laws, Expr q, Expr p, Expr) { laws.energy += 1e-20 * q * p * p; });
  EXPECT_THROW(std::ignore = Model<double>(coupled).force(Vector<double>::Ones(3)), NotApplicable);
  const System disguised = oscillator_with([](Laws& laws, Expr q, Expr p, Expr) {
    laws.energy += sin(q + p) - sin(q) * cos(p) - cos(q) * sin(p);
  });
  EXPECT_TRUE(disguised.structure().separable);
}

TEST(Model, ClosedFormsEqualTheGeneralFlows) {
  for (const char* name : {"harmonic", "pendulum", "henon-heiles"}) {
    const System& system = built_in().system(name);
    ASSERT_TRUE(system.structure().closed_form) << name;
    const Model<Quad> model(system, system.sample(2));
    const Vector<Quad> x = model.initial_state();
    const Correction<Quad> correction = verlet_correction(Quad(0.5));
    Vector<Quad> plain = x;
    Vector<Quad> modified = x;
    dissipate(model, plain, 0.25);
    dissipate(model, modified, 0.25, correction);
    EXPECT_LT(distance(plain, model.irreversible_flow(x, 0.25)), 1e-31) << name;
    EXPECT_LT(distance(modified, model.modified_flow(x, 0.25, correction)), 1e-31) << name;
    EXPECT_GT(distance(modified, plain), 1e-6) << name;
  }
}

TEST(Model, DampsExactlyIntoABathThatWarms) {
  const System system = oscillator_with([](Laws& laws, Expr q, Expr p, Expr S) {
    laws.energy = p * p / 2 + q * q / 2 + exp(S);
    laws.factors = {{{p, exp(S / 2)}, {S, -p * exp(-S / 2)}}};
    laws.damping = 1;
  });
  EXPECT_FALSE(system.structure().closed_form);
  const Model<Quad> model(system);
  Vector<Quad> x = model.initial_state();
  dissipate(model, x, 3);
  EXPECT_LT(abs(x[1] - exp(Quad(-3)) / 2), 1e-32);
  EXPECT_LT(abs(model.energy(x) - model.energy(model.initial_state())), 1e-32);
}

TEST(Model, ScalesTheFrictionInEveryForm) {
  const System& system = built_in().system("two-gas");
  const Model<Quad> half(system, system.sample(0), 0.5);
  const Model<Quad> weaker(system.with("alpha", system.sample(0).back() / 2), [&] {
    std::vector<Quad> values = system.sample(0);
    values.back() /= 2;
    return values;
  }());
  const Vector<Quad> x = half.initial_state();
  EXPECT_LT(distance(half.field(x), weaker.field(x)), 1e-32);
  EXPECT_LT(distance(half.exact_flow(x, 0.125), weaker.exact_flow(x, 0.125)), 1e-31);
  EXPECT_LT(distance(half.frozen().exact_flow(x, 0.125), weaker.irreversible_flow(x, 0.125)),
            1e-31);
}

TEST(Model, RefusesMisuse) {
  const System& pendulum = built_in().system("pendulum");
  EXPECT_THROW(Model<double>(pendulum, {1, 2}), InputError);
  EXPECT_THROW(std::ignore = Model<double>(pendulum).energy(Vector<double>(2)),
               std::invalid_argument);
  EXPECT_THROW(std::ignore = Model<double>(pendulum).parameter("q"), NotApplicable);
  EXPECT_THROW(std::ignore = pendulum.with("m", -1), InputError);
  EXPECT_THROW(std::ignore = pendulum.with("q", std::numeric_limits<Quad>::quiet_NaN()),
               InputError);
  EXPECT_THROW(std::ignore = pendulum.with_steps({0, 1}), InputError);
  EXPECT_THROW(std::ignore = pendulum.with_listed_steps({}), InputError);
  EXPECT_THROW(oscillator_with([](Laws& laws, Expr q, Expr p, Expr) {
                 laws.pairs.push_back({q, p});
               }),
               InputError);
  EXPECT_THROW(oscillator_with([](Laws& laws, Expr q, Expr, Expr) { laws.damping = q; }),
               InputError);
  EXPECT_THROW(oscillator_with([](Laws& laws, Expr, Expr, Expr) { laws.friction = {{0}}; }),
               InputError);
  EXPECT_THROW(sqrt(Expr(2)), std::logic_error);
}

TEST(Model, ExactFlowStopsAtASingularity) {
  const System system =
      oscillator_with([](Laws& laws, Expr q, Expr, Expr) { laws.energy += -pow(q, 4); });
  const Model<double> model(system);
  EXPECT_THROW(std::ignore = model.exact_flow(model.initial_state(), 10), NoConvergence);
}

}  // namespace
}  // namespace clausius
