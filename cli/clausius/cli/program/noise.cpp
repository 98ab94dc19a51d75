#include "clausius/cli/program/noise.hpp"

namespace clausius::detail {
namespace {

struct NoiseSample {
  double noise = 0;
  int digits = 0;
  bool all_single = true;  // every number is a float, as far as its digits tell
};

void probe_line(Dialogue& dialogue, const System& system, int line, double spacing,
                NoiseSample& found) {
  constexpr int points = 26;
  constexpr int differences = 10;
  constexpr double gain = 430;  // of white noise in tenth differences: sqrt(20 choose 10)
  const Vector<double>& scales = system.scales();
  Request start = dialogue.sample(line);
  std::ranges::transform(system.sample(line), start.values.begin(),
                         [](const Quad& value) { return to_double(value); });
  std::vector<Vector<Quad>> states;
  for (int k = 0; k < points; ++k) {
    Request request = start;
    for (int i = 0; i < scales.size(); ++i) {
      // On a grid of 44 bits, so that the points are exactly evenly spaced.
      const double grid = std::ldexp(1.0, std::ilogb(std::abs(start.values[i]) + scales[i]) - 44);
      const double stride = spacing * scales[i] / std::sqrt(2 + i);
      request.values[i] =
          grid * (std::round(start.values[i] / grid) + k * std::round(stride / grid));
    }
    Reply reply = dialogue.ask(request);
    if (!all_finite(reply.state)) return;
    found.digits = std::max(found.digits, reply.digits);
    for (const Quad& y : reply.state) {
      const double printing = std::max(std::pow(10.0, 1 - found.digits), 1e-15);
      found.all_single = found.all_single && abs(y - static_cast<float>(y)) <= printing * abs(y);
    }
    states.push_back(std::move(reply.state));
  }
  const Vector<double> sizes = converted<double>(states.front()).cwiseAbs().cwiseMax(scales);
  for (int round = 0; round < differences; ++round, states.pop_back()) {
    for (std::size_t k = 0; k + 1 < states.size(); ++k) states[k] -= states[k + 1];
  }
  for (const Vector<Quad>& difference : states) {
    const double largest = converted<double>(difference).cwiseAbs().cwiseQuotient(sizes).maxCoeff();
    found.noise = std::max(found.noise, 2 * largest / gain);
  }
}

}  // namespace

Precision measure_precision(Dialogue& dialogue, const System& system) {
  const auto probe = [&](double spacing, NoiseSample found = {}) {
    for (int line = 0; line < 4; ++line) probe_line(dialogue, system, line, spacing, found);
    return found;
  };
  NoiseSample found = probe(0x1p-16);
  if (found.digits == 0) return {"unknown", epsilon<double>, {}};
  if (found.noise > 1e-13) {  // a kink on the line is not noise, and a shorter line misses it
    const NoiseSample closer = probe(0x1p-25);
    if (closer.noise < 1e-13 && !closer.all_single) found = closer;
  }
  if (found.noise > 1e-9 ||
      found.digits < 12) {  // the replies may hardly change along so short a line
    found = probe(0x1p-8, found);
  }

  const double last_digit = std::pow(10.0, 1 - found.digits) / 2;
  const double noise = std::max(found.noise, last_digit / 2);
  if (found.all_single && found.digits >= 8 && (found.digits > 9 || noise > 1e-8)) {
    return {"single", std::max(noise, 0x1p-24), {}};
  }
  if (found.digits < 15 && noise < 30 * last_digit) {
    return {std::to_string(found.digits) + " digits", noise,
            "the replies are cut to " + std::to_string(found.digits) +
                " digits; print all of them, as %.17g does, to see smaller defects"};
  }
  if (noise < 1e-28) return {"quad", std::max(noise, epsilon<Quad>), {}};
  if (noise < 1e-17 && found.digits > 17) return {"extended", noise, {}};
  if (noise < 1e-13) return {"double", std::max(noise, epsilon<double> / 2), {}};
  return {noise < 1e-9 ? "double" : "single", noise,
          "the replies are noisy, by " + to_string(noise, 2) + "; does an iteration stop early?"};
}

}  // namespace clausius::detail
