#include "clausius/properties/detail/branches/plateaus.hpp"

#include <map>

namespace clausius::detail {
namespace {

constexpr double hidden = 1e-12;  // in a sum, as under the default tolerance
constexpr std::size_t most_places = 8;
// Growth without bound is no plateau.
constexpr double furthest_in_scales = 1000;

// How far each function and quotient is from the value at which it levels off.
std::vector<double> heights_at(const Model<double>& model, const Vector<double>& x) {
  const Program& field = model.system().program(Quantity::field);
  std::vector<double> heights = model.slots_at(Quantity::field, x);
  for (std::size_t slot = 0; slot < heights.size(); ++slot) {
    const Node& node = field.code[slot];
    double& y = heights[slot];
    if (node.op == Op::tanh || node.op == Op::erf) y = 1 - std::abs(y);
    if (node.op == Op::expm1) y += 1;
    const bool counts =
        node.varies && node.op != Op::step &&
        (node.is_function() || node.op == Op::divide || (node.op == Op::multiply && node.kinked));
    y = counts ? std::abs(y) : 0;
  }
  return heights;
}

}  // namespace

std::vector<std::pair<std::size_t, double>> off_plateaus(const std::vector<Path>& paths,
                                                         std::span<const Case> cases,
                                                         std::size_t drawn) {
  const System& system = paths.front().model().system();
  std::vector<double> highest(system.program(Quantity::field).code.size());
  const auto note = [&](const std::vector<Quad>& values) {
    const Model<double> model(system, values);
    std::ranges::transform(highest, heights_at(model, model.initial_state()), highest.begin(),
                           [](double a, double b) { return std::max(a, b); });
  };
  for (const Case& at : cases.first(std::min<std::size_t>(drawn, 64))) note(at.values);
  for (const Case& at : cases.subspan(drawn)) note(at.values);
  for (int k = 0; k < 4; ++k) note(system.sample(k));  // the cases may be few, or at a fixed state
  for (double& height : highest) height /= hidden;

  std::map<std::size_t, std::pair<std::size_t, double>> peaks;  // by slot
  for (std::size_t number = 0; number < paths.size(); ++number) {
    const Path& path = paths[number];
    for (const auto& [time, x] : path.points()) {
      const double distance = (x - path.points().front().x).cwiseQuotient(system.scales()).norm();
      if (!path.is_whole() || distance > furthest_in_scales) break;
      const std::vector<double> heights = heights_at(path.model(), x);
      for (std::size_t slot = 0; slot < heights.size(); ++slot) {
        if (!(heights[slot] > highest[slot])) continue;
        highest[slot] = heights[slot];
        peaks[slot] = {number, time};
      }
    }
  }
  std::vector<std::pair<std::size_t, double>> places;
  for (const auto& [slot, place] : peaks) {
    if (places.size() < most_places && std::ranges::count(places, place) == 0)
      places.push_back(place);
  }
  return places;
}

}  // namespace clausius::detail
