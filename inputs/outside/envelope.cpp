#include "clausius/outside/envelope.hpp"

#include <fmt/format.h>

#include "clausius/outside/continuation.hpp"

namespace clausius::detail {
namespace {

using enum Refusals::Way;

// What is next to the ranges, in units of their widths. Differences reach a tenth as far.
constexpr double margin = 0.125;
// A refusal of values that have blown up says nothing of those within `near` widths.
constexpr double blown_up = 64;
constexpr double near = 8;
// The samples that show where cases are, once they have been projected onto constraints.
constexpr int spanning_samples = 64;
// A solver may miss a root here and there. That must not cost the whole of symmetry.
constexpr int most_misses = 64;

bool is_within(double distance) { return distance == 0; }

double power_of_two_above(double x) { return std::exp2(std::ceil(std::log2(x))); }

}  // namespace

Envelope::Envelope(Dialogue& dialogue, Refusals& refusals, System system)
    : dialogue_(dialogue),
      refusals_(refusals),
      system_(std::move(system)),
      longest_(to_double(system_.description().steps.high)),
      defined_longest_(std::max(longest_, to_double(system_.original().steps.high))) {
  for (const Coordinate& x : system_.original().coordinates)
    box_.push_back({to_double(x.range.low), to_double(x.range.high)});
  for (int k = -1; k < (system_.constraints().empty() ? 1 : spanning_samples); ++k) {
    for (std::size_t i = 0; const Quad& value : k < 0 ? system_.values() : system_.sample(k)) {
      auto& [low, high] = box_[i++];
      low = std::min(low, to_double(value));
      high = std::max(high, to_double(value));
    }
  }
  for (int i = 0; i < std::ssize(box_); ++i) {
    const double size = std::max({box_[i].high - box_[i].low, std::abs(box_[i].low), least_noise});
    units_.push_back(i < system_.dimension() ? system_.scales()[i] : size);
  }
  for (const int i : system_.derivation().periodic()) units_[i] = HUGE_VAL;
}

double Envelope::distance_of(const Request& request, int first, int last) const {
  double furthest = 0;
  for (int i = first; i < std::min<int>(last, request.values.size()); ++i) {
    const double value = request.values[i];
    const double distance = std::max(box_[i].low - value, value - box_[i].high) / units_[i];
    if (distance > margin) furthest = std::max(furthest, distance);
  }
  return furthest;
}

Envelope::Excursions Envelope::excursions_of(const Request& request) const {
  Excursions along{};
  along[far] = distance_of(request, 0, static_cast<int>(box_.size()) - draws());
  const double length = std::abs(request.h);
  const double strength = std::abs(request.friction_scale);
  along[long_step] = length > longest_ ? length : 0;
  along[strong_friction] = strength > 1 ? strength : 0;
  along[negative_friction] = request.friction_scale < 0 ? 1 : 0;
  along[step_back] = request.h <= 0 ? 1 : 0;
  return along;
}

// The limit is the nearest landmark short of the refusal, so that a program refuses but a few.
bool Envelope::is_open(Way way, double distance) {
  if (is_within(distance)) return true;
  if (draws() > 0 && way != far) return false;
  Refusals::Limit& limit = refusals_.limits.at(way);
  const double unit = way == long_step ? defined_longest_ : 1;
  const auto is_short_of_refusal = [&] {
    if (limit.refused == HUGE_VAL) return true;
    if (way == far) return distance <= near && limit.refused > blown_up;
    return way == long_step && distance <= unit && limit.refused > unit;
  };
  if (way != far && distance > limit.probed && is_short_of_refusal())
    probe(way, limit.probed = unit * power_of_two_above(std::max(1.0, distance / unit)));
  return is_short_of_refusal();
}

void Envelope::require_open(const Excursions& excursions) {
  for (std::uint8_t way = Refusals::ways; way-- > 0;) {
    if (!is_open(static_cast<Way>(way), excursions.at(way)))
      throw Declined("the program does not take such a request");
  }
}

void Envelope::close(Way way, double distance, const std::string& how) {
  Refusals::Limit& limit = refusals_.limits.at(way);
  limit.refused = std::min(limit.refused, distance);
  limit.how = how;
}

void Envelope::probe(Way way, double distance) {
  const bool is_of_step = way == long_step || way == step_back;
  const Axis axis{dialogue_, system_, is_of_step ? &Request::h : &Request::friction_scale,
                  is_of_step ? longest_ : 1, precision};
  const Breach breach = way == step_back || way == negative_friction ? breach_below_zero(axis)
                                                                     : breach_at(axis, distance);
  if (!breach.how.empty()) close(way, distance, breach.how);
  if (way == step_back) refusals_.warning = breach.warning;
}

Reply Envelope::ask(const Request& request) {
  Excursions along = excursions_of(request);
  if (std::ranges::all_of(along, is_within)) return ask_in_run(request);
  const std::lock_guard turn(refusals_.mutex);
  require_open(along);
  Reply reply = dialogue_.ask(request, false);
  if (reply.refusal.empty()) return reply;
  Request usual = sample_request(system_, 0);
  usual.values = request.values;
  const bool goes_two_ways = std::ranges::count(along, 0.0) + 1 < Refusals::ways;
  if (goes_two_ways && dialogue_.ask(usual, false).refusal.empty()) along[far] = 0;
  const auto way = static_cast<Way>(std::ranges::find_if_not(along, is_within) - along.begin());
  const bool may_be_chance = reply.refusal == not_finite && (way == far || way == step_back);
  if (!may_be_chance || ++refusals_.limits.at(way).misses > most_misses) {
    close(way, along.at(way), reply.refusal);
    ++refusals_.late;
  }
  throw Declined("the program does not take such a request");
}

Reply Envelope::ask_in_run(const Request& request) {
  const Excursions along = excursions_of(request);
  const auto size = static_cast<int>(box_.size());
  if (std::ranges::all_of(along, is_within) && request.steps <= longest_owed_run &&
      is_within(distance_of(request, size - draws(), size)))
    return dialogue_.ask(request, true);
  const std::lock_guard turn(refusals_.mutex);
  require_open(along);
  Reply reply = dialogue_.ask(request, false);
  if (reply.refusal.empty()) return reply;
  throw Declined("the program gives no state beyond the ranges: " + reply.refusal);
}

bool Envelope::takes(double h, double friction_scale) {
  const std::lock_guard turn(refusals_.mutex);
  try {
    require_open(excursions_of({h, friction_scale, {}}));
    return true;
  } catch (const Declined&) {
    return false;
  }
}

double Envelope::longest_step(double wanted) {
  for (const double h : {wanted, defined_longest_}) {
    if (h <= wanted && takes(h)) return h;
  }
  return longest_;
}

Conduct Envelope::conduct() const {
  const std::lock_guard turn(refusals_.mutex);
  const double refused_step = refusals_.limits[long_step].refused;
  const std::array<std::string, Refusals::ways> kinds{
      "state far beyond the ranges",
      fmt::format("step longer than {}",
                  refused_step > defined_longest_ ? defined_longest_ : longest_),
      "friction scale above 1", "negative friction scale", "step back"};
  Conduct conduct{.warning = refusals_.warning, .late_refusals = refusals_.late};
  if (draws() > 0) conduct.no_step_back = "a step with draws is not taken backwards";
  for (std::size_t way = kinds.size(); way-- > 0;) {
    const std::string& how = refusals_.limits.at(way).how;
    if (how.empty()) continue;
    conduct.limits.push_back(fmt::format("no {} ({})", kinds.at(way), how));
    if (way == step_back) conduct.no_step_back = "the program takes " + conduct.limits.back();
  }
  return conduct;
}

}  // namespace clausius::detail
