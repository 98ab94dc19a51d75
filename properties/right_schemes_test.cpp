// Right schemes in unusual shapes must not fail, and subtle defects must not pass.
#include <gtest/gtest.h>

#include "clausius/integrators.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/schemes/runge_kutta.hpp"
#include "clausius/schemes/splitting.hpp"
#include "clausius/systems/oscillators.hpp"

namespace clausius {
namespace {

const System& pendulum() { return built_in().system("pendulum"); }

// Collocation at Gauss's 3 * 2^level nodes, of twice that order: a_ij integrates the j-th Lagrange
// polynomial up to the i-th node.
RungeKutta gauss_collocation(int level) {
  const auto& rule = detail::gauss_rule<Quad>(3 << level);
  RungeKutta method{"gauss", 2 * static_cast<int>(rule.size()), {}, {}};
  for (const auto& stage : rule) {
    method.b.push_back(stage.weight);
    auto& row = method.a.emplace_back();
    for (const auto& basis : rule) {
      Quad integral = 0;
      for (const auto& [place, weight] : rule) {
        Quad lagrange = weight * stage.place;
        for (const auto& other : rule) {
          if (&other != &basis)
            lagrange *= (place * stage.place - other.place) / (basis.place - other.place);
        }
        integral += lagrange;
      }
      row.push_back(integral);
    }
  }
  return method;
}

TEST(RightSchemes, OrderTwelveIsReadAndItsDefectsAreFoundAtAnyStepSize) {
  const Certificate certificate =
      certify(gauss_collocation(1), {pendulum().with_steps({1e-4, 1e-3})}, {.cases = 3});
  const SystemFindings& found = certificate["pendulum"];
  EXPECT_EQ(found["order"].value, 12);
  EXPECT_EQ(found["poisson"].verdict, Verdict::holds);
  EXPECT_EQ(found["symmetry"].verdict, Verdict::holds);
  EXPECT_EQ(found["energy"].defect_order, 13);
  EXPECT_EQ(found["conformal"].verdict, Verdict::fails);
  EXPECT_EQ(found["degeneracy"].defect_order, 13);
}

TEST(RightSchemes, AnOrderPastTheReachOfTreesIsProvedByQuadrature) {
  const Analysis analysis = analyse(gauss_collocation(2));
  EXPECT_EQ(analysis.orders[0].value, 24);
  EXPECT_TRUE(analysis.stability[0].a_stable);
}

TEST(RightSchemes, ADefectIsAFailureHoweverSmallTheStep) {
  const Finding finding = check(built_in().scheme("rk3"), pendulum().with_steps({1e-12, 1e-12}),
                                "poisson", {.cases = 5});
  EXPECT_EQ(finding.verdict, Verdict::fails);
  EXPECT_EQ(finding.defect_order, 4);
}

TEST(RightSchemes, AFloorThatGrowsWithThePowerIsStillAFloor) {
  for (const int level : {0, 1}) {
    RungeKutta rounded = gauss_collocation(level);
    const auto round = [](Quad& a) { a = parse_decimal(to_string(a, 14)).value_or(0); };
    std::ranges::for_each(rounded.b, round);
    for (auto& row : rounded.a) std::ranges::for_each(row, round);
    const Finding finding = check(rounded, pendulum(), "symmetry", {.cases = 3});
    EXPECT_EQ(finding.verdict, Verdict::holds) << finding.reason;
    EXPECT_GT(finding.floor, 1e-16);
    const Options strict{.cases = 3, .tolerance = 0.9 * finding.floor.value_or(0)};
    EXPECT_EQ(check(rounded, pendulum(), "symmetry", strict).verdict, Verdict::inconclusive);
  }
}

TEST(RightSchemes, StiffFrictionAmplifiesRoundingButBreaksNothing) {
  const Certificate certificate =
      certify(built_in().scheme("ybaby"), {pendulum().with("gamma", 600)}, {.cases = 30});
  EXPECT_EQ(certificate.verdict("symmetry"), Verdict::holds)
      << certificate["pendulum"]["symmetry"].reason;
  EXPECT_EQ(certificate.verdict("order"), Verdict::holds);
  EXPECT_EQ(certificate["pendulum"]["conformal"].sense, "strong");
}

TEST(RightSchemes, ImplicitSolvesConvergeFarFromTheOrigin) {
  SystemDescription far = pendulum().description();
  far.coordinates[0] = {"q", 1e9, {1e9 - 3, 1e9 + 3}};
  const System shifted(far, detail::trace<Pendulum>);
  EXPECT_TRUE(certify(built_in().scheme("adg"), {shifted},
                      {.cases = 10, .require = {"finite", "energy", "order"}})
                  .passed());
}

TEST(RightSchemes, AnExactReversibleFlowHasThePlainEnergy) {
  const Splitting exact{"yry", 2, {{Flow::Y, 0.5}, {Flow::R, 1}, {Flow::Y, 0.5}}};
  EXPECT_TRUE(certify(exact, {pendulum()}, {.cases = 5, .require = {"all"}}).passed());
  EXPECT_EQ(check(exact, built_in().system("rigid-body"), "degeneracy", {.cases = 3}).verdict,
            Verdict::holds);
  const Splitting rough{"yry", 2, exact.stages, Solver::midpoint};
  EXPECT_EQ(check(rough, pendulum(), "degeneracy", {.cases = 3}).verdict, Verdict::holds);
  EXPECT_EQ(check(rough, pendulum(), "modified-energy", {.cases = 3}).defect_order, 3);
}

TEST(RightSchemes, AStepWithNoFrictionHasTheWrongOrderButKeepsItsModifiedEnergy) {
  const Splitting verlet{"bab", 2, {{Flow::B, 0.5}, {Flow::A, 1}, {Flow::B, 0.5}}};
  const Certificate certificate = certify(verlet, {pendulum()}, {.cases = 5});
  EXPECT_EQ(certificate["pendulum"]["order"].value, 0);
  EXPECT_EQ(certificate.verdict("degeneracy"), Verdict::holds);
  EXPECT_EQ(certificate.verdict("modified-energy"), Verdict::holds);
}

// The discrete gradient as a divided difference, which is 0 / 0 at h = 0, by an iteration of the
// user's own with a tolerance in it.
struct DividedDifference {
  static constexpr auto name = "divided";
  static constexpr int order = 2;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using std::abs;
    using std::cos;
    const T m = system.parameter("m");
    const T rate = system.damping();
    T mean = x[1] + h * system.force(x)[0] / 2;
    for (int k = 0; k < 200; ++k) {
      const T shift = h * mean / m;
      const T pull = system.parameter("k") * (cos(x[0] + shift) - cos(x[0])) / shift;
      const T before = std::exchange(mean, (x[1] + h * pull / 2) / (1 + h * rate / 2));
      if (abs(mean - before) < 4 * T(std::numeric_limits<T>::epsilon())) break;
    }
    x[0] += h * mean / m;
    x[1] = 2 * mean - x[1];
    x[2] += h * rate * mean * mean / (m * system.parameter("T"));
  }
};

TEST(RightSchemes, MayDivideByTheStepAndIterateToATolerance) {
  const Certificate certificate = certify(
      DividedDifference{}, {pendulum()}, {.cases = 20, .require = {"order", "energy", "symmetry"}});
  for (const std::string& property : certificate.required) {
    EXPECT_EQ(certificate.verdict(property), Verdict::holds)
        << property << ": " << certificate["pendulum"][property].reason;
  }
  EXPECT_EQ(certificate["pendulum"]["poisson"].defect_order, 3);
}

TEST(RightSchemes, YryryRaisesTheEntropyAtStepsFarBeyondItsAccuracy) {
  const Finding finding =
      check(built_in().scheme("yryry"), pendulum().with_steps({0.5, 4}), "entropy", {.cases = 200});
  EXPECT_EQ(finding.verdict, Verdict::holds);
  EXPECT_GT(finding.margin, 0);
}

}  // namespace
}  // namespace clausius
