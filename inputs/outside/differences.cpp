#include "clausius/outside/differences.hpp"

#include "clausius/outside/chebyshev.hpp"

namespace clausius::detail {
namespace {

// A slope is taken from so many spacings to each side: the roots of 1, 4.5, 10 and 15, to 14 bits.
// Evenly spaced nodes could fall in step with the entries of a table, and see no kink at all.
constexpr std::array stencil_nodes{1.0, 34757 * 0x1p-14, 51811 * 0x1p-14, 63455 * 0x1p-14};
// A difference beyond so many noises is not rounding, whose own gain is about five.
constexpr double rough_difference = 32;
// The slope's error, over the seventh difference: twice its distance from the rule of order 6.
constexpr double smooth_error = 2 * 0.0045;
constexpr int narrowings = 3;
constexpr double narrowing = 0x1p-5;

// Of the values at +-a, by Lagrange's formula in a^2. The first two rules are odd, the third even.
struct NodeWeights {
  Quad slope;
  Quad seventh;  // twice the seventh derivative
  Quad eighth;
};

NodeWeights weights_at(const Quad& a) {
  Quad basis = 1 / (2 * a);
  Quad at_zero = 1;
  for (const double other : stencil_nodes) {
    if (other == a) continue;
    basis /= a * a - other * other;
    at_zero *= -other * other;
  }
  return {basis * at_zero, 2 * 5040 * basis, 40320 * basis / a};
}

Vector<double> chord(const std::vector<Term>& from, const std::vector<Term>& to) {
  Vector<double> change(from.size());
  for (int i = 0; i < change.size(); ++i) change[i] = to_double(to[i].value - from[i].value);
  return change;
}

struct Stencil {
  std::vector<Term> slopes;
  bool rough = false;
};

Stencil differentiate(const Line& line, double spacing, const Vector<double>& scales) {
  static const std::array all_weights{weights_at(stencil_nodes[0]), weights_at(stencil_nodes[1]),
                                      weights_at(stencil_nodes[2]), weights_at(stencil_nodes[3])};
  const std::vector<Term> centre = line(0);
  const auto n = static_cast<Eigen::Index>(centre.size());
  Vector<Quad> slopes = Vector<Quad>::Zero(n);
  Vector<Quad> odd = slopes;
  Vector<Quad> even = slopes;
  Vector<double> noise = Vector<double>::Zero(n);
  std::vector<Vector<double>> chords;
  for (std::size_t k = 0; const NodeWeights& weights : all_weights) {
    const double node = stencil_nodes.at(k++);
    const std::vector<Term> up = line(node * spacing);
    const std::vector<Term> down = line(-node * spacing);
    chords.insert(chords.end(), {chord(centre, up) / node, chord(down, centre) / node});
    for (int i = 0; i < n; ++i) {
      slopes[i] += weights.slope * (up[i].value - down[i].value);
      odd[i] += weights.seventh * (up[i].value - down[i].value);
      even[i] += weights.eighth * (up[i].value + down[i].value - 2 * centre[i].value);
      noise[i] += magnitude(weights.slope) * std::max(up[i].noise, down[i].noise);
    }
  }
  const Vector<double> seventh = converted<double>(odd).cwiseAbs();
  const Vector<double> larger = seventh.cwiseMax(converted<double>(even).cwiseAbs());
  Stencil stencil{{}, (larger.array() > rough_difference * noise.array()).any()};
  // Among kinks, the slope at the centre may be as far from the mean as any chord is, twice over.
  Vector<double> errors = smooth_error * seventh;
  for (const Vector<double>& slope : chords) {
    if (stencil.rough) errors = errors.cwiseMax(2 * (slope - converted<double>(slopes)).cwiseAbs());
  }
  // The largest of any component counts for all, since one may vanish by accident.
  const double truncation = errors.cwiseQuotient(scales.head(n)).maxCoeff();
  for (int i = 0; i < n; ++i)
    stencil.slopes.emplace_back(slopes[i] / spacing, 0,
                                (noise[i] + truncation * scales[i]) / spacing);
  return stencil;
}

}  // namespace

std::vector<Term> slope_along(const Line& line, double spacing, const Vector<double>& scales) {
  Stencil stencil = differentiate(line, spacing, scales);
  for (int round = 0; round < narrowings && stencil.rough; ++round)
    stencil = differentiate(line, spacing *= narrowing, scales);
  return stencil.slopes;
}

std::vector<Term> slope_to_one_side(const Line& line, double reach) {
  const ChebyshevFit& chebyshev = ChebyshevFit::on(true);
  const auto values = collected(chebyshev.nodes(), [&](double node) { return line(reach * node); });
  std::vector<Term> slopes;
  for (std::size_t i = 0; i < values.front().size(); ++i) {
    const Term slope =
        chebyshev.fit(collected(values, [&](auto& at) { return at[i]; }), 2).terms[1];
    slopes.emplace_back(slope.value / reach, 0, slope.noise / std::abs(reach));
  }
  return slopes;
}

std::vector<Vector<Quad>> differences_of(std::vector<Vector<Quad>> states, int order) {
  for (int round = 0; round < order; ++round, states.pop_back()) {
    for (std::size_t k = 0; k + 1 < states.size(); ++k) states[k] -= states[k + 1];
  }
  return states;
}

}  // namespace clausius::detail
