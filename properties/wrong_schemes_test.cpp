// Each wrong scheme fails the properties that should catch it, and keeps those that it really has.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/faults_test.hpp"
#include "clausius/properties/reactions_test.hpp"
#include "clausius/schemes/runge_kutta.hpp"

namespace clausius::faults {
namespace {

struct Wrong {
  Scheme scheme;
  const char* system;
  std::string fails;  // names, separated by spaces
  std::string holds;
  const char* message = "";  // in the reason of the first that fails
};

void PrintTo(const Wrong& wrong, std::ostream* out) { *out << wrong.scheme.name; }

std::vector<Wrong> wrong_schemes() {
  using enum Fault;
#define SPLIT(fault) \
  Split { #fault, fault }
#define DECLARED(fault) \
  Declared {            \
    {                   \
      { #fault, fault } \
    }                   \
  }
  const std::string sound = " finite order poisson entropy casimir";
  const std::string structure = " finite poisson entropy casimir";
  return {
      {SPLIT(kicks_before_drift), "pendulum", "order symmetry reversibility", structure,
       "order is 1"},
      {SPLIT(old_force), "pendulum", "poisson order conformal", "finite entropy casimir"},
      {SPLIT(massless_drift), "pendulum", "order", structure + " symmetry", "order is 0"},
      {SPLIT(ninth_digit), "pendulum", "order", structure + " symmetry",
       "without it the order would be 2"},
      {SPLIT(wrong_for_long_steps), "pendulum", "order symmetry", structure},
      {SPLIT(wrong_in_double), "pendulum", "order", structure + " symmetry", "a run in double"},
      {SPLIT(heats_without_friction), "pendulum", "casimir", "finite order poisson entropy"},
      {SPLIT(squeezes_momenta), "henon-heiles", "conformal", sound},
      {DECLARED(twelfth_for_sixth), "pendulum", "degeneracy modified-energy",
       sound + " rank symmetry"},
      {Split{"twelfth_undeclared", twelfth_for_sixth}, "pendulum", "degeneracy modified-energy",
       sound},
      {DECLARED(factor_at_old_position), "pendulum", "symmetry", sound + " degeneracy rank"},
      {DECLARED(factor_without_mass), "pendulum", "degeneracy", sound + " rank symmetry"},
      {DECLARED(diagonal_hessian), "henon-heiles", "degeneracy", sound},
      {DECLARED(plain_friction), "pendulum", "degeneracy", sound + " rank conformal symmetry"},
      {DECLARED(stronger_friction), "pendulum", "degeneracy", sound + " modified-energy rank",
       "does not use the declared"},
      {DECLARED(midpoint_solver), "pendulum", "modified-energy symmetry",
       sound + " degeneracy rank"},
      {SPLIT(heat_with_wrong_sign), "pendulum", "entropy order", "finite poisson casimir symmetry"},
      {SPLIT(heat_forgotten), "pendulum", "order degeneracy", structure + " symmetry"},
      {SPLIT(ignores_sign_of_step), "pendulum", "symmetry", sound + " degeneracy"},
      {DECLARED(plain_energy), "harmonic", "degeneracy modified-energy", sound + " rank",
       "not a modified energy"},
      {WithFriction{{"plain_friction_alone", plain_energy}}, "pendulum", "degeneracy",
       sound + " rank"},
      {DECLARED(shifted_energy), "pendulum", "degeneracy", sound + " rank",
       "not a modified energy"},
      {DECLARED(extra_process), "pendulum", "rank", sound + " degeneracy", "has rank 2"},
      {DECLARED(lost_process), "pendulum", "rank degeneracy", sound, "has rank 0"},
      {DECLARED(lopsided_friction), "pendulum", "degeneracy", sound + " modified-energy",
       "M~ - M~^T"},
      {DECLARED(indefinite_friction), "pendulum", "degeneracy", sound + " modified-energy",
       "negative direction"},
      {WithFriction{{"misshapen_friction", misshapen_friction}}, "pendulum", "rank degeneracy",
       sound, "of the state's size"},
      {DECLARED(nan_in_friction), "pendulum", "rank degeneracy", sound, "not a finite matrix"},
      {SPLIT(nan_in_corner), "pendulum", "finite entropy", "order poisson casimir", "not finite"},
      {SPLIT(throws), "pendulum", "finite poisson entropy casimir symmetry", "", "table of forces"},
      {SPLIT(declines_some), "pendulum", "finite poisson entropy", "", "too far"},
      {SPLIT(identity), "pendulum", "order", structure + " symmetry energy", "order is 0"},
      {StaleStepper{{"stale_force"}}, "pendulum", "order", structure + " degeneracy symmetry",
       "step 2 of a run"},
      {Forgetful{{"every_hundredth_step"}}, "pendulum", "order", structure, "step 100 of a run"},
      {UnprojectedMybaby{}, "reacting-bath", "invariants", sound + " degeneracy", "a + b"},
      {RungeKutta{"stage_at_wrong_time", 2, {{}, {0.5}}, {0, 1}, {0, 1}}, "pendulum",
       "order-conditions", "finite order", "order with time is 1"},
      {Midpoint{"midpoint_gradient_in_adg"}, "pendulum", "energy", sound + " symmetry"},
      {Midpoint{"nine_iterations", 9}, "pendulum", "poisson symmetry",
       "finite order entropy casimir"},
  };
#undef SPLIT
#undef DECLARED
}

std::vector<std::string> words_of(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

class WrongScheme : public testing::TestWithParam<Wrong> {};

TEST_P(WrongScheme, IsCaught) {
  const auto& [scheme, name, fails, holds, message] = GetParam();
  const System system =
      name == std::string(ReactingBath::name) ? ReactingBath{} : built_in().system(name);
  const Certificate certificate =
      certify(scheme, {system}, {.cases = 60, .require = words_of(fails)});
  EXPECT_FALSE(certificate.passed());
  for (const std::string& property : words_of(holds)) {
    EXPECT_EQ(to_string(certificate[name][property].verdict), "holds")
        << property << ": " << certificate[name][property].reason;
  }
  for (const std::string& property : words_of(fails)) {
    const Finding& finding = certificate[name][property];
    ASSERT_EQ(to_string(finding.verdict), "fails") << property << ": " << finding.reason;
    // The counterexample alone must fail again, as its replay command would have it.
    const Case at = finding.counterexample.value_or(Counterexample{}).at;
    System pinned = system.with_steps({at.h, at.h});
    for (std::size_t i = 0; i < at.values.size(); ++i)
      pinned = pinned.with(system.names()[i], at.values[i]);
    EXPECT_EQ(to_string(check(scheme, pinned, property, {.cases = 1}).verdict), "fails")
        << property << " at " << at;
  }
  const std::string& reason = certificate[name][words_of(fails).front()].reason;
  EXPECT_NE(reason.find(message), std::string::npos) << reason;
}

INSTANTIATE_TEST_SUITE_P(All, WrongScheme, testing::ValuesIn(wrong_schemes()));

TEST(WrongSchemes, CoverEveryProperty) {
  // In cli/manifold_test.cpp, and in weak_order_test.cpp.
  std::vector<std::string> caught{"constraints", "weak-order", "equilibrium"};
  for (const Wrong& wrong : wrong_schemes())
    std::ranges::copy(words_of(wrong.fails), std::back_inserter(caught));
  for (const PropertyStatement& property : scheme_properties()) {
    EXPECT_GT(std::ranges::count(caught, property.name), 0) << property.name;
  }
}

TEST(WrongSchemes, AreRightWhereTheirFaultCannotShow) {
  const System& pendulum = built_in().system("pendulum");
  const Options quick{.cases = 30};
  EXPECT_TRUE(certify(Declared{{{"sound"}}}, {pendulum}, quick).passed());
  EXPECT_TRUE(certify(WithFriction{{"sound"}}, {pendulum}, quick).passed());
  EXPECT_TRUE(
      certify(Declared{{{"massless", Fault::factor_without_mass}}}, {pendulum.with("m", 1)}, quick)
          .passed());
  EXPECT_TRUE(
      certify(Declared{{{"diagonal", Fault::diagonal_hessian}}}, {pendulum}, quick).passed());
}

TEST(WrongSchemes, ADoubleConstantIsExposedAsAFloor) {
  const System& pendulum = built_in().system("pendulum");
  const Finding order =
      check(Split{"double", Fault::double_constant}, pendulum, "order", {.cases = 30});
  EXPECT_EQ(order.verdict, Verdict::holds);
  EXPECT_NEAR(order.floor.value_or(0), 0x1p-54, 0x1p-53);  // 3 * (1.0 / 3) is 1 - 2^-54
  EXPECT_GT(order.floor, 0);
  EXPECT_FALSE(check(Split{"sound"}, pendulum, "order", {.cases = 30}).floor);
}

TEST(WrongSchemes, GetAPictureOfTheBalanceOnlyIfTheBalanceIsAtFault) {
  const auto has_picture = [](Fault fault) {
    return check(Declared{{{"wrong", fault}}}, built_in().system("pendulum"), "degeneracy",
                 {.cases = 5, .pictures = true})
        .picture.has_value();
  };
  EXPECT_TRUE(has_picture(Fault::plain_friction));
  EXPECT_FALSE(has_picture(Fault::lopsided_friction));
}

TEST(Inference, GivesMybabyTheVerdictsThatItsDeclarationsDo) {
  for (const char* name : {"harmonic", "pendulum", "two-gas", "henon-heiles"}) {
    for (const char* property : {"degeneracy", "modified-energy"}) {
      const Finding declared =
          check(built_in().scheme("mybaby"), built_in().system(name), property, {.cases = 20});
      const Finding inferred =
          check(Split{"hidden"}, built_in().system(name), property, {.cases = 20});
      EXPECT_EQ(inferred.verdict, declared.verdict)
          << property << " on " << name << ": " << inferred.reason;
      EXPECT_EQ(inferred.defect_order, declared.defect_order);
      EXPECT_FALSE(inferred.temperature_correction) << inferred.reason;
    }
  }
}

TEST(Inference, SaysWhenTheTemperatureIsRescaled) {
  const System harmonic = built_in().system("harmonic").with("k", 1.5).with("m", 2).with("T", 0.75);
  const Finding finding =
      check(Split{"ybaby", Fault::plain_friction}, harmonic, "degeneracy", {.cases = 20});
  EXPECT_EQ(finding.verdict, Verdict::holds);
  EXPECT_NEAR(finding.temperature_correction.value_or(0), 1.5 / (6 * 2), 1e-14);  // k / 6m
  EXPECT_NE(finding.reason.find("rescaled temperature"), std::string::npos);
}

}  // namespace
}  // namespace clausius::faults
