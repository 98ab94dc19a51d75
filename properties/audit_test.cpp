// Each law of the audit, against a system that breaks it.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/systems/oscillators.hpp"

namespace clausius {
namespace {

using Breakage = std::function<void(Laws&, Formulas<3>, Formulas<4>)>;

System broken_pendulum(const Breakage& breakage) {
  return {built_in().system("pendulum").description(), [&](detail::Graph& graph) {
            const auto x = [&](int i) { return Expr(graph, graph.input(i)); };
            const auto a = [&](int i) { return Expr(graph, graph.parameter(i)); };
            Laws laws = detail::trace<Pendulum>(graph);
            breakage(laws, {x(0), x(1), x(2)}, {a(0), a(1), a(2), a(3)});
            return laws;
          }};
}

void set_poisson(Laws& laws, FormulaMatrix matrix) {
  laws.pairs.clear();
  laws.damping.reset();
  laws.poisson = std::move(matrix);
}

// M = weight y y', with the pendulum's own y.
void weigh_friction(Laws& laws, Formulas<3> x, Formulas<4> a, Expr weight) {
  const Expr heat = -x[1] / (a[0] * a[2]);
  laws.factors.clear();
  laws.damping.reset();
  laws.friction = {{0, 0, 0}, {0, weight, weight * heat}, {0, weight * heat, weight * heat * heat}};
}

void expect_broken(const char* law, const char* entry, const Breakage& breakage, int cases = 20) {
  const System system = broken_pendulum(breakage);
  const Certificate certificate = audit({system}, {.cases = cases});
  const Finding& finding = certificate["pendulum"][law];
  EXPECT_EQ(finding.verdict, Verdict::fails) << law;
  EXPECT_NE(finding.reason.find(entry), std::string::npos) << finding.reason;
  EXPECT_FALSE(certificate.passed());
  EXPECT_THROW(certify(built_in().scheme("rk3"), {system}, {.cases = cases}), InputError);
}

TEST(Audit, PassesEveryBuiltInSystem) {
  EXPECT_TRUE(audit(built_in().systems, {.cases = 100}).passed());
}

TEST(Audit, NamesTheLawAndTheEntry) {
  expect_broken("antisymmetry", "(q, p)", [](Laws& laws, auto, auto) {
    set_poisson(laws, {{0, 1, 0}, {1, 0, 0}, {0, 0, 0}});
  });
  expect_broken("jacobi", "(q, p, S)", [](Laws& laws, auto x, auto) {
    set_poisson(laws, {{0, 1, 0}, {-1, 0, x[1]}, {0, -x[1], 0}});
  });
  expect_broken("entropy-degeneracy", "(p)",
                [](Laws& laws, auto x, auto) { laws.entropy += 1e-9 * x[0]; });
  expect_broken("energy-degeneracy", "M grad E",
                [](Laws& laws, auto x, auto) { laws.energy += 1e-9 * x[2]; });
  expect_broken("friction-symmetry", "(p, S)", [](Laws& laws, auto x, auto a) {
    weigh_friction(laws, x, a, a[3]);
    laws.friction[1][2] += 1;
  });
  expect_broken("semidefinite", "negative direction",
                [](Laws& laws, auto x, auto a) { weigh_friction(laws, x, a, -a[3]); });
  expect_broken("semidefinite", "(q, p)", [](Laws& laws, auto, auto) {
    laws.factors.clear();
    laws.friction = {{0, 1, 0}, {1, 0, 0}, {0, 0, 0}};
  });
  expect_broken("damping", "gamma p", [](Laws& laws, auto, auto a) { laws.damping = 2 * a[3]; });
  expect_broken("damping", "(p, S)", [](Laws& laws, auto x, auto a) {
    const Expr T = a[2] + x[0] * x[0];
    laws.energy += x[0] * x[0] * x[2];
    laws.factors = {detail::bath_coupling(x[1], a[0], x[2], T, a[3])};
  });
}

// The weight is negative within 0.02 of a point in four dimensions: 1e-8 of the ranges.
TEST(Audit, SearchesOutARareNegativeDirection) {
  expect_broken(
      "semidefinite", "negative direction",
      [](Laws& laws, auto x, auto a) {
        const Expr distance =
            pow(x[0] - 1.3, 2) + pow(x[1] + 2.1, 2) + pow(x[2] - 0.4, 2) + pow(a[1] - 1.7, 2);
        weigh_friction(laws, x, a, a[3] * (distance - 0.0004) / (1 + distance));
      },
      1000);
}

TEST(Audit, SearchesOutANarrowDipThatNothingSlopesTowards) {
  expect_broken(
      "semidefinite", "negative direction",
      [](Laws& laws, auto x, auto a) {
        weigh_friction(
            laws, x, a,
            a[3] * (1 - 1.001 * exp(-100 * (pow(x[0] - 1.234, 2) + pow(x[1] - 0.77, 2)))));
      },
      1000);
}

TEST(Audit, RefusesASystemThatIsNotFiniteSoThatNoSchemeIsBlamed) {
  const System logarithmic =
      broken_pendulum([](Laws& laws, auto x, auto) { laws.energy += log(x[0] + 2.99); });
  EXPECT_THROW(audit({logarithmic}), InputError);
  const System rarely = broken_pendulum(
      [](Laws& laws, auto x, auto) { laws.energy += sqrt(pow(x[0] - 1.3, 2) - 0.0001); });
  EXPECT_THROW(certify(built_in().scheme("rk3"), {rarely}), InputError);
}

}  // namespace
}  // namespace clausius
