#include "clausius/model/samples.hpp"

#include "clausius/formula/scramble.hpp"

namespace clausius::detail {
namespace {

std::vector<Quad> point_in_ranges(const System& system, int k) {
  std::vector<Quad> point;
  for (std::size_t i = 0; i < system.coordinates().size(); ++i) {
    const bool is_state = std::cmp_less(i, system.dimension());
    const auto& [low, high] =
        (is_state ? system.original() : system.description()).coordinates[i].range;
    point.emplace_back(low + (high - low) * scatter(k, i));
  }
  return point;
}

int near_probe_count(const System& system) { return system.derivation().has_kinks() ? 64 : 8; }

}  // namespace

Vector<double> find_scales(const System& system) {
  Vector<double> scales(system.dimension());
  for (int i = 0; i < system.dimension(); ++i) {
    const auto& [low, high] = system.original().coordinates[i].range;
    scales[i] = detail::magnitude(low == high ? low : high - low);
  }
  const Model<Jet> model(system, point_in_ranges(system, 0));
  Vector<Jet> x = model.initial_state();
  for (int round = 0; round < 4 && (scales.array() == 0).any(); ++round) {
    const Vector<Jet> change = Jet(system.original().steps.high) * model.field(x);
    if (!all_finite(change)) break;
    for (int i = 0; i < system.dimension(); ++i) {
      if (scales[i] != 0 || is_rounding(change[i])) continue;  // such as sin(pi)
      scales[i] = detail::magnitude(change[i].constant());
      x[i] += change[i];
    }
  }
  return (scales.array() == 0).select(1.0, scales);
}

std::vector<Quad> scattered_sample(const System& system, int k) {
  std::vector<Quad> point = point_in_ranges(system, k);
  for (int i = 0; i < system.dimension(); ++i) {
    if (system.original().coordinates[i].range.is_point())
      point[i] += system.scales()[i] * scatter(k, i) / 16;
  }
  return point;
}

int probe_count(const System& system) {
  return near_probe_count(system) + static_cast<int>(system.far_samples().size());
}

Model<Jet> probe_of(const System& system, int k, const std::vector<Quad>& parameters) {
  const int far = k - near_probe_count(system);
  std::vector<Quad> values =
      far >= 0 && k < probe_count(system) ? system.far_samples()[far] : system.sample(k);
  if (!parameters.empty())
    std::copy(parameters.begin() + system.dimension(), parameters.end(),
              values.begin() + system.dimension());
  Model<Jet> model(system, std::move(values));
  model.scramble(k);
  return model;
}

}  // namespace clausius::detail
