#include "clausius/outside/differences.hpp"

namespace clausius::detail {
namespace {

// The weights of the values at 1 to 4 spacings. The first two rules are odd, the third even.
constexpr std::array slope_weights{672, -168, 32, -3};  // over 840
constexpr std::array seventh_difference{-14, 14, -6, 1};
constexpr std::array eighth_difference{-56, 28, -8, 1};  // and 70 at the centre

// A difference beyond so many noises is not rounding, whose own gain is about five.
constexpr double rough_difference = 32;
// The slope's error, over the larger difference. Where the function is smooth, it is twice the
// distance from the rule of order 6. One kink gives at most 0.075, and several may add up.
constexpr double smooth_error = 2 * 3.0 / 840;
constexpr double rough_error = 0.25;
constexpr int narrowings = 2;
constexpr double narrowing = 0x1p-5;

struct Stencil {
  std::vector<Term> slopes;
  bool rough = false;
  double error = 0;  // the largest of any component, over its scale
};

Stencil differentiate(const Line& line, double spacing, const Vector<double>& scales) {
  const std::vector<Term> centre = line(0);
  const auto n = static_cast<Eigen::Index>(centre.size());
  Vector<Quad> slopes = Vector<Quad>::Zero(n);
  Vector<Quad> odd = slopes;
  Vector<Quad> even = slopes;
  Vector<double> noise = Vector<double>::Zero(n);
  for (int k = 0; k < stencil_reach; ++k) {
    const std::vector<Term> up = line((k + 1) * spacing);
    const std::vector<Term> down = line(-(k + 1) * spacing);
    for (int i = 0; i < n; ++i) {
      slopes[i] += slope_weights.at(k) * (up[i].value - down[i].value) / 840;
      odd[i] += seventh_difference.at(k) * (up[i].value - down[i].value);
      even[i] += eighth_difference.at(k) * (up[i].value + down[i].value - 2 * centre[i].value);
      noise[i] += std::abs(slope_weights.at(k)) * std::max(up[i].noise, down[i].noise) / 840;
    }
  }
  const Vector<double> seventh = converted<double>(odd).cwiseAbs();
  const Vector<double> larger = seventh.cwiseMax(converted<double>(even).cwiseAbs());
  Stencil stencil{{}, (larger.array() > rough_difference * noise.array()).any()};
  // The largest of any component counts for all, since one may vanish by accident.
  const double truncation = (stencil.rough ? rough_error * larger : smooth_error * seventh)
                                .cwiseQuotient(scales.head(n))
                                .maxCoeff();
  for (int i = 0; i < n; ++i) {
    const double error = (noise[i] + truncation * scales[i]) / spacing;
    stencil.slopes.emplace_back(slopes[i] / spacing, 0, error);
    stencil.error = std::max(stencil.error, error / scales[i]);
  }
  return stencil;
}

}  // namespace

std::vector<Term> slope_along(const Line& line, double spacing, const Vector<double>& scales) {
  Stencil best = differentiate(line, spacing, scales);
  for (int round = 0; round < narrowings && best.rough; ++round) {
    Stencil narrower = differentiate(line, spacing *= narrowing, scales);
    if (narrower.error < best.error) best = std::move(narrower);
  }
  return best.slopes;
}

}  // namespace clausius::detail
