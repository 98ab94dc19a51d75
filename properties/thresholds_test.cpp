// For each threshold, a scheme that would get a wrong verdict without it.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/faults_test.hpp"

namespace clausius {
namespace {

System pendulum_with(const Interval& steps) {
  return built_in().system("pendulum").with_steps(steps);
}

// The exact flow for the time h + h^late, and then a change of h^power in q.
struct NearlyExact {
  static constexpr auto name = "nearly";
  int late = 0;
  int power = 0;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using std::pow;
    x = system.exact_flow(x, late > 0 ? T(h + pow(h, T(late))) : h);
    x[0] += pow(h, T(power));
  }
};

TEST(Thresholds, ASchemeOfHighOrderIsReadFurther) {
  for (const NearlyExact& scheme : {NearlyExact{0, 16}, NearlyExact{9, 16}}) {
    const Finding energy = check(scheme, pendulum_with({1e-3, 1e-3}), "energy", {.cases = 1});
    EXPECT_EQ(energy.verdict, Verdict::fails) << scheme.late;
    EXPECT_EQ(energy.defect_order, 16) << scheme.late;
  }
}

TEST(Thresholds, ADefectUnderTheToleranceIsNoFloorUntilItsTermsAreRead) {
  const Finding energy =
      check(NearlyExact{3, 18}, pendulum_with({0.1, 0.1}), "energy", {.cases = 1});
  EXPECT_EQ(energy.verdict, Verdict::fails);
  EXPECT_EQ(energy.defect_order, 18);
}

// It declares h^6 too much, in an entry whose other terms are of size 1.
struct LateProcess : Mybaby {
  [[nodiscard]] Matrix<Jet> modified_friction(const Model<Jet>& system, const Vector<Jet>& x,
                                              const Jet& h) const {
    Matrix<Jet> friction = Mybaby::modified_friction(system, x, h);
    friction(1, 1) += pow(h, 6);
    return friction;
  }
};

TEST(Thresholds, AFaultOfHighOrderInTheFrictionIsNoFloorAtShortSteps) {
  using enum faults::Fault;
  const System pendulum = pendulum_with({1e-4, 1e-4});
  for (const auto& [fault, property] :
       {std::pair{lopsided_friction, "degeneracy"}, {extra_process, "rank"}}) {
    for (const Scheme& scheme :
         {Scheme(faults::Declared{{{"faulty", fault}}}), Scheme(LateProcess{})})
      EXPECT_EQ(check(scheme, pendulum, property, {.cases = 3}).verdict, Verdict::fails)
          << property;
  }
}

// The exact flow, with an error in q: `known`(h) h^3, and `hidden` h^3 more in a step over 0.4. The
// latter is not in its expansion, as a cap on the result would not be.
template <class Known>
struct PartlyExpanded {
  Known known;
  double hidden = 0;
  static constexpr auto name = "partly";
  static constexpr int order = 2;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    x = system.exact_flow(x, h);
    x[0] += known(h) * h * h * h;
    if constexpr (std::same_as<T, Jet>) {
      if (h.series().known() != detail::Series::exact) return;
    }
    if (h > 0.4) x[0] += hidden * h * h * h;
  }
};

template <class Known>
Verdict order_with_error(Known known, double hidden) {
  return check(PartlyExpanded<Known>{known, hidden}, pendulum_with({0.01, 0.5}), "order",
               {.cases = 20})
      .verdict;
}

TEST(Thresholds, AnErrorBeyondTheExpansionIsWeighedAgainstItAndAgainstATaylorMethod) {
  const auto large = [](const auto& /*h*/) { return 10; };
  EXPECT_EQ(order_with_error(large, 5), Verdict::holds);
  EXPECT_EQ(order_with_error(large, 40), Verdict::inconclusive);
  EXPECT_EQ(order_with_error(large, 1000), Verdict::fails);
  EXPECT_EQ(order_with_error([](const auto& /*h*/) { return 1e-6; }, 1e-3), Verdict::inconclusive);
}

TEST(Thresholds, AnExpansionThatConvergesSlowlyIsNoFault) {
  const auto late_term = []<class T>(const T& h) -> T {
    using std::pow;
    return 1e-3 + 100 * pow(h, T(9));
  };
  EXPECT_EQ(order_with_error(late_term, 0), Verdict::holds);
  const auto near_pole = []<class T>(const T& h) -> T {
    using std::pow;
    return 1e-3 + 1e-3 * pow(h / 0.5, T(2)) / pow(1 - T(h / 0.505), T(4));
  };
  EXPECT_EQ(order_with_error(near_pole, 0), Verdict::holds);
}

// A scheme on jets that poses as a program of this precision.
Scheme as_program(Scheme scheme, double noise) {
  scheme.outside = [noise](const System& /*system*/) { return Precision{"double", noise, {}}; };
  return scheme;
}

TEST(Thresholds, AProgramsNoiseBoundsWhatHoldsHoweverLargeItsError) {
  const auto symmetry = [](double noise) {
    return check(as_program(Ybaby{}, noise), pendulum_with({1, 2}), "symmetry", {.cases = 3})
        .verdict;
  };
  EXPECT_EQ(symmetry(1e-7), Verdict::holds);
  EXPECT_EQ(symmetry(2e-6), Verdict::inconclusive);
}

// Its defect swings with q, `rate` times in a unit.
struct Jittery {
  static constexpr auto name = "jittery";
  double rate = 0;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using std::exp, std::sin;
    const T jitter = 1e-9 * exp(5 * sin(rate * x[0]));
    Ybaby{}.step(system, x, h);
    x[2] += jitter;
  }
};

TEST(Thresholds, AProgramsDefectThatDiffersCloseByMayBeRounding) {
  const System one_case = pendulum_with({0.5, 0.5}).with_values({0, 1, 0, 1, 1, 1, 0.5});
  const auto casimir = [&](double rate) {
    return check(as_program(Jittery{rate}, 1e-16), one_case, "casimir", {.cases = 1}).verdict;
  };
  EXPECT_EQ(casimir(1), Verdict::fails);
  EXPECT_EQ(casimir(3e4), Verdict::inconclusive);
}

// Its term in h^3 is known only to within `blur` of itself.
struct Blurred {
  static constexpr auto name = "blurred";
  static constexpr int order = 2;
  double blur = 0;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    Ybaby{}.step(system, x, h);
    if constexpr (std::same_as<T, Jet>) x.array() += detail::as_noise(blur * h * h);
  }
};

TEST(Thresholds, NoiseThatCouldHideALowerTermLeavesTheOrderUndecided) {
  const auto order = [](double blur) {
    return check(as_program(Blurred{blur}, 1e-16), pendulum_with({0.1, 0.5}), "order",
                 {.cases = 3});
  };
  EXPECT_EQ(order(1e-9).verdict, Verdict::holds);
  EXPECT_EQ(order(0.02).verdict, Verdict::inconclusive) << order(0.02).resolution.value_or(-1);
}

}  // namespace
}  // namespace clausius
