// The general formulas against those that the paper derives by hand.
#include "clausius/schemes/ybaby.hpp"

#include <gtest/gtest.h>

#include "clausius/catalogue.hpp"

namespace clausius {
namespace {

template <std::size_t N>
std::array<Quad, N> as_array(const std::vector<Quad>& values) {
  std::array<Quad, N> all;
  std::ranges::copy(values, all.begin());
  return all;
}

void expect_step(const System& system, const std::vector<Quad>& values, const Quad& h,
                 const std::vector<Quad>& due) {
  const Model<Quad> model(system, values);
  Vector<Quad> x = model.initial_state();
  Mybaby{}.step(model, x, h);
  for (int i = 0; i < x.size(); ++i) EXPECT_LT(abs(x[i] - due[i]), 1e-31) << "component " << i;
}

TEST(Mybaby, IsThePapersOnThePendulum) {
  const System& system = built_in().system("pendulum");
  for (int sample = 0; sample < 20; ++sample) {
    const auto [q0, p0, S0, m, k, T, gamma] = as_array<7>(system.sample(sample));
    const Quad h = Quad(sample + 1) / 40;
    Quad q = q0;
    Quad p = p0;
    Quad S = S0;
    for (const bool first : {true, false}) {
      const Quad alpha = 1 + h * h * k * cos(q) / (6 * m);
      S += p * p * alpha * (1 - exp(-gamma * alpha * h)) / (2 * m * T);
      p *= exp(-gamma * alpha * h / 2);
      if (!first) break;
      p -= h / 2 * k * sin(q);
      q += h * p / m;
      p -= h / 2 * k * sin(q);
    }
    expect_step(system, system.sample(sample), h, {q, p, S});
  }
}

struct PaperGases {
  Quad q, p, S1, S2, m, Lg, NkB, alpha;

  [[nodiscard]] Quad energy(const Quad& width, const Quad& S) const {
    return 2 * pow(Lg / width, Quad(2) / 3) * exp(2 * S / (3 * NkB));
  }
  [[nodiscard]] Quad imbalance() const {
    return energy(q, S1) / q - energy(2 * Lg - q, S2) / (2 * Lg - q);
  }
  [[nodiscard]] PaperGases moved_by(const PaperGases& at, const Quad& t, const Quad& h) const {
    const Quad r = 2 * Lg - q;
    const Quad alpha1 = 1 + h * h / (54 * m * q) * (5 * p * p / (m * q) - 2 * at.imbalance());
    const Quad alpha2 = 1 + h * h / (54 * m * r) * (5 * p * p / (m * r) + 2 * at.imbalance());
    const Quad T1 = 2 * energy(q, at.S1) / (3 * NkB);
    const Quad T2 = 2 * energy(r, at.S2) / (3 * NkB);
    PaperGases moved = *this;
    moved.S1 += t * alpha * alpha2 / T1 * (alpha2 / T1 - alpha1 / T2);
    moved.S2 -= t * alpha * alpha1 / T2 * (alpha2 / T1 - alpha1 / T2);
    return moved;
  }
  void dissipate(const Quad& h) { *this = moved_by(moved_by(*this, h / 4, h), h / 2, h); }
};

TEST(Mybaby, IsThePapersOnTheTwoGases) {
  const System& system = built_in().system("two-gas");
  for (int sample = 0; sample < 20; ++sample) {
    const auto v = system.sample(sample);
    PaperGases x{v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]};
    const Quad h = Quad(sample + 1) / 200;
    x.dissipate(h);
    x.p += h / 3 * x.imbalance();
    x.q += h * x.p / x.m;
    x.p += h / 3 * x.imbalance();
    x.dissipate(h);
    expect_step(system, v, h, {x.q, x.p, x.S1, x.S2});
  }
}

TEST(SplitSchemes, CostOneForceAStepWithLinearDamping) {
  for (const char* scheme : {"ybaby", "mybaby", "mybaby-rk4"}) {
    for (const char* system : {"harmonic", "pendulum", "henon-heiles"}) {
      const Model<double> model(built_in().system(system));
      integrate(built_in().scheme(scheme), model, model.initial_state(), 0.1, 100);
      EXPECT_EQ(model.evaluations().force, 101) << scheme << " on " << system;
    }
  }
}

TEST(SplitSchemes, WithNoFrictionTakeVerletsStepsEvenIfAMomentumIsChanged) {
  const Model<Quad> model(built_in().system("henon-heiles").with("gamma", 0));
  const Quad h = 0.25;
  Vector<Quad> x = model.initial_state();
  Vector<Quad> due = x;
  auto advance = Mybaby{}.stepper(model, x, h);
  for (int n = 0; n < 10; ++n) {
    if (n == 5) x[3] = due[3] = 0.125;
    advance(x);
    verlet(model, due, h);
  }
  EXPECT_LT(detail::converted<double>(x - due).norm(), 10 * 50 * 0x1p-112);  // 50 roundings a step
}

TEST(Driver, ShowsEveryStateAndStopsWhenAsked) {
  const Model<double> model(built_in().system("pendulum"));
  std::vector<std::int64_t> seen;
  const Vector<double> last =
      integrate(Ybaby{}, model, model.initial_state(), 0.1, 10, [&](std::int64_t n, const auto&) {
        seen.push_back(n);
        return n < 3;
      });
  EXPECT_EQ(seen, (std::vector<std::int64_t>{0, 1, 2, 3}));
  EXPECT_EQ(last, integrate(Ybaby{}, model, model.initial_state(), 0.1, 3));
}

}  // namespace
}  // namespace clausius
