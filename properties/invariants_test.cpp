#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/reactions_test.hpp"
#include "clausius/schemes/ybaby.hpp"

namespace clausius::faults {
namespace {

Finding invariants_of(const Scheme& scheme, const System& system) {
  return check(scheme, system, "invariants", {.cases = 20});
}

TEST(Invariants, ALinearOneIsFoundNamedAndKept) {
  const Certificate certificate = certify(Mybaby{}, {ReactingBath{}}, {.cases = 20});
  EXPECT_TRUE(certificate.passed());
  EXPECT_FALSE(certificate.is_required("invariants"));
  const Finding& finding = certificate["reacting-bath"]["invariants"];
  EXPECT_EQ(finding.verdict, Verdict::holds);
  EXPECT_EQ(finding.details.at(0).words, "the step keeps a + b (found)");
  EXPECT_FALSE(finding.trivial);
  EXPECT_EQ(
      audit({System(ReactingBath{}).with("ratio", 2)}, {.cases = 5})["reacting-bath"]["invariants"]
          .details.at(0)
          .words,
      "the motion keeps a + 2*b (found)");
  EXPECT_EQ(invariants_of(Mybaby{}, built_in().system("two-gas")).verdict, Verdict::not_applicable);
}

TEST(Invariants, ALongRunKeepsMatterToRounding) {
  const Inlined<ReactingBath> bath;
  const auto end = integrate(Mybaby{}, bath, bath.initial_state(), 0.2, 300);
  EXPECT_NEAR(end[3] + end[4], 2, 600 * 0x1p-52);  // a rounding of each in each half step
  EXPECT_NEAR(end[3], 1, 1e-9);
}

TEST(Invariants, WeightsMayDependOnTheParameters) {
  SystemDescription description = System(ReactingBath{}).description();
  description.coordinates.back().range = {0.5, 1.5};
  const System system = reacting_bath_with([](Laws&, auto) {}, description);
  EXPECT_EQ(invariants_of(Mybaby{}, system).details.at(0).words, "the step keeps a + c2*b (found)");
  EXPECT_EQ(invariants_of(UnprojectedMybaby{}, system).verdict, Verdict::fails);
}

// The reaction keeps a b, which only an exact Y does.
TEST(Invariants, ADeclaredOneIsRequiredAndKeptWhereTheSolverWouldKeepIt) {
  const System system = reacting_bath_with([](Laws& laws, Formulas<5> x) {
    laws.factors.back() = {{x[3], x[3] / 4}, {x[4], -x[4] / 4}};
    laws.invariants = {{"product", x[3] * x[4]}};
  });
  const Certificate midpoint = certify(Mybaby{}, {system}, {.cases = 5});
  EXPECT_TRUE(midpoint.is_required("invariants"));
  EXPECT_EQ(midpoint["reacting-bath"]["invariants"].reason, "the change of product is not zero");
  const Model<Quad> model(system, system.sample(0));
  const Vector<Quad> x = model.initial_state();
  const Vector<Quad> y = model.modified_flow(x, 0.5, verlet_correction(Quad(0.5)));
  EXPECT_LT(abs(y[3] * y[4] - x[3] * x[4]), 1e-31);
  EXPECT_GT(abs(y[3] - x[3]), 1e-4);
}

TEST(Invariants, DeclaringTheEnergyOrOneTwiceDoesNoHarm) {
  const System system = reacting_bath_with([](Laws& laws, Formulas<5> x) {
    laws.invariants = {{"energy", laws.energy}, {"matter", 3 * (x[3] + x[4])}};
  });
  const Model<Quad> declared(system);
  const Model<Quad> plain(System{ReactingBath{}});
  EXPECT_EQ(integrate(Mybaby{}, declared, declared.initial_state(), 0.125, 3),
            integrate(Mybaby{}, plain, plain.initial_state(), 0.125, 3));
}

TEST(Invariants, FrictionThatKeepsTheModifiedEnergyAlreadyIsLeftAlone) {
  const System system = reacting_bath_with([](Laws& laws, Formulas<5> x) {
    laws.energy = x[1] * x[1] / 2 + pow(x[0], 4);  // so that grad S . grad E = 0
    laws.factors.erase(laws.factors.begin());
  });
  const Model<Quad> model(system);
  EXPECT_EQ(integrate(Mybaby{}, model, model.initial_state(), 0.125, 3),
            integrate(Ybaby{}, model, model.initial_state(), 0.125, 3));
}

TEST(Invariants, AWrongDeclarationFailsTheAudit) {
  for (const int variable : {0, 3}) {  // moved by L, and by M
    const System system = reacting_bath_with([&](Laws& laws, Formulas<5> x) {
      laws.invariants = {{"wrong", x.at(variable)}};
    });
    EXPECT_EQ(audit({system}, {.cases = 5}).verdict("invariants"), Verdict::fails);
    EXPECT_THROW(certify(Mybaby{}, {system}, {.cases = 5}), InputError);
  }
}

TEST(Invariants, StopAPassWhereThereAreNoneOnlyIfTheyAreNamed) {
  const auto passes = [](const char* required) {
    return certify(built_in().scheme("adg"), {built_in().system("harmonic")},
                   {.cases = 3, .require = {required}})
        .passed();
  };
  EXPECT_TRUE(passes("all"));
  EXPECT_FALSE(passes("invariants"));
}

}  // namespace
}  // namespace clausius::faults
