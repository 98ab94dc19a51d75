#include "clausius/model/samples.hpp"

#include <map>

#include "clausius/model/model.hpp"

namespace clausius::detail {
namespace {

// A fraction in (0, 1) for point k and coordinate i, with no pattern between them.
double scatter(int k, std::size_t i) {
  std::uint64_t bits = (k + 1) * 0x9E3779B97F4A7C15 + i * 0xD1B54A32D192ED03;
  bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
  return (static_cast<double>((bits ^ (bits >> 29)) >> 44) + 0.5) * 0x1p-20;
}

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

// How much of the field's formula is not zero.
std::ptrdiff_t activity(const System& system, const std::vector<Quad>& point) {
  const Program& program = system.program(Quantity::field);
  std::vector<double> slots(program.code.size());
  execute(program, 0, static_cast<int>(slots.size()), slots, [&](const Node& node) {
    return to_double(point[node.index() + (node.op == Op::parameter ? system.dimension() : 0)]);
  });
  return all_finite(slots) ? std::ssize(slots) - std::ranges::count(slots, 0.0) : -1;
}

}  // namespace

Vector<double> find_scales(const System& system) {
  Vector<double> scales(system.dimension());
  for (int i = 0; i < system.dimension(); ++i) {
    const auto& [low, high] = system.original().coordinates[i].range;
    scales[i] = detail::magnitude(low == high ? low : high - low);
  }
  const Model<Quad> model(system, point_in_ranges(system, 0));
  Vector<Quad> x = model.initial_state();
  for (int round = 0; round < 4 && (scales.array() == 0).any(); ++round) {
    const Vector<Quad> change = system.original().steps.high * model.field(x);
    if (!all_finite(change)) break;
    for (int i = 0; i < system.dimension(); ++i) {
      if (scales[i] != 0) continue;
      scales[i] = detail::magnitude(change[i]);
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

std::vector<std::vector<Quad>> active_samples(const System& system) {
  constexpr int candidates = 1024;
  constexpr std::size_t kept = 64;
  std::multimap<std::ptrdiff_t, std::vector<Quad>, std::greater<>> best;
  for (int k = 0; k < candidates; ++k) {
    std::vector<Quad> point = scattered_sample(system, 2 * k);
    // The second half closes in on the state that was given, which is often one of contact.
    const double share =
        k < candidates / 2 ? 1 : std::ldexp(1.0, -1 - 16 * (k - candidates / 2) / candidates);
    for (int i = 0; share < 1 && i < system.dimension(); ++i) {
      const Quad& given = system.coordinates()[i].value;
      point[i] = given + share * (point[i] - given);
    }
    best.emplace(activity(system, point), point);
    if (best.size() > kept) best.erase(std::prev(best.end()));
  }
  std::vector<std::vector<Quad>> points;
  points.reserve(kept);
  for (auto& [rank, point] : best) points.push_back(std::move(point));
  return points;
}

}  // namespace clausius::detail
