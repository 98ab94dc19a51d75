#include "clausius/properties/detail/order/crossing.hpp"

#include "clausius/properties/detail/branches/kinks.hpp"

namespace clausius::detail {
namespace {

constexpr int deepest_halving = 24;
// The excess must grow in so many halvings in a row.
constexpr int telling_halvings = 4;
// A scheme that locates the kink to a tolerance errs by less than is due, though ever more nearly.
constexpr double least_excess = 8;

// After so many halvings, an error of a lower order has grown by 2^20 beside what is due.
constexpr int telling_depth = 20;
constexpr double gross_stretch = 0x1p10;

// The time of the first kink, and a branch that ends there.
std::optional<std::pair<double, int>> first_kink(const Kinks& kinks, const Path& path) {
  const std::vector<double> start = kinks.depths(path.model(), path.points().front().x);
  for (const auto& [time, x] : path.points()) {
    const std::vector<double> depths = kinks.depths(path.model(), x);
    for (int branch = 0; branch < std::ssize(depths); ++branch) {
      if (start[branch] >= 0 && depths[branch] <= 0) return std::pair{time, branch};
    }
  }
  return std::nullopt;
}

// Of a step of `share` times h, from this time of the path.
double error_from(const Probe& probe, const Path& path, double time, double share) {
  return probe.visible_error(probe.step(path.state_at(time), share),
                             path.state_at(time + share * probe.h), share);
}

// h times the field's fourth difference, along a line through x that is tangent to no kink.
double kink_error(const Probe& probe, const Vector<double>& x, double h) {
  const System& system = probe.model.system();
  const Model<Quad> model(system, probe.model.values());
  const double speed =
      std::max(probe.size_of(probe.model.field(x)), 1 / magnitude(probe.trial.full_step()));
  Vector<Quad> sum = Vector<Quad>::Zero(x.size());
  for (double place = -2.3; const int weight : {1, -4, 6, -4, 1}) {
    Vector<Quad> moved = converted<Quad>(x);
    for (int i = 0; i < x.size(); ++i)
      moved[i] += Quad(place) * (h * speed * system.scales()[i] / std::cbrt(1 + i));
    sum += Quad(weight) * model.field(moved);
    place += 1;
  }
  return all_finite(sum) ? h * probe.size_of(converted<double>(sum)) : HUGE_VAL;
}

// h times how much the field varies along the flow, as far to each side as stages may reach.
double variation_error(const Probe& probe, const Vector<double>& x, double h) {
  const Vector<double> rate = probe.model.field(x);
  double largest = 0;
  for (const int reach : {-4, 5}) {
    probe.model.follow_flow(x, reach * h, [&](double /*share*/, const Vector<double>& y) {
      largest = std::max(largest, probe.size_of(probe.model.field(y) - rate));
    });
  }
  return h * largest;
}

}  // namespace

Outcome judge_worst_stretch(const Probe& probe, const Path& path) {
  double time = 0;
  double error = 0;
  double share = 1;
  for (int halvings = 0; halvings < telling_depth; ++halvings) {
    share /= 2;
    error = 0;
    for (const double first = time; const double shift : {0.0, 0.5, 1.0}) {
      const double from = first + shift * share * probe.h;
      if (const double here = error_from(probe, path, from, share); here > error) {
        error = here;
        time = from;
      }
    }
    if (error == 0) return {};
  }
  const Vector<double> start = path.state_at(time);
  const double h = share * probe.h;
  const double due = std::max(variation_error(probe, start, h), kink_error(probe, start, h));
  if (error <= gross_stretch * due) return {};
  std::vector<Quad> values(start.size());
  const System& system = probe.model.system();
  for (int i = 0; i < start.size(); ++i) values[i] = decimal_near(start[i], system.scales()[i], 4);
  return Outcome::violation("however short a step is, it does not follow the field near " +
                                describe(system, {h, values}, 8),
                            error_from(probe, path, 0, 1));
}

Outcome judge_crossing(const Probe& probe, const Path& path) {
  const System& system = probe.model.system();
  if (!system.derivation().has_kinks()) return {};
  const Kinks kinks(system);
  const auto kink = first_kink(kinks, path);
  if (!kink) return {};
  const auto [time, branch] = *kink;
  const Vector<double> on_kink = path.state_at(time);

  double error = 0;
  double excess = HUGE_VAL;
  double slope = 0;
  int growths = 0;
  for (int halvings = 0; halvings <= deepest_halving; ++halvings) {
    const double share = std::ldexp(1.0, -halvings);
    const double h = share * probe.h;
    const double shorter = error_from(probe, path, time * (1 - share), share);
    if (!(shorter > 0)) break;
    const double due =
        std::max({kink_error(probe, on_kink, h), error_from(probe, path, time + 2 * h, share),
                  time > 3 * h ? error_from(probe, path, time - 3 * h, share) : 0});
    growths = shorter / due > excess ? growths + 1 : 0;
    excess = shorter / due;
    slope = std::log2(std::exchange(error, shorter) / shorter);
  }
  if (growths < telling_halvings || excess < least_excess) return {};
  return Outcome::violation("across the kink at " + kinks.kink_of(branch) +
                                " the local error falls only as " +
                                formula("h^" + to_string(std::round(2 * slope) / 2, 2)) +
                                ", which the kink does not account for",
                            error_from(probe, path, 0, 1));
}

}  // namespace clausius::detail
