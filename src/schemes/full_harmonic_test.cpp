#include "clausius/schemes/full_harmonic.hpp"

#include <gtest/gtest.h>

#include "clausius/catalogue.hpp"

namespace clausius {
namespace {

Vector<Quad> after(const char* scheme, const Model<Quad>& model, const Quad& h) {
  Vector<Quad> x = model.initial_state();
  built_in().scheme(scheme).step(model, x, h);
  return x;
}

System oscillator() {
  return built_in().system("harmonic").with("p", 0.75).with("m", 1.5).with("T", 0.5);
}

TEST(FullHarmonic, IsVerletWithoutFriction) {
  for (const double k : {1.5, 0.0, -1.5}) {
    const Model<Quad> model(oscillator().with("gamma", 0).with("k", k));
    for (const double h : {1e-3, 0.4, 1.0, 1.99, -1.0})
      EXPECT_LT((after("full-harmonic", model, h) - after("verlet", model, h)).norm(), 1e-30)
          << k << ' ' << h;
  }
}

// In the time a t, the modified system is the damped oscillator with k (1 - u / 4), and T / a.
TEST(FullHarmonic, IsTheFlowOfItsModifiedSystemAtAnyStableStep) {
  for (const Quad h : {0.01, 0.5, 1.0, 1.99}) {
    for (const Quad& gamma : {Quad(0.125), Quad(2 * sqrt(1 - h * h / 4)), Quad(8)}) {
      const System system = oscillator().with("k", 1.5).with("gamma", gamma);
      const Model<Quad> model(system);
      const Quad theta = acos(1 - h * h / 2);
      const Quad a = theta / sin(theta);
      const Model<Quad> modified(system.with("k", 1.5 * (1 - h * h / 4)).with("T", 0.5 / a));
      const Vector<Quad> y = after("full-harmonic", model, h);
      EXPECT_LT((y - modified.exact_flow(model.initial_state(), a * h)).norm(), 1e-27)
          << h << ' ' << gamma;
      const FullHarmonic scheme;
      EXPECT_LT(abs(scheme.modified_energy(model, y, h) -
                    scheme.modified_energy(model, model.initial_state(), h)),
                1e-30);
    }
  }
}

TEST(FullHarmonic, IsForOneHarmonicOscillator) {
  for (const char* name : {"pendulum", "two-gas", "henon-heiles", "rigid-body"})
    EXPECT_THROW(after("full-harmonic", Model<Quad>(built_in().system(name)), 0.1), NotApplicable);
}

}  // namespace
}  // namespace clausius
