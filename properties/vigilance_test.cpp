// A property holds only where it was looked at and could have failed, and fails only for a reason.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/faults_test.hpp"
#include "clausius/systems/oscillators.hpp"

namespace clausius::faults {
namespace {

const System& damped_pendulum() { return built_in().system("pendulum"); }

System pendulum_with(const std::function<void(Laws&, Formulas<3>)>& change,
                     const SystemDescription& description = damped_pendulum().description()) {
  return {description, [&](detail::Graph& graph) {
            const auto x = [&](int i) { return Expr(graph, graph.input(i)); };
            Laws laws = detail::trace<Pendulum>(graph);
            change(laws, {x(0), x(1), x(2)});
            return laws;
          }};
}

/// mYBABY, and then whatever `after` does.
template <class After>
struct Followed : Split {
  After after;
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const Vector<T> start = x;
    Split::step(system, x, h);
    after(system, start, x, h);
  }
};
template <class After>
Scheme followed_by(After after) {
  return Followed<After>{{"followed"}, after};
}

TEST(Rank, DoesNotHoldForASecondProcessHoweverThatGetsItsForce) {
  for (const bool from_force : {false, true}) {
    const Scheme creeping =
        followed_by([=](const auto& system, const auto&, auto& x, const auto& h) {
          const auto pull = from_force ? system.force(x)[0] : -system.energy_gradient(x)[0];
          const auto creep = system.damping() * h * h * h * pull;
          x[0] += creep;
          x[2] += creep * pull / system.parameter("T");
        });
    const Finding finding = check(creeping, damped_pendulum(), "rank", {.cases = 5});
    EXPECT_EQ(finding.verdict, Verdict::inconclusive);
    EXPECT_NE(finding.reason.find("declare modified_friction"), std::string::npos)
        << finding.reason;
  }
}

TEST(Rank, FailsForAStepOfNaNAndIsNotSeenWithoutFriction) {
  const Scheme broken =
      followed_by([](const auto&, const auto&, auto& x, const auto&) { x[0] = std::nan(""); });
  EXPECT_EQ(check(broken, damped_pendulum(), "rank", {.cases = 5}).verdict, Verdict::fails);
  EXPECT_EQ(
      check(Split{"identity", Fault::identity}, damped_pendulum(), "rank", {.cases = 5}).verdict,
      Verdict::inconclusive);
}

TEST(Rank, HoldsForAMatrixThatWasAskedForStageByStage) {
  const Composition<Split> uneven{"uneven", 2, {"sound"}, {0.25, 0.75}};
  for (const char* name : {"pendulum", "two-gas", "henon-heiles"}) {
    const Finding finding = check(uneven, built_in().system(name), "rank", {.cases = 10});
    EXPECT_EQ(finding.verdict, Verdict::holds) << finding.reason;
    EXPECT_EQ(finding.cases, 10);
  }
}

std::string trivial_properties(const Certificate& certificate) {
  std::string names;
  for (const Finding& finding : certificate.systems.front().findings) {
    if (finding.trivial) names += finding.property + " ";
  }
  return names;
}

TEST(Trivial, MarksWhatNoSchemeCouldHaveFailed) {
  const auto of_mybaby = [](const System& system) {
    const Certificate certificate = certify(built_in().scheme("mybaby"), {system}, {.cases = 5});
    EXPECT_TRUE(certificate.passed());
    return trivial_properties(certificate);
  };
  EXPECT_EQ(of_mybaby(damped_pendulum()), "");
  EXPECT_EQ(of_mybaby(damped_pendulum().with("p", 0)), "");
  EXPECT_EQ(of_mybaby(damped_pendulum().with("gamma", 0)), "entropy degeneracy rank invariants ");
  const System constant = pendulum_with([](Laws& laws, auto) {
    laws.entropy = Expr(1);
    laws.damping.reset();
  });
  EXPECT_EQ(of_mybaby(constant), "entropy casimir degeneracy rank invariants ");
  const System still = pendulum_with([](Laws& laws, auto) {
    laws.pairs.clear();
    laws.damping.reset();
  });
  EXPECT_TRUE(check(built_in().scheme("rk3"), still, "poisson", {.cases = 5}).trivial);
  EXPECT_EQ(trivial_properties(audit({damped_pendulum()}, {.cases = 5})),
            "antisymmetry jacobi friction-symmetry semidefinite ");
  EXPECT_EQ(trivial_properties(audit({built_in().system("two-gas-energies")}, {.cases = 5})), "");
}

// The region is 1 in 10^5 of the ranges.
TEST(LocalBreaches, AreSearchedOutForEachIdentity) {
  const Scheme capped =
      followed_by([](const auto& system, const auto& start, auto& x, const auto& h) {
        if (start[0] > 2.8 && start[1] < -2.8 && h > 0.48 && system.parameter("m") < 0.6) {
          x[1] *= 0.999;
          x[2] += 1e-3;
        }
      });
  for (const char* property : {"poisson", "casimir", "symmetry", "conformal", "order"}) {
    const Finding finding = check(capped, built_in().system("harmonic"), property);
    EXPECT_EQ(finding.verdict, Verdict::fails) << property;
  }
}

struct LeakyAverageGradient {
  static constexpr auto name = "leaky";
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const bool in_slab = x[0] > 1 && x[0] < 1.006;
    Midpoint{"midpoint"}.step(system, x, h);
    if (in_slab) x[2] += 1e-9;
  }
};

TEST(LocalBreaches, AreFoundInAThinSlabInsideTheRanges) {
  const Finding finding =
      check(LeakyAverageGradient{}, built_in().system("harmonic"), "energy", {.cases = 400});
  EXPECT_EQ(finding.verdict, Verdict::fails);
}

// Its branch is on the result, which no expansion about h = 0 reaches.
TEST(DrawnStep, ACapThatTheExpansionCannotSeeFailsTheOrder) {
  const Scheme capped = followed_by([](const auto&, const auto&, auto& x, const auto&) {
    if (x[0] > 3.01) x[0] = 3.01;
  });
  const Finding finding = check(capped, damped_pendulum().with_steps({0.01, 0.1}), "order");
  EXPECT_EQ(finding.verdict, Verdict::fails);
  EXPECT_NE(finding.reason.find("accounts for"), std::string::npos) << finding.reason;
}

struct PlainWhenDamped {
  static constexpr auto name = "guarded";
  double threshold = 0;
  bool reversed = false;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const bool plain = system.damping() > threshold;
    Split{"", plain != reversed ? Fault::plain_friction : Fault::none}.step(system, x, h);
  }
};

TEST(Branches, OnTheFrictionAreTakenAsWithFrictionOn) {
  const auto degeneracy = [](const PlainWhenDamped& scheme) {
    return check(scheme, damped_pendulum(), "degeneracy", {.cases = 20}).verdict;
  };
  EXPECT_EQ(degeneracy({0}), Verdict::fails);
  EXPECT_EQ(degeneracy({0.5}), Verdict::fails);
  EXPECT_EQ(degeneracy({0, true}), Verdict::holds);
}

struct FixedSubsteps : Split {
  bool drops_the_rest = false;
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    T rest = h;
    while (rest > 0.125) {
      Split::step(system, x, T(0.125));
      rest -= 0.125;
    }
    if (!drops_the_rest || h <= 0.125) Split::step(system, x, rest);
  }
};

TEST(Branches, SubstepsOfAFixedLengthAreExpandedAsAShortStep) {
  const Options options{.cases = 20, .only = {"order", "degeneracy"}};
  EXPECT_TRUE(certify(FixedSubsteps{{"right"}}, {damped_pendulum()}, options).passed());
  EXPECT_EQ(certify(FixedSubsteps{{"wrong"}, true}, {damped_pendulum()}, options).verdict("order"),
            Verdict::fails);
}

TEST(FalseAlarms, ABranchBeyondTheRangeOfStepsIsNoFailure) {
  EXPECT_EQ(check(Split{"long", Fault::wrong_for_long_steps},
                  damped_pendulum().with_steps({0.01, 0.2}), "symmetry", {.cases = 10})
                .verdict,
            Verdict::holds);
}

TEST(FalseAlarms, UnderflowIsNoDefect) {
  SystemDescription description = damped_pendulum().description();
  description.coordinates[0].range = {2.55, 2.75};  // where the barrier is 1e-282 to 1e-328
  description.steps = {0.01, 0.05};
  const System barrier = pendulum_with(
      [](Laws& laws, Formulas<3> x) {
        laws.energy = x[1] * x[1] / 2 + exp(-100 * x[0] * x[0]) + x[2];
        laws.factors = {{{x[1], 1}, {x[2], -x[1]}}};
        laws.damping = 1;
      },
      description);
  const Certificate certificate = certify(built_in().scheme("mybaby"), {barrier}, {.cases = 50});
  for (const char* property : {"order", "poisson", "entropy", "degeneracy", "rank", "symmetry"}) {
    EXPECT_NE(certificate.verdict(property), Verdict::fails) << property;
  }
}

TEST(FalseAlarms, ASolveThatDoesNotConvergeFailsFiniteAlone) {
  const Scheme stuck = followed_by([](const auto&, const auto& start, auto&, const auto&) {
    if (start[0] > 2) throw NoConvergence("the implicit solve does not converge");
  });
  const Certificate certificate = certify(stuck, {built_in().system("harmonic")}, {.cases = 30});
  EXPECT_EQ(certificate.verdict("finite"), Verdict::fails);
  for (const char* property : {"order", "poisson", "entropy", "casimir", "rank", "symmetry"}) {
    EXPECT_EQ(certificate.verdict(property), Verdict::inconclusive) << property;
  }
}

// It goes wrong only if the system has ranges, so that no replay shows it.
TEST(FalseAlarms, AFailureThatItsReplayWouldNotShowIsNotPrinted) {
  const Scheme shy = followed_by([](const auto& system, const auto&, auto& x, const auto&) {
    if (!system.system().description().steps.is_point()) x[2] -= 10;
  });
  const Finding finding = check(shy, damped_pendulum(), "entropy", {.cases = 5});
  EXPECT_EQ(finding.verdict, Verdict::inconclusive);
  EXPECT_NE(finding.reason.find("taken alone"), std::string::npos) << finding.reason;
}

}  // namespace
}  // namespace clausius::faults
