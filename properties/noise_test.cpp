// The equations that noise makes, their audit, and the thermostat.
#include "clausius/properties/noise_test.hpp"

#include <gtest/gtest.h>

#include "clausius/convergence/transition.hpp"
#include "clausius/integrators.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/schemes/ybaby.hpp"

namespace clausius::noisy {
namespace {

Verdict audited(const System& system, const char* law) {
  return audit({system}, {.cases = 10}).verdict(law);
}

// Two bodies of unit heat capacity exchange heat: M = a x0 x1 (1, -1) (1, -1)'.
Laws two_bodies(const Terms& x, Expr a) {
  const Expr y = sqrt(a * x[0] * x[1]);
  return {.energy = x[0] + x[1],
          .entropy = log(x[0]) + log(x[1]),
          .factors = {{{x[0], y}, {x[1], -y}}},
          .gradient_flow = true,
          .boltzmann = Expr(0.5)};
}

TEST(Noise, BoltzmannsDriftHasTheDivergenceOfM) {
  const System system = made_of(2, two_bodies);
  const Model<double> model(system, {0.5, 1.25, 2}, 0.25);
  const Vector<double> x = model.initial_state();
  EXPECT_NEAR(model.field(x)[0], 0.25 * 2 * (1.25 - 0.5) * (1 + 0.5), 1e-15);
  EXPECT_NEAR(std::pow(model.noise(x).at(0)[1], 2), 0.25 * 2 * 0.5 * 2 * 0.5 * 1.25, 1e-15);
  const Certificate certificate =
      certify(built_in().scheme("euler-maruyama"), {system}, {.cases = 5});
  for (const char* property : {"weak-order", "energy", "invariants"})
    EXPECT_EQ(certificate.verdict(property), Verdict::holds) << property;
  EXPECT_EQ(audited(system, "stationary"), Verdict::holds);
}

TEST(Noise, AnEquilibriumThatIsNotStationaryIsFound) {
  const System relativistic = made_of(2, [](const Terms& x, Expr a) {
    return Laws{.energy = sqrt(1 + x[1] * x[1]) + x[0] * x[0],
                .pairs = {{x[0], x[1]}},
                .damping = 1,
                .temperature = a};
  });
  const System compressible = made_of(3, [](const Terms& x, Expr a) {
    return Laws{.energy = x[0] * x[0] + x[1] * x[1] + x[2],
                .entropy = x[2],
                .factors = {{{x[1], 1}, {x[2], -2 * x[1]}}},
                .entries = {{x[0], x[1], x[0]}},
                .boltzmann = a};
  });
  EXPECT_EQ(audited(relativistic, "stationary"), Verdict::fails);
  EXPECT_EQ(audited(compressible, "stationary"), Verdict::fails);
  EXPECT_EQ(audited(compressible, "noise"), Verdict::holds);
}

// The divergence of L is infinite there.
TEST(Noise, AnOutflowThatIsNotFiniteDoesNotHold) {
  const System system = made_of(3, [](const Terms& x, Expr a) {
    return Laws{.energy = x[0] * x[0] + x[1] * x[1] + x[2],
                .entropy = x[2],
                .factors = {{{x[1], 1}, {x[2], -2 * x[1]}}},
                .entries = {{x[0], x[1], sqrt(x[0] - 0.5)}},
                .boltzmann = a};
  });
  const Finding finding = audit({system.with("x0", 0.5)}, {.cases = 3}).systems[0]["stationary"];
  EXPECT_EQ(finding.verdict, Verdict::inconclusive);
  EXPECT_NE(finding.reason.find("not finite"), std::string::npos) << finding.reason;
}

// Rotation by a random angle keeps the radius in Stratonovich's sense alone.
TEST(Noise, MustKeepWhatIsDeclared) {
  const auto rotation = [](Calculus calculus, double stretch, bool as_constraint = false) {
    return made_of(2, [=](const Terms& x, Expr a) {
      const Expr radius = x[0] * x[0] + x[1] * x[1];
      Laws laws{.energy = radius,
                .invariants = {{"radius", radius}},
                .field = {{x[0], 0}, {x[1], 0}},
                .noise = {{{x[0], -a * x[1]}, {x[1], stretch * a * x[0]}}},
                .calculus = calculus};
      if (as_constraint) laws.constraints = {{"circle", radius - 2}};
      return laws;
    });
  };
  for (const std::string law : {"noise", "invariants", "constraints"}) {
    const bool held = law == "constraints";
    EXPECT_EQ(audited(rotation(Calculus::stratonovich, 1, held), law.c_str()), Verdict::holds)
        << law;
    EXPECT_EQ(audited(rotation(Calculus::stratonovich, 2, held), law.c_str()), Verdict::fails)
        << law;
    EXPECT_EQ(audited(rotation(Calculus::ito, 1, held), law.c_str()), Verdict::fails) << law;
  }
  const Certificate certificate = certify(built_in().scheme("euler-maruyama"),
                                          {rotation(Calculus::stratonovich, 1)}, {.cases = 5});
  EXPECT_EQ(certificate.verdict("energy"), Verdict::fails);
  EXPECT_EQ(certificate.verdict("invariants"), Verdict::fails);
  EXPECT_FALSE(certificate.systems[0]["weak-order"].trivial);
}

TEST(Noise, EndsALinearInvariantThatTheDriftHas) {
  const System system = made_of(2, [](const Terms& x, Expr a) {
    return Laws{.field = {{x[0], -x[0]}, {x[1], x[0]}}, .noise = {{{x[0], a}}}};
  });
  EXPECT_EQ(audited(system, "invariants"), Verdict::not_applicable);
}

// Against the solution of dp = -gamma (1 + 2 a C) p dt + sqrt(2 gamma m k T) dW by Taylor's series.
TEST(Thermostat, IsTheExactStepOfTheModifiedFriction) {
  const System system = System(WarmHenonHeiles{}).with("gamma", 0.75);
  const Model<double> model(system);
  const Correction<double> weights = verlet_correction(0.9);
  const auto thermalised = [&](const Vector<double>& p, const std::vector<Quad>& draws) {
    Vector<double> x = model.initial_state();
    x.segment(2, 2) = p;
    const double energy = model.modified_energy(x, weights);
    model.draws().hold(draws);
    const detail::DrawSource::Step step(model.draws());
    dissipate(model, x, 1.5, weights);
    EXPECT_NEAR(model.modified_energy(x, weights), energy, 1e-14);
    return Vector<double>(x.segment(2, 2));
  };
  detail::LinearLaw<double> equation{Matrix<double>(2, 2), Vector<double>::Zero(2),
                                     Matrix<double>::Zero(2, 2)};
  Matrix<double> gain(2, 2);
  Matrix<double> spread(2, 2);
  for (const int i : {0, 1}) {
    Vector<double> x = model.initial_state();
    x.segment(2, 2) = Vector<double>::Unit(2, i);
    equation.gain.col(i) = model.modified_irreversible(x, weights).segment(2, 2);
    equation.covariance(i, i) = 2 * 0.25 * model.modified_friction(x, weights)(2 + i, 2 + i);
    gain.col(i) = thermalised(Vector<double>::Unit(2, i), {0, 0});
    spread.col(i) = thermalised(Vector<double>::Zero(2), {1 - i, i});
  }
  const detail::Transition exact = detail::transition_over(equation, 1.5);
  EXPECT_GT(std::abs(exact.gain(0, 1)), 1e-3);
  EXPECT_LT((gain - exact.gain).norm(), 1e-14);
  EXPECT_LT((spread.lazyProduct(spread.transpose()) - exact.covariance).norm(), 1e-14);
}

struct WarmPendulum : Pendulum {
  static constexpr Laws laws(Formulas<3> x, Formulas<4> a) {
    Laws all = Pendulum::laws(x, a);
    all.boltzmann = Expr(1);
    return all;
  }
};

TEST(Thermostat, RunsOnACompiledSystem) {
  const Inlined<WarmPendulum> compiled;
  const Model<double> interpreted(WarmPendulum{});
  const Vector<double> end = integrate(Mybaby{}, compiled, compiled.initial_state(), 0.1, 50);
  EXPECT_LT((end - integrate(Mybaby{}, interpreted, interpreted.initial_state(), 0.1, 50)).norm(),
            1e-12);
  const Model<double> cold(Pendulum{});
  EXPECT_GT((end - integrate(Mybaby{}, cold, cold.initial_state(), 0.1, 50)).norm(), 1e-2);
}

TEST(Thermostat, DrawsAreStandardNormal) {
  constexpr int count = 40'000;
  Draws<double> draws;
  const Eigen::ArrayXd sample = draws(count);
  const double error = 4 / std::sqrt(count);  // times each moment's standard deviation
  EXPECT_NEAR(sample.mean(), 0, error);
  EXPECT_NEAR(sample.square().mean(), 1, error * std::sqrt(2));
  EXPECT_NEAR(sample.square().square().mean(), 3, error * std::sqrt(96));
}

}  // namespace
}  // namespace clausius::noisy
