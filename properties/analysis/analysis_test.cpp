#include "clausius/properties/analysis/analysis.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "clausius/properties/analysis/conditions/trees.hpp"
#include "clausius/properties/analysis/methods_test.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/schemes/composition.hpp"
#include "clausius/schemes/rk3.hpp"

namespace clausius::methods {
namespace {

int proved(const Scheme& scheme) {
  return analyse(scheme, {.find_suspects = false}).orders[0].value;
}

std::optional<int> expanded(const Scheme& scheme, const System& system) {
  return check(scheme, system, "order", {.cases = 2, .order = 1}).value;
}

TEST(Analysis, CountsTheTreesOfEachKind) {
  const auto counts = [](const Scheme& scheme) {
    const auto trees =
        detail::proof::tree_conditions(detail::proof::tableau_of(*scheme.coefficients), false);
    std::vector<std::size_t> all(7);
    for (std::size_t& count : all) count = trees->next().value().size();
    return all;
  };
  EXPECT_EQ(counts(classical()), (std::vector<std::size_t>{1, 1, 2, 4, 9, 20, 48}));
  EXPECT_EQ(counts(ars443()), (std::vector<std::size_t>{2, 4, 14, 52, 214, 916, 4116}));
  EXPECT_EQ(counts(nystrom5()), (std::vector<std::size_t>{1, 2, 3, 5, 9, 16, 30}));
}

TEST(Analysis, ProvesThePublishedOrdersAndTheStepsHaveThem) {
  const System& damped = built_in().system("henon-heiles");
  for (const Scheme& scheme : std::vector<Scheme>{
           Rk3{}, built_in().scheme("verlet"), dormand_prince(), butcher6(), radau3(), sdirk4(),
           ars443(), stoermer(), nystrom5(), carpenter_kennedy(), ruth3()}) {
    const Analysis analysis = analyse(scheme);
    EXPECT_TRUE(analysis.passed()) << scheme.name;
    EXPECT_EQ(analysis.orders[0].value, scheme.order) << scheme.name;
    const bool without_friction = !analysis.notes.empty();
    EXPECT_EQ(expanded(scheme, without_friction ? damped.with("gamma", 0) : damped), scheme.order)
        << scheme.name;
  }
  EXPECT_NEAR(analyse(classical()).orders[0].error_norm.value_or(0), 1.45e-2, 1e-4);
  EXPECT_NEAR(analyse(dormand_prince()).orders[0].error_norm.value_or(0), 3.99e-4, 1e-6);
}

// Kutta's families of order 3 and 4, and changes to them that keep the lowest conditions.
RungeKutta random_tableau(std::mt19937& random) {
  const auto draw = [&] { return Quad(1 + random() % 997) / 2003; };
  const Quad u = draw();
  const Quad v = 0.5 + draw();
  RungeKutta m{"random", {}, rows("; 1/2; 0 0; 0 0 0;"), {}};
  if (random() % 2 == 0) {
    m.a[2] = {0.5 - 1 / (6 * v), 1 / (6 * v)};
    m.a[3] = {0, 1 - 3 * v, 3 * v};
    m.b = {Quad(1) / 6, Quad(2) / 3 - v, v, Quad(1) / 6};
  } else {
    const Quad b2 = (3 * v - 2) / (6 * u * (v - u));
    const Quad b3 = (2 - 3 * u) / (6 * v * (v - u));
    m.a[1] = {u};
    m.a[2] = {v - 1 / (6 * u * b3), 1 / (6 * u * b3)};
    m.b = {1 - b2 - b3, b2, b3, 0};
  }
  const Quad change = draw();
  m.a[2].resize(4);
  if (const auto from = random() % 6; from < 4) m.a[2][from] += change;
  if (const auto to = random() % 6;
      to < 4 && std::accumulate(m.a[2].begin(), m.a[2].end(), Quad(0)) > 0)
    m.a[2][to] -= change;
  return m;
}

TEST(Analysis, AgreesWithTheExpansionsOnRandomTableaus) {
  std::mt19937 random(1);
  std::map<int, int> seen;
  for (int k = 0; k < 40; ++k) {
    const RungeKutta method = random_tableau(random);
    const RungeKutta other = k % 8 == 0 ? method : random_tableau(random);
    const Scheme scheme =
        k % 4 > 1 ? Scheme(method)
        : k % 4 == 0
            ? Scheme(Additive{"additive", {}, {method.a, method.b}, {other.a, other.b}})
            : Scheme(Partitioned{"partitioned", {}, {method.a, method.b}, {other.a, other.b}});
    ++seen[proved(scheme)];
    EXPECT_EQ(expanded(scheme, built_in().system("two-gas")), proved(scheme)) << k;
  }
  EXPECT_EQ(seen.size(), 4);
}

TEST(Analysis, FindsSymmetryAndSymplecticityWhereCertifyDoes) {
  const System free = built_in().system("pendulum").with("gamma", 0);
  const Nystrom verlet{"verlet", 2, rows("; 1/2;"), list("0 1"), list("1/2 0"), list("1/2 1/2")};
  const Nystrom implicit{"midpoint", 2, rows("1/4;"), list("1/2"), list("1/2"), list("1")};
  const RungeKutta shuffled{"trapezoid", 2, rows("1/2 1/2; ; 7;"), list("1/2 1/2 0")};
  const RungeKutta midpoint{"midpoint", 2, rows("1/2;"), list("1")};
  for (const Scheme& scheme : std::vector<Scheme>{
           verlet, implicit, shuffled, midpoint, classical(), nystrom5(), stoermer(), ars443(),
           ruth3(), alternating({Flow::A, Flow::B, Flow::A}, list("1/2 1 1/4 1/4"))}) {
    const Analysis analysis = analyse(scheme);
    const auto holds = [&](const char* property) {
      return check(scheme, free, property, {.cases = 2}).verdict == Verdict::holds;
    };
    EXPECT_EQ(analysis.symmetric, holds("symmetry")) << scheme.name;
    EXPECT_EQ(analysis.symplectic, holds("poisson")) << scheme.name;
  }
}

TEST(Analysis, GivesStabilityAndStageOrder) {
  const auto of = [](const char* a, const char* b) {
    return analyse(RungeKutta{"m", {}, rows(a), list(b)}).stability.at(0);
  };
  const Stability rk4 = analyse(classical()).stability.at(0);
  EXPECT_NEAR(rk4.real_interval, 2.785293563405282, 1e-14);
  EXPECT_NEAR(rk4.imaginary_interval, std::sqrt(8), 1e-14);
  EXPECT_FALSE(rk4.a_stable);
  EXPECT_EQ(of(";", "1").imaginary_interval, 0);
  EXPECT_NEAR(of("; 1/27; 0 4/27;", "0 0 1").real_interval, 18, 1e-13);  // Chebyshev's touches 1
  EXPECT_LT(of("; 1/28; 0 4/27;", "0 0 1").real_interval, 14);
  EXPECT_TRUE(of("1/2;", "1").a_stable);
  EXPECT_FALSE(of("1/2;", "1").l_stable);
  EXPECT_FALSE(of("0.49;", "1").a_stable);
  EXPECT_TRUE(of("1; 0 -1;", "1 0").l_stable);  // an idle stage has no pole
  EXPECT_TRUE(std::isinf(of("-1;", "-1").imaginary_interval));
  EXPECT_FALSE(of("-1;", "-1").a_stable);  // by its pole alone
  EXPECT_TRUE(analyse(radau3()).stability.at(0).l_stable);
  EXPECT_TRUE(analyse(sdirk4()).stability.at(0).l_stable);
  EXPECT_TRUE(analyse(ars443()).stability.at(1).l_stable);
  EXPECT_EQ(analyse(radau3()).stage_order, 2);
  EXPECT_EQ(analyse(sdirk4()).stage_order, 1);
}

TEST(Analysis, FindsTheIntervalOfAStabilisedMethodOfManyStages) {
  constexpr std::size_t s = 40;
  const Quad w = Quad(1) / (s * s);
  Coefficients::Rows a(s + 1, Coefficients::List(s));  // by Chebyshev's recurrence
  a[1][0] = w;
  for (std::size_t i = 2; i <= s; ++i) {
    for (std::size_t j = 0; j < i; ++j)
      a[i][j] = j + 1 == i ? 2 * w : 2 * a[i - 1][j] - a[i - 2][j];
  }
  const RungeKutta method{"chebyshev", 1, {a.begin(), a.end() - 1}, a.back()};
  EXPECT_NEAR(analyse(method).stability.at(0).real_interval, 2 * s * s, 1e-6);
}

TEST(Analysis, KnowsWhatAQuadraticKineticEnergyAdds) {
  // Blanes and Moan's SRKN 11b.
  Coefficients::List half = list(
      "0.0414649985182624 0.123229775946271 0.198128671918067 0.290553797799558 "
      "-0.0400061921041533 -0.127049212625417 0.0752539843015807 -0.246331761062075 "
      "-0.0115113874206879 0.357208872795928");
  half.push_back(0.5 - half[0] - half[2] - half[4] - half[6] - half[8]);
  Coefficients::List all = half;
  all.push_back(1 - 2 * (half[1] + half[3] + half[5] + half[7] + half[9]));
  all.insert(all.end(), half.rbegin(), half.rend());
  const Analysis analysis = analyse(alternating({Flow::B, Flow::A}, all));
  EXPECT_EQ(analysis.orders[0].value, 4);
  EXPECT_EQ(analysis.order_with_quadratic_kinetic_energy, 6);
  EXPECT_GT(analysis.orders[0].floor, 0);
  const Analysis claimed = analyse(alternating({Flow::B, Flow::A}, all, 6));
  EXPECT_FALSE(claimed.passed());
  EXPECT_EQ(claimed.notes.back(), "The claim is met where the kinetic energy is quadratic");
}

Coefficients::List jump(int root) {
  const Quad w = 1 / (2 - pow(Quad(2), 1 / Quad(root)));
  return {w, 1 - 2 * w, w};
}

TEST(Analysis, ClaimsOfAnInexactYOnlyWhatIsProved) {
  const Coefficients::List w = jump(3);
  Splitting method = alternating(
      {Flow::Y, Flow::R, Flow::Y},
      {w[0] / 2, w[0], w[0] / 2, w[1] / 2, w[1], w[1] / 2, w[0] / 2, w[0], w[0] / 2}, 4);
  for (const auto& [solver, order, verdict] : {std::tuple{Solver::exact, 4, Verdict::holds},
                                               {Solver::rk4, 4, Verdict::holds},
                                               {Solver::euler, 1, Verdict::fails},
                                               {Solver::midpoint, 3, Verdict::inconclusive}}) {
    method.irreversible = solver;
    EXPECT_EQ(proved(method), order);
    EXPECT_EQ(check(method, built_in().system("two-gas"), "order-conditions").verdict, verdict);
    EXPECT_EQ(expanded(method, built_in().system("two-gas")), order);
  }
  EXPECT_EQ(proved(alternating({Flow::A, Flow::Y}, list("1 1"))), 0);
  EXPECT_EQ(proved(alternating({Flow::A}, {})), 0);
  EXPECT_TRUE(analyse(alternating({Flow::Y}, list("1"))).orders[0].is_bound);
}

TEST(Analysis, ComposesFromTheOrderAndTheSymmetryThatTheBaseReallyHas) {
  using Of = Composition<Scheme>;
  const Of fourth{"jump", 4, RungeKutta{"midpoint", 9, rows("1/2;"), list("1")}, jump(3)};
  EXPECT_EQ(proved(fourth), 4);
  EXPECT_EQ(analyse(fourth).symplectic, true);
  EXPECT_EQ(proved(Of{"twice", 6, fourth, jump(5)}), 6);
  EXPECT_EQ(proved(Of{"heun", 4, RungeKutta{"heun", 2, rows("; 1;"), list("1/2 1/2")}, jump(3)}),
            3);
  EXPECT_FALSE(
      analyse(Of{"doubled", 1, RungeKutta{"euler", 1, rows(";"), list("2")}, {1}}).passed());

  const Of measured{"jump", 4, built_in().scheme("ybaby"), jump(3)};
  EXPECT_EQ(proved(measured), 4);
  const Finding unsymmetric = check(measured, built_in().system("two-gas"), "order-conditions");
  EXPECT_TRUE(unsymmetric.reason.starts_with("the order is 3, not 4")) << unsymmetric.reason;
  EXPECT_EQ(expanded(measured, built_in().system("two-gas")), 3);
  EXPECT_TRUE(analyse(measured, {.system = &built_in().system("rigid-body")}).orders[0].is_bound);
}

TEST(Analysis, TakesEachPartOfAPairAtItsOwnTimes) {
  Additive method = ars443();
  method.reversible.c = method.irreversible.c = list("0 1/2 2/3 1/2 1");
  EXPECT_TRUE(analyse(method).passed());
  method.irreversible.c[2] = 1;
  const Analysis analysis = analyse(method);
  EXPECT_EQ(analysis.find("order_with_time")->value, 1);
  EXPECT_EQ(analysis.suspects.at(0).message, "irreversible.c[3] is 1; 2/3 gives order 3");
}

TEST(Analysis, RefusesWhatItCannotRead) {
  struct Derived : Rk3 {};  // it could step otherwise
  EXPECT_THROW(analyse(Derived{}), InputError);
  EXPECT_THROW(analyse(RungeKutta{"short", 1, rows(";"), list("1 0")}), InputError);
  EXPECT_THROW(analyse(RungeKutta{"long", 1, rows("0 1;"), list("1")}), InputError);
  EXPECT_FALSE(
      analyse(RungeKutta{"nan", 1, rows(";"), {std::numeric_limits<Quad>::quiet_NaN()}}).passed());
}

TEST(NewKinds, UseTheFrictionOfTheSystem) {
  for (const Scheme& scheme : std::vector<Scheme>{ars443(), stoermer(), carpenter_kennedy()}) {
    const Finding rank = check(scheme, built_in().system("pendulum"), "rank", {.cases = 5});
    EXPECT_EQ(rank.verdict, Verdict::holds) << scheme.name << ": " << rank.reason;
  }
  for (const Scheme& scheme : std::vector<Scheme>{nystrom5(), stoermer()})
    EXPECT_EQ(check(scheme, built_in().system("rigid-body"), "order").verdict,
              Verdict::not_applicable);
}

TEST(OrderZero, NamesTheVariableAndThePart) {
  const auto reason = [](const char* weights) {
    return check(alternating({Flow::A, Flow::B, Flow::Y}, list(weights)),
                 built_in().system("pendulum"), "order", {.cases = 2})
        .reason;
  };
  EXPECT_EQ(
      reason("1 1"),
      "the order is 0, not 1; the rates of p and S are wrong: the irreversible part is missing");
  EXPECT_TRUE(
      reason("1/2 1 1").ends_with("the rate of q is wrong: the reversible part is scaled by 0.5"));
  EXPECT_TRUE(
      reason("1 -1 1").ends_with("the rate of p is wrong: the reversible part has the wrong sign"));
  EXPECT_TRUE(reason("1 1.0001 1").ends_with("the reversible part is off by a relative 0.0001"));
  EXPECT_NE(reason("1 2 2").find("p is wrong: the whole field is scaled by 2"), std::string::npos);
  EXPECT_NE(reason("1 2 3").find("the rate of p is wrong;"), std::string::npos);
}

TEST(OrderZero, WeakFrictionDoesNotHideThatTheWholeFieldIsMissing) {
  const System weak = built_in().system("pendulum").with("gamma", 1e-5);
  const Finding order = check(alternating({Flow::A}, list("1")), weak, "order", {.cases = 2});
  EXPECT_NE(order.reason.find("p is wrong: the whole field is missing"), std::string::npos)
      << order.reason;
}

struct VerletAsCode {
  static constexpr auto name = "verlet-as-code";
  void step(const auto& system, auto& x, const auto& h) const { verlet(system, x, h); }
};

TEST(Compositions, ABaseThatIgnoresFrictionIsMeasuredWithoutIt) {
  const Quad w = 1 / (2 - detail::cube_root(Quad(2)));
  const Analysis analysis = analyse(Composition<VerletAsCode>{"jump", 4, {}, {w, 1 - 2 * w, w}});
  EXPECT_EQ(analysis.orders.front().value, 4);
  EXPECT_TRUE(analysis.notes.back().starts_with("The base ignores friction"));
}

}  // namespace
}  // namespace clausius::methods
