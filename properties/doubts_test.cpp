// What cannot be decided is inconclusive: it neither holds nor fails.
#include <gtest/gtest.h>

#include <atomic>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/faults_test.hpp"
#include "clausius/schemes/runge_kutta.hpp"

namespace clausius {
namespace {

const System& swinging() { return built_in().system("pendulum"); }

void expect_undecided(const Finding& finding, const char* why) {
  EXPECT_EQ(to_string(finding.verdict), "inconclusive");
  EXPECT_NE(finding.reason.find(why), std::string::npos) << finding.reason;
}

TEST(Doubts, AFixedStateThatHidesADefectDecidesNothing) {
  EXPECT_EQ(check(built_in().scheme("ybaby"), swinging().with("p", 0), "degeneracy", {.cases = 5})
                .verdict,
            Verdict::inconclusive);
  EXPECT_EQ(check(built_in().scheme("mybaby"), swinging().with("p", 0), "degeneracy", {.cases = 5})
                .verdict,
            Verdict::holds);
  EXPECT_EQ(
      check(built_in().scheme("rk3"), swinging().with("q", 0).with("p", 0), "energy", {.cases = 5})
          .verdict,
      Verdict::inconclusive);
}

TEST(Doubts, AnEquilibriumShowsNoOrder) {
  const System at_rest = swinging().with("q", 0).with("p", 0);
  EXPECT_EQ(check(built_in().scheme("rk3"), at_rest, "order", {.cases = 3, .order = 5}).verdict,
            Verdict::inconclusive);
}

// Its error is of order h^(3/2).
struct NoExpansion {
  static constexpr auto name = "root";
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using std::abs;
    using std::sqrt;
    verlet(system, x, h + h * sqrt(abs(h)));
  }
};

TEST(Doubts, WhatHasNoExpansionIsNotDecided) {
  const Certificate certificate =
      certify(NoExpansion{}, {swinging().with("gamma", 0)}, {.cases = 5});
  for (const char* property : {"order", "poisson", "degeneracy"}) {
    EXPECT_EQ(certificate.verdict(property), Verdict::inconclusive) << property;
  }
  EXPECT_FALSE(certificate.passed());
}

// Its copies share a count, and only the first step on jets is wrong.
struct WrongOnce : faults::Split {
  std::shared_ptr<std::atomic<int>> steps = std::make_shared<std::atomic<int>>(0);

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    Split::step(system, x, h);
    if (std::same_as<T, Jet> && (*steps)++ == 0) x[2] -= 10;
  }
};

TEST(Doubts, AViolationThatDoesNotRepeatDecidesNothing) {
  expect_undecided(check(WrongOnce{{"once"}}, swinging(), "entropy", {.cases = 5, .jobs = 1}),
                   "did not repeat");
}

// mYBABY with the pendulum's force written out, so that it moves even where L is set to zero.
struct OwnForce : faults::Declared {
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using std::sin;
    dissipate(system, x, h / 2, verlet_correction(h));
    x[1] -= h / 2 * system.parameter("k") * sin(x[0]);
    x[0] += h * x[1] / system.parameter("m");
    x[1] -= h / 2 * system.parameter("k") * sin(x[0]);
    dissipate(system, x, h / 2, verlet_correction(h));
  }
};

TEST(Doubts, ADeclaredFrictionWhoseUseCannotBeSeenDoesNotHold) {
  expect_undecided(check(OwnForce{{{{"own"}}}}, swinging(), "degeneracy", {.cases = 5}),
                   "cannot be checked");
}

struct FirstOrderWhenShort : faults::Split {
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    Split::step(system, x, h);
    if (h < 0.4) x[0] += h * h;
  }
};

TEST(Doubts, AGlobalErrorThatFallsTooSlowlyOverrulesTheExpansion) {
  const Finding finding = check(FirstOrderWhenShort{{"short"}}, swinging().with_steps({0.45, 0.5}),
                                "order", {.cases = 5});
  expect_undecided(finding, "the global error does not");
  EXPECT_NEAR(finding.observed.value_or(0), 1, 0.1);
}

// It adds terms in h^2 and h^4 to q, each as a difference of two that are nearly equal. A step
// there and back has each twice, so 6e-13 is just above the tolerance.
struct Lopsided : faults::Split {
  double floor = 0;
  double defect = 0;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const T square = 100 * h * h;
    const T fourth = square * square;
    Split::step(system, x, h);
    x[0] += (square * (1 + T(floor)) - square) + (fourth * (1 + T(defect)) - fourth);
  }
};

TEST(Doubts, NoTermAboveTheToleranceHoldsWhateverTheFloor) {
  const auto symmetry = [](double floor, double defect) {
    return check(Lopsided{{"lopsided"}, floor, defect}, swinging().with_steps({1e-3, 2e-3}),
                 "symmetry", {.cases = 5});
  };
  EXPECT_EQ(symmetry(1e-13, 1e-13).verdict, Verdict::holds);
  expect_undecided(symmetry(1e-13, 6e-13), "may come from a floor");
  EXPECT_EQ(symmetry(1e-13, 2e-11).verdict, Verdict::fails);
  EXPECT_EQ(symmetry(0, 6e-13).verdict, Verdict::fails);
}

// The same defect, but only in a hot bath.
struct LopsidedWhenHot : Lopsided {
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    Lopsided{{name}, floor, system.parameter("T") > 1.9 ? defect : floor}.step(system, x, h);
  }
};

TEST(Doubts, TheFloorOfTheFirstCasesDoesNotExcuseALaterOne) {
  const auto symmetry = [](int cases) {
    return check(LopsidedWhenHot{{{"hot"}, 1e-13, 3e-12}}, swinging().with_steps({0.2, 0.3}),
                 "symmetry", {.cases = cases})
        .verdict;
  };
  EXPECT_EQ(symmetry(3), Verdict::holds);
  EXPECT_NE(symmetry(100), Verdict::holds);
}

struct EnergyNotANumber : faults::Split {
  [[nodiscard]] Jet modified_energy(const Model<Jet>& system, const Vector<Jet>& x,
                                    const Jet& h) const {
    return system.modified_energy(x, verlet_correction(h)) + std::nan("");
  }
};

TEST(Doubts, ADeclaredEnergyThatIsNaNNeverHolds) {
  for (const char* property : {"degeneracy", "modified-energy"}) {
    EXPECT_NE(check(EnergyNotANumber{{"nan"}}, swinging(), property, {.cases = 5}).verdict,
              Verdict::holds);
  }
}

// Gauss's method of order 4 breaks (iii) at h^5. A slip makes its order 2, with a leading error
// that is barely above the tolerance.
TEST(Doubts, ASlipInALateDigitDoesNotMendRequirementThree) {
  const Quad root = sqrt(Quad(3)) / 6;
  for (const double slip : {0.0, 5e-14, 2e-13, 5e-13, 2e-12, 1e-11, 1e-10, 1e-8}) {
    const RungeKutta gauss{
        "gauss", 4, {{0.25, 0.25 - root + slip}, {0.25 + root, 0.25}}, {0.5, 0.5}};
    for (const char* property : {"degeneracy", "modified-energy"}) {
      EXPECT_NE(check(gauss, swinging(), property, {.cases = 5}).verdict, Verdict::holds) << slip;
    }
    const Finding order = check(gauss, swinging(), "order", {.cases = 20});
    EXPECT_TRUE(order.value == 4 || order.reason.find("would be 4") != std::string::npos)
        << slip << ": " << order.reason;
  }
}

}  // namespace
}  // namespace clausius
