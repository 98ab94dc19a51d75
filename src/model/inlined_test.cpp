// The inlined model must step as the interpreted one does, which is the one that is certified.
#include "clausius/model/inlined.hpp"

#include <gtest/gtest.h>

#include "clausius/schemes/adg.hpp"
#include "clausius/schemes/rk3.hpp"
#include "clausius/schemes/ybaby.hpp"
#include "clausius/stepping/driver.hpp"
#include "clausius/systems/henon_heiles.hpp"
#include "clausius/systems/rigid_body.hpp"
#include "clausius/systems/two_gas.hpp"

// Both Eigen and operator new come here. A sanitizer needs malloc for itself.
static thread_local std::int64_t allocations = 0;
#if defined(__GLIBC__) && defined(NDEBUG) && !defined(__SANITIZE_ADDRESS__)
extern "C" void* __libc_malloc(std::size_t);  // NOLINT(bugprone-reserved-identifier): glibc's name
extern "C" void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}
#endif

namespace clausius {
namespace {

template <class Definition, class SystemType>
void expect_same_run(const Inlined<SystemType>& inlined) {
  const Model<Quad> exact(inlined.system());
  const auto fast = integrate(Definition{}, inlined, inlined.initial_state(), 0.125, 20);
  const Vector<Quad> slow = integrate(Definition{}, exact, exact.initial_state(), 0.125, 20);
  // Twenty steps of some tens of roundings each.
  EXPECT_LT((fast - detail::converted<double>(slow)).norm(), 20 * 50 * 0x1p-52) << Definition::name;
  EXPECT_NEAR(inlined.energy(fast), static_cast<double>(exact.energy(slow)), 1e-12);
  EXPECT_NEAR(inlined.entropy(fast), static_cast<double>(exact.entropy(slow)), 1e-12);
}

template <class Definition>
std::int64_t allocations_in_steps(const auto& model) {
  std::int64_t before = 0;
  integrate(Definition{}, model, model.initial_state(), 0.01, 100,
            [&](std::int64_t n, const auto& /*x*/) {
              if (n == 0) before = allocations;
            });
  return allocations - before;
}

TEST(Inlined, NoStepAllocates) {
  const Inlined<Pendulum> pendulum;
  if (allocations == 0)
    GTEST_SKIP() << "allocations are counted only in a release build with glibc";
  EXPECT_EQ(allocations_in_steps<Ybaby>(pendulum), 0);
  EXPECT_EQ(allocations_in_steps<Mybaby>(pendulum), 0);
  EXPECT_EQ(allocations_in_steps<Mybaby>(Inlined<TwoGas>()), 0);
  EXPECT_GT(allocations_in_steps<Rk3>(Model<double>(pendulum.system())), 0);
}

TEST(Inlined, StepsAsTheCertifiedModelDoes) {
  expect_same_run<Mybaby>(Inlined<Harmonic>({{"m", 1.5}, {"gamma", 0.3}}));
  const Inlined<Pendulum> pendulum({{"m", 0.7}, {"T", 2}, {"gamma", 0.3}});
  expect_same_run<Ybaby>(pendulum);
  expect_same_run<Mybaby>(pendulum);
  expect_same_run<Adg>(pendulum);
  expect_same_run<Mybaby>(Inlined<HenonHeiles>());
  expect_same_run<Ybaby>(Inlined<Pendulum>({{"gamma", 0}}));
  const Inlined<TwoGas> gases({{"p", 1}});
  expect_same_run<Ybaby>(gases);
  expect_same_run<MybabyRk4>(gases);
  expect_same_run<Rk3>(Inlined<RigidBody>());
}

TEST(Inlined, DeclinesWhatTheSystemLacks) {
  const Inlined<RigidBody> body;
  EXPECT_THROW(integrate(Ybaby{}, body, body.initial_state(), 0.1, 1), NotApplicable);
  EXPECT_THROW(std::ignore = body.damping(), NotApplicable);
}

}  // namespace
}  // namespace clausius
