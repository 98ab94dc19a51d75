#include "clausius/outside/noise.hpp"

#include "clausius/outside/differences.hpp"

namespace clausius::detail {
namespace {

// The spacings of a line of states, in units of the scales. Along the first, a smooth step is a
// polynomial to quad's rounding. The second misses most kinks, and the third moves a coarse reply.
constexpr double usual_spacing = 0x1p-16;
constexpr double close_spacing = 0x1p-25;
constexpr double wide_spacing = 0x1p-8;
// The most noise that each arithmetic leaves in a step: some hundreds of its roundings or more.
constexpr double quad_noise = 1e-28;
constexpr double extended_noise = 1e-17;
constexpr double double_noise = 1e-13;
// Beyond this, a program is no better than one in single precision.
constexpr double coarse_noise = 1e-9;
// With fewer digits, replies may not change along the usual line.
constexpr int few_digits = 12;
// Noise within so many units of the last digit comes from the printing.
constexpr double printing_gain = 30;
using Single = std::numeric_limits<float>;
using Double = std::numeric_limits<double>;

struct NoiseSample {
  double noise = 0;
  int digits = 0;
  bool all_single = true;  // every number is a float, as far as its digits tell
};

// With `share` of the usual step size.
void probe_line(Envelope& envelope, int line, double spacing, double share, NoiseSample& found) {
  constexpr int points = 26;
  constexpr int differences = 10;
  constexpr double gain = 430;  // of white noise in tenth differences: sqrt(20 choose 10)
  const System& system = envelope.system();
  const Vector<double>& scales = system.scales();
  Request start = sample_request(system, line);
  start.h *= share;
  std::vector<Vector<Quad>> states;
  for (int k = 0; k < points; ++k) {
    std::vector<Quad> values(start.values.begin(), start.values.end());
    for (int i = 0; i < scales.size(); ++i) {
      // On a grid of 44 bits, so that the points are exactly evenly spaced.
      const double grid = std::ldexp(1.0, std::ilogb(std::abs(start.values[i]) + scales[i]) - 44);
      const double stride = spacing * scales[i] / std::sqrt(2 + i);
      values[i] = grid * (std::round(start.values[i] / grid) + k * std::round(stride / grid));
    }
    const Model<Quad> model(system, values);
    const Reply reply = envelope.ask(starting_at(start, model.initial_state()));
    if (!all_finite(reply.state)) return;
    found.digits = std::max(found.digits, reply.digits);
    for (const Quad& y : reply.state) {
      const double printing = std::max(std::pow(10.0, 1 - found.digits), 1e-15);
      found.all_single = found.all_single && abs(y - static_cast<float>(y)) <= printing * abs(y);
    }
    states.push_back(model.nearest_image(
        reply.state, converted<double>(states.empty() ? reply.state : states[0])));
  }
  const Vector<double> sizes = converted<double>(states.front()).cwiseAbs().cwiseMax(scales);
  for (const Vector<Quad>& difference : differences_of(states, differences)) {
    const double largest = converted<double>(difference).cwiseAbs().cwiseQuotient(sizes).maxCoeff();
    found.noise = std::max(found.noise, 2 * largest / gain);
  }
}

NoiseSample probe_lines(Envelope& envelope, double spacing, double share, NoiseSample found = {}) {
  for (int line = 0; line < 4; ++line) probe_line(envelope, line, spacing, share, found);
  return found;
}

Precision precision_of_usual_steps(Envelope& envelope) {
  const auto probe = [&](double spacing, NoiseSample found = {}) {
    return probe_lines(envelope, spacing, 1, found);
  };
  NoiseSample found = probe(usual_spacing);
  if (found.digits == 0) return {"unknown", epsilon<double>, {}};
  if (found.noise >
      double_noise) {  // a kink on the line is not noise, and a shorter line misses it
    const NoiseSample closer = probe(close_spacing);
    if (closer.noise < double_noise && !closer.all_single) found = closer;
  }
  if (found.noise > coarse_noise || found.digits < few_digits) found = probe(wide_spacing, found);

  const double last_digit = std::pow(10.0, 1 - found.digits) / 2;
  const double noise = std::max(found.noise, last_digit / 2);
  if (found.all_single && found.digits >= Single::max_digits10 - 1 &&
      (found.digits > Single::max_digits10 || noise > 10 * coarse_noise)) {
    return {"single", std::max(noise, 0x1p-24), {}};
  }
  if (found.digits < Double::digits10 && noise < printing_gain * last_digit) {
    return {std::to_string(found.digits) + " digits", noise,
            "the replies are cut to " + std::to_string(found.digits) +
                " digits; print all of them, as %.17g does, to see smaller defects"};
  }
  if (noise < quad_noise) return {"quad", std::max(noise, epsilon<Quad>), {}};
  if (noise < extended_noise && found.digits > Double::max_digits10) return {"extended", noise, {}};
  if (noise < double_noise) return {"double", std::max(noise, epsilon<double> / 2), {}};
  return {
      noise < coarse_noise ? "double" : "single", noise,
      "the replies are noisy, by " + to_string(noise, 2) + ", as if an iteration stopped early"};
}

}  // namespace

Precision measure_precision(Envelope& envelope) {
  constexpr double share = 0x1p-10;
  constexpr double plainly_noisier = 8;
  Precision precision = precision_of_usual_steps(envelope);
  const double noise = std::min(probe_lines(envelope, usual_spacing, share).noise,
                                probe_lines(envelope, close_spacing, share).noise);
  if (noise > plainly_noisier * precision.noise)
    precision.short_step = share * sample_request(envelope.system(), 0).h * noise / precision.noise;
  return precision;
}

}  // namespace clausius::detail
