#include "clausius/reference/taylor.hpp"

#include <gtest/gtest.h>

#include "clausius/catalogue.hpp"
#include "clausius/reference/harmonic.hpp"

namespace clausius {
namespace {

double distance(const Vector<Quad>& a, const Vector<Quad>& b) {
  return detail::converted<double>(a - b).norm();
}

TEST(Reference, AgreesWithTheClosedFormInEveryRegime) {
  const System system =
      built_in().system("harmonic").with("p", 0.5).with("m", 2).with("k", 8).with("T", 3);
  for (const double gamma : {0.0, 0.5, 4.0, 4 + 0x1p-40, 9.0}) {  // critical at 4
    const System damped = system.with("gamma", gamma);
    Reference reference(damped);
    for (int n = 0; n <= 70; ++n) {
      const Quad t = Quad(n) / 7;
      EXPECT_LT(distance(reference.at(t), harmonic_solution(damped, t)), 1e-29)
          << gamma << " at " << t;
    }
  }
}

TEST(Reference, EstimatesItsErrorWhereTheSystemDoesNotAmplifyIt) {
  const System& system = built_in().system("harmonic");
  Reference reference(system);
  const double error = distance(reference.at(200), harmonic_solution(system, 200));
  EXPECT_LT(error, 2 * reference.error_estimate());  // the state's size is 2
  EXPECT_LT(reference.error_estimate(), 1e-28);
}

TEST(Reference, MixedPrecisionLosesNothingAgainstQuadThroughout) {
  for (const System& system : built_in().systems) {
    const Model<Quad> model(system);
    EXPECT_LT(distance(Reference(system).at(5), model.exact_flow(model.initial_state(), 5)), 1e-30)
        << system.name();
  }
}

TEST(Reference, DoesNotDependOnWhatWasAskedBefore) {
  Reference wandering(built_in().system("pendulum"));
  for (const int t : {3, 9, 1}) wandering.at(t);
  EXPECT_EQ(wandering.at(7), Reference(built_in().system("pendulum")).at(7));
  EXPECT_THROW(wandering.at(-1), InputError);
  EXPECT_THROW(harmonic_solution(built_in().system("two-gas"), 1), InputError);
}

// q'' = 2 q^3 from q = q' = 1 gives q = 1 / (1 - t).
struct BlowUp {
  static constexpr auto name = "blow-up";
  static constexpr std::array state{Variable{"q", 1}, Variable{"p", 1}};
  static constexpr std::array parameters{Variable{"k", 0.5}};
  static constexpr Range steps{0.01, 0.1};
  static constexpr double t_end = 2;
  static Laws laws(Formulas<2> x, Formulas<1> a) {
    return {.energy = x[1] * x[1] / 2 - a[0] * pow(x[0], 4),
            .entropy = 0 * x[0],
            .pairs = {{x[0], x[1]}}};
  }
};

TEST(Reference, GivesUpOnWhatIsTooFastToFollow) {
  EXPECT_THROW(Reference(built_in().system("harmonic").with("k", 1e16)).at(1), Singularity);
}

TEST(Reference, StopsAtASingularityAndSaysWhere) {
  Reference reference(BlowUp{});
  EXPECT_LT(abs(reference.at(0.5)[0] - 2), 1e-31);
  try {
    reference.at(2);
    FAIL() << "it stepped over the pole";
  } catch (const Singularity& singularity) {
    EXPECT_LT(abs(singularity.time - 1), 1e-15);
    EXPECT_NE(std::string(singularity.what()).find("t = 1, where q = "), std::string::npos)
        << singularity.what();
  }
}

}  // namespace
}  // namespace clausius
