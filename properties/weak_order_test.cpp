// weak-order and equilibrium, on schemes in C++.
#include <gtest/gtest.h>

#include <numbers>

#include "clausius/integrators.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/properties/noise_test.hpp"

namespace clausius::noisy {
namespace {

// Euler and Maruyama's step, with a fault in the last variable.
struct FaultyEuler {
  std::string name;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h, auto& draws) const {
    using std::sqrt;
    const std::vector<State> noise = system.noise(x);
    State xi = draws(std::ssize(noise));
    auto& last = xi[xi.size() - 1];
    if (name == "shared") last = xi[0];
    if (name == "two-point") last = last < 0 ? -1 : 1;
    if (name == "greedy" && x[0] > 1.49) last = draws();
    if (name == "cold-in-double" && std::same_as<ScalarOf<State>, double>) last = 0;
    if (name == "hot-midway" && h > 0.05 && h < 0.1) last *= 1.001;
    if (name == "nan") last = std::numeric_limits<double>::quiet_NaN();
    x += h * system.field(x);
    for (int j = 0; j < xi.size(); ++j) x += sqrt(h) * xi[j] * noise[j];
  }
};

// OBABO, and then a term in two draws, which no rule along the axes sees.
struct Entangled {
  std::string name;

  void step(const auto& system, auto& x, const auto& h, auto& draws) const {
    built_in().scheme("ybaby").step(system, x, h);
    const auto xi = draws(3);
    if (name == "variance") x[0] += h * xi[0] * xi[2];
    if (name == "mean") x[0] += h * h * xi[0] * xi[0] * xi[2] * xi[2];
  }
};

// The exact solution of dx = a x dt + x dW.
struct Geometric {
  static constexpr auto name = "geometric";

  void step(const auto& system, auto& x, const auto& h, auto& draws) const {
    using std::exp, std::sqrt;
    x[0] *= exp((system.parameter("a") - 0.5) * h + sqrt(h) * draws());
  }
};

// The exact step of dx = -x dt + sqrt(2) dW, but that its variance errs by h^power. That error is
// doubled at every other power of 4 if it `wavers`.
struct Overheated {
  static constexpr auto name = "overheated";
  double power;
  bool wavers = false;

  void step(const auto& /*system*/, auto& x, const auto& h, auto& draws) const {
    using std::exp, std::log, std::sin, std::sqrt;
    const auto wave = sin(log(h) * (std::numbers::pi / std::log(16)));
    const auto error = exp(power * log(h) + (wavers ? std::log(2) : 0) * wave * wave);
    x[0] = exp(-h) * x[0] + sqrt((1 - exp(-2 * h)) * (1 + error)) * draws();
  }
};

Finding weak_order(const Scheme& scheme, const System& system, std::optional<int> order = {}) {
  return check(scheme, system, "weak-order", {.cases = 8, .order = order});
}

void expect_finding(const Finding& finding, Verdict verdict, const std::string& words) {
  EXPECT_EQ(finding.verdict, verdict) << finding.reason;
  EXPECT_NE(finding.reason.find(words), std::string::npos) << finding.reason;
}

TEST(WeakOrder, TheGeneratorsSeriesIsThatOfAnExactSolution) {
  const System system = made_of(1, [](const Terms& x, Expr a) {
    return Laws{.field = {{x[0], a * x[0]}}, .noise = {{{x[0], x[0]}}}};
  });
  const Finding finding = weak_order(Geometric{}, system, 4);
  EXPECT_EQ(finding.verdict, Verdict::holds) << finding.reason;
  EXPECT_EQ(finding.value, 4);
  EXPECT_TRUE(finding.value_is_bound);
  expect_finding(weak_order(Geometric{}, system, 5), Verdict::inconclusive, "read no further");
  EXPECT_EQ(weak_order(built_in().scheme("euler-maruyama"), system).value, 1);
}

TEST(WeakOrder, OfTheBuiltInSchemes) {
  for (const System& system : {chain(1, 0.25), chain(5, 0.25), System(WarmHenonHeiles{})}) {
    for (const auto& [name, order] :
         {std::pair{"ybaby", 2}, {"mybaby", 2}, {"euler-maruyama", 1}}) {
      const Finding finding = weak_order(built_in().scheme(name), system);
      EXPECT_EQ(finding.verdict, Verdict::holds) << name << ' ' << finding.reason;
      EXPECT_EQ(finding.value, order);
    }
  }
  EXPECT_EQ(weak_order(built_in().scheme("yryry"), chain(1, 0.25)).value, 4);
  const Composition<Scheme> halves{"halves", 2, built_in().scheme("ybaby"), {0.5, 0.5}};
  EXPECT_EQ(weak_order(halves, chain(1, 0.25)).verdict, Verdict::holds);
}

TEST(WeakOrder, AFaultAmongManyDrawsIsNamed) {
  const System system = chain(5, 0.25);
  expect_finding(weak_order(FaultyEuler{"shared"}, system), Verdict::fails,
                 "the covariance of x5 and x9");
  expect_finding(weak_order(Entangled{"variance"}, system, 2), Verdict::fails,
                 "1, not 2: the variance of x0");
  expect_finding(weak_order(Entangled{"mean"}, system, 2), Verdict::fails,
                 "1, not 2: the mean of x0");
  EXPECT_EQ(weak_order(Entangled{"mean"}, system).value, 1);
  EXPECT_EQ(weak_order(Entangled{"none"}, system).value, 2);
}

TEST(WeakOrder, DoesNotHoldWhereNoRuleIsExact) {
  expect_finding(weak_order(FaultyEuler{"two-point"}, chain(1, 0)), Verdict::inconclusive,
                 "not the usual polynomials");
  expect_finding(weak_order(FaultyEuler{"nan"}, chain(1, 0)), Verdict::fails, "not finite");
  EXPECT_THROW(weak_order(FaultyEuler{"greedy"}, chain(1, 0).with("x0", 1.5)), InputError);
}

TEST(WeakOrder, ABranchOnHIsSeenBesideAnyNoiseAndAnyKink) {
  for (const double strength : {0.25, 1e-15}) {
    const System system =
        made_of(1, [=](const Terms& x, Expr a) {
          return Laws{.field = {{x[0], -a * abs(x[0] - 1)}}, .noise = {{{x[0], strength}}}};
        }).with_steps({0.25, 0.25});
    expect_finding(check(FaultyEuler{"hot-midway"}, system, "weak-order", {.cases = 30}),
                   Verdict::inconclusive, "not smooth in h");
    expect_finding(check(Composition<Scheme>{"halves", 1, FaultyEuler{"none"}, {0.5, 0.5}}, system,
                         "weak-order", {.cases = 30}),
                   Verdict::holds, "between the kinks");
  }
}

TEST(WeakOrder, IsThatOfTheStepThatShipsAtAnyState) {
  expect_finding(weak_order(FaultyEuler{"cold-in-double"}, chain(1, 0)), Verdict::fails,
                 "a run in double");
  const System resting = made_of(1, [](const Terms& x, Expr) {
    return Laws{.field = {{x[0], 1 - x[0]}}, .noise = {{{x[0], 1 - x[0]}}}};
  });
  expect_finding(weak_order(FaultyEuler{"none"}, resting.with("x0", 1), 2), Verdict::inconclusive,
                 "a state variable is fixed");
}

TEST(WeakOrder, DoesNotHoldWhereFrictionPutsTheForcesUnderTheTolerance) {
  const System overdamped = made_of(2, [](const Terms& x, Expr a) {
    return Laws{.energy = (x[0] * x[0] + x[1] * x[1]) / 2,
                .pairs = {{x[0], x[1]}},
                .damping = 1e7,
                .temperature = a};
  });
  expect_finding(weak_order(built_in().scheme("ybaby"), overdamped, 2), Verdict::inconclusive,
                 "hides the term h^2");
}

TEST(Equilibrium, NeedsAStableStepWithTheRightLimit) {
  const auto equilibrium = [](const Scheme& scheme, const System& system) {
    return check(scheme, system, "equilibrium", {.cases = 5});
  };
  const System linear = chain(2, 0).with_steps({0.01, 0.05});
  EXPECT_EQ(equilibrium(FaultyEuler{"none"}, linear).verdict, Verdict::holds);
  expect_finding(equilibrium(FaultyEuler{"shared"}, linear), Verdict::fails, "does not tend to");
  expect_finding(equilibrium(FaultyEuler{"nan"}, linear), Verdict::fails, "not finite");
  expect_finding(equilibrium(FaultyEuler{"none"}, linear.with_steps({1, 1})), Verdict::fails,
                 "no stationary distribution");
  expect_finding(equilibrium(built_in().scheme("verlet"), linear), Verdict::fails,
                 "no stationary distribution");
  expect_finding(equilibrium(FaultyEuler{"two-point"}, linear), Verdict::inconclusive,
                 "not linear");
  expect_finding(equilibrium(FaultyEuler{"none"}, chain(1, 0.25)), Verdict::not_applicable,
                 "linear");
  const System unstable = made_of(1, [](const Terms& x, Expr a) {
    return Laws{.field = {{x[0], a * x[0]}}, .noise = {{{x[0], 1}}}};
  });
  expect_finding(equilibrium(FaultyEuler{"none"}, unstable), Verdict::not_applicable,
                 "no stationary distribution");
}

TEST(Equilibrium, GivesAPowerOfHOnlyWhereTheSlopesRestAtIt) {
  const System system =
      made_of(1, [](const Terms& x, Expr) {
        return Laws{.field = {{x[0], -x[0]}}, .noise = {{{x[0], std::numbers::sqrt2}}}};
      }).with_steps({0.0625, 0.0625});
  const auto power_of = [&](const Overheated& scheme) {
    const Finding finding = check(scheme, system, "equilibrium", {.cases = 1});
    const auto power = std::ranges::find(finding.details, "powers.x0", &Detail::key);
    return finding.details.at(power - finding.details.begin()).value;
  };
  EXPECT_EQ(power_of({1.5}), Detail::Value(1.5));
  EXPECT_EQ(power_of({1.25}), Detail::Value());
  EXPECT_EQ(power_of({2, true}), Detail::Value());
}

}  // namespace
}  // namespace clausius::noisy
