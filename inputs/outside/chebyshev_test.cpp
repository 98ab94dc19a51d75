#include "clausius/outside/chebyshev.hpp"

#include <gtest/gtest.h>

namespace clausius::detail {
namespace {

constexpr double sample_noise = 1e-14;

ChebyshevFit::Fit fit_of(const std::function<Quad(const Quad&)>& f) {
  const ChebyshevFit& chebyshev = ChebyshevFit::on(false);
  std::vector<Term> samples;
  for (const double t : chebyshev.nodes()) samples.emplace_back(f(t), 0, sample_noise);
  return chebyshev.fit(samples, 5, true);
}

TEST(ChebyshevFit, CoversAFaintKinkWithItsNoise) {
  constexpr double faint = 1e-11;
  const auto fit = fit_of([&](const Quad& t) -> Quad { return t + faint * t * t * t * abs(t); });
  EXPECT_TRUE(fit.resolved && fit.kinked);
  EXPECT_LT(magnitude(fit.terms[3].value), fit.terms[3].noise);
}

TEST(ChebyshevFit, TakesNoPoleForAKink) {
  for (const int distance : {2, 3, 5, 10, 30})
    EXPECT_FALSE(fit_of([&](const Quad& t) -> Quad { return 1 / (t + distance); }).kinked);
}

// The coefficient of degree 7 is under the noise.
TEST(ChebyshevFit, KeepsWhatWouldAddUpOverTheDraws) {
  const auto fit = fit_of(
      [](const Quad& t) -> Quad { return t * t * t * t + 0.1 * sample_noise * cos(7 * acos(t)); });
  EXPECT_EQ(fit.degree, 4);
  EXPECT_NEAR(to_double(fit.terms[3].value) / sample_noise, 0.1 * 56, 1e-6);
}

}  // namespace
}  // namespace clausius::detail
