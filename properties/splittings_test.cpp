// Splittings with modified friction, split parts and adjoint solvers.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/reactions_test.hpp"
#include "clausius/schemes/modified_splitting.hpp"
#include "clausius/schemes/myryry.hpp"
#include "clausius/schemes/ybaby.hpp"

namespace clausius {
namespace {

// "BAYAB" with each flow's stages sharing the step equally.
Splitting evenly(std::string_view letters, int order = 2) {
  Splitting splitting{std::string(letters), order, {}};
  for (const char letter : letters) {
    splitting.stages.push_back({static_cast<Flow>(std::string_view("ABYR").find(letter)),
                                Quad(1) / std::ranges::count(letters, letter)});
  }
  return splitting;
}

// Verlet's steps of these sizes, with Y after the stage `place`.
Splitting verlets(const std::vector<Quad>& weights, int place) {
  Splitting splitting{"verlets", 1, {}};
  for (const Quad& w : weights) {
    splitting.stages.insert(splitting.stages.end(),
                            {{Flow::B, w / 2}, {Flow::A, w}, {Flow::B, w / 2}});
  }
  splitting.stages.insert(splitting.stages.begin() + place, {Flow::Y, 1});
  return splitting;
}

std::vector<Quad> triple_jump_of(const std::vector<Quad>& weights, int order) {
  const Quad outer = 1 / (2 - pow(Quad(2), Quad(1) / (order + 1)));
  std::vector<Quad> longer;
  for (const Quad& jump : {outer, Quad(1 - 2 * outer), outer}) {
    for (const Quad& w : weights) longer.emplace_back(jump * w);
  }
  return longer;
}

std::vector<System> damped_systems() {
  return {built_in().system("harmonic"), built_in().system("pendulum"),
          built_in().system("henon-heiles")};
}

void expect_to_hold(const Scheme& scheme, const std::vector<System>& systems,
                    const std::vector<std::string>& properties) {
  for (const SystemFindings& found :
       certify(scheme, systems, {.cases = 4, .only = properties}).systems) {
    for (const Finding& finding : found.findings) {
      EXPECT_EQ(to_string(finding.verdict), "holds")
          << scheme.name << ' ' << found.system.name() << ' ' << finding.property << ": "
          << finding.reason;
    }
  }
}

Scheme undeclared(Scheme scheme) {
  scheme.declared_energy = nullptr;
  return scheme;
}

TEST(ModifiedSplitting, MeetsAllFourRequirementsWhereverYStands) {
  for (const Splitting& plain :
       {evenly("BAYAB"), evenly("BYAYB"), evenly("ABY", 1), evenly("AYB", 1)}) {
    expect_to_hold(ModifiedSplitting(plain), damped_systems(),
                   {"generic", "order", "modified-energy"});
    expect_to_hold(undeclared(ModifiedSplitting(plain)), damped_systems(), {"degeneracy"});
    EXPECT_EQ(check(plain, built_in().system("pendulum"), "degeneracy", {.cases = 4}).verdict,
              Verdict::fails)
        << plain.name;
  }
}

TEST(ModifiedSplitting, IsMybabyForYbaby) {
  for (const System& system : damped_systems()) {
    const Model<Quad> model(system, system.sample(1));
    const Vector<Quad> x = model.initial_state();
    const Vector<Quad> difference =
        integrate(ModifiedSplitting(evenly("YBABY")), model, x, 0.25, 10) -
        integrate(Mybaby{}, model, x, 0.25, 10);
    EXPECT_LT(detail::converted<double>(difference).norm(),
              10 * 50 * 0x1p-112);  // 50 roundings a step
  }
}

TEST(ModifiedSplitting, ServesAMapOfOrderFourFromItsMiddleAndRefusesOrderSix) {
  const std::vector<Quad> fourth = triple_jump_of({1}, 2);
  const ModifiedSplitting off_centre(verlets(fourth, 4));
  const std::vector<System> systems{built_in().system("pendulum"),
                                    built_in().system("two-gas").with_steps({0.005, 0.02})};
  expect_to_hold(off_centre, systems, {"degeneracy", "rank"});
  expect_to_hold(undeclared(off_centre), {systems[0]}, {"degeneracy"});
  EXPECT_THROW(ModifiedSplitting(verlets(triple_jump_of(fourth, 4), 0)), InputError);
  EXPECT_THROW(ModifiedSplitting(evenly("YRY")), InputError);
  EXPECT_THROW(ModifiedSplitting(verlets({0.5}, 0)), InputError);
}

TEST(ModifiedSplitting, KeepsInvariantsWholeOrSplit) {
  for (const bool split : {false, true}) {
    Splitting plain = evenly("BYAYB");
    plain.irreversible = Solver::midpoint;
    plain.split_friction = split;
    expect_to_hold(ModifiedSplitting(plain), {faults::ReactingBath{}},
                   {"generic", "order", "invariants"});
  }
}

TEST(Myryry, HasOrderFourAndAllFourRequirementsByInferenceToo) {
  expect_to_hold(Myryry{}, damped_systems(), {"generic", "order"});
  expect_to_hold(undeclared(Myryry{}), {built_in().system("pendulum")},
                 {"degeneracy", "modified-energy"});
}

TEST(Splitting, ExplicitAndImplicitEulerAreSymmetricAndOfOrderTwo) {
  for (const char* letters : {"YBABY", "BAYAB"}) {
    Splitting splitting = evenly(letters);
    splitting.irreversible = Solver::euler_adjoint;
    expect_to_hold(
        splitting,
        {built_in().system("pendulum"), built_in().system("two-gas").with_steps({0.005, 0.05})},
        {"order", "symmetry", "rank"});
    splitting.irreversible = Solver::euler;
    EXPECT_EQ(check(splitting, built_in().system("pendulum"), "order", {.cases = 4}).value, 1);
  }
}

TEST(Splitting, ASweepOverTheFactorsIsSymmetricAndIsNotTheWholeFlow) {
  Splitting sweeping = evenly("YRY");
  sweeping.split_friction = true;
  const System& body = built_in().system("rigid-body");
  expect_to_hold(sweeping, {body}, {"order", "symmetry", "entropy", "energy", "rank"});
  const Model<double> model(body);
  EXPECT_GT((integrate(sweeping, model, model.initial_state(), 0.25, 1) -
             integrate(evenly("YRY"), model, model.initial_state(), 0.25, 1))
                .norm(),
            1e-10);
  EXPECT_EQ(check(sweeping, built_in().system("two-gas-energies"), "order").verdict,
            Verdict::not_applicable);
}

TEST(Splitting, ASweepOverTheEnergysTermsIsPoissonForTheRigidBody) {
  Splitting sweeping = evenly("YRY");
  sweeping.split_energy = true;
  const System& body = built_in().system("rigid-body");
  expect_to_hold(sweeping, {body}, {"order", "poisson", "casimir", "symmetry", "rank"});
  EXPECT_EQ(check(sweeping, body, "energy", {.cases = 4}).defect_order, 3);
}

}  // namespace
}  // namespace clausius
