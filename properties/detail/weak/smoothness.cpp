// Eighth differences of a smooth curve fall 256-fold as its roughest stretch is halved. At a kink
// they only halve, and rounding is as rough beside that stretch as in it.
#include "clausius/properties/detail/search/gauge.hpp"
#include "clausius/properties/detail/weak/reading.hpp"

namespace clausius::detail {

Outcome judge_smoothness(const Trial& trial, const Case& at) {
  constexpr int points = 17;
  constexpr int halvings = 9;
  constexpr double least_roughness = 1e-8;  // a series that takes over for small h leaves less
  constexpr double beside_a_kink = 1e-2;
  const Probe probe(trial, at, Friction::on);
  const auto roughness_over = [&](double from, double width) {
    std::vector<Vector<double>> curve(points);
    for (int k = 0; k < points; ++k)
      curve[k] = probe.step(probe.x, std::pow(from + width * k / (points - 1), 2));
    return probe.eighth_differences(std::move(curve));
  };
  const double start =
      std::clamp(std::sqrt(magnitude(trial.system().original().steps.low / at.h)), 0.0625, 0.75);
  const double noise = trial.precision() ? trial.precision()->noise_at(probe.h * start * start) : 0;
  const double visible = std::max(least_roughness, 4096 * noise) * probe.size_of(probe.sizes());
  double from = start;
  double width = 1 - start;
  double roughest = 0;
  for (int round = 0; round < halvings; ++round, width /= 2) {
    const std::vector<double> roughness = roughness_over(from, width);
    const auto worst = std::ranges::max_element(roughness);
    roughest = *worst;
    if (roughest == HUGE_VAL) return Outcome::undecided("a step is not finite");
    if (roughest <= visible) return {};
    from += width * static_cast<double>(worst - roughness.begin()) / (points - 1);
  }
  const double beside =
      std::ranges::max(roughness_over(from + (from + 4 * width < 1 ? 2 : -3) * width, 2 * width));
  if (trial.system().derivation().has_kinks() || beside > beside_a_kink * roughest) return {};
  return Outcome::suspect(
      marked("the step is not smooth in $h$, so its expansion may not speak for it; does "
             "it branch on $h$, cap something, or reject steps?"));
}

}  // namespace clausius::detail
