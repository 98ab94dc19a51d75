#include "clausius/properties/detail/order/crossing.hpp"

#include "clausius/properties/detail/branches/kinks.hpp"
#include "clausius/properties/detail/branches/path.hpp"

namespace clausius::detail {
namespace {

constexpr int deepest_halving = 24;
// The excess must grow in so many halvings in a row, each time by nearly half an order.
constexpr int telling_halvings = 4;
constexpr double telling_growth = 1.3;
// A scheme that locates the kink to a tolerance errs by less than is due, though ever more nearly.
constexpr double least_excess = 8;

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

}  // namespace

Outcome judge_crossing(const Probe& probe) {
  const System& system = probe.model.system();
  if (!system.derivation().has_kinks()) return {};
  const Kinks kinks(system);
  const Path path(system, probe.model.values(), probe.h);
  const auto kink = first_kink(kinks, path);
  if (!kink) return {};
  const auto [time, branch] = *kink;
  const Vector<double> on_kink = path.state_at(time);

  double error = 0;
  double excess = HUGE_VAL;
  double slope = 0;
  int growths = 0;
  for (double share = 1; share >= std::ldexp(1.0, -deepest_halving); share /= 2) {
    const double h = share * probe.h;
    const double shorter = probe.visible_error(path.state_at(time * (1 - share)), share);
    if (!(shorter > 0)) break;
    const double due =
        std::max({kink_error(probe, on_kink, h),
                  probe.visible_error(probe.model.exact_flow(on_kink, 2 * h), share),
                  time > 3 * h ? probe.visible_error(path.state_at(time - 3 * h), share) : 0});
    growths = shorter / due > telling_growth * excess ? growths + 1 : 0;
    excess = shorter / due;
    slope = std::log2(std::exchange(error, shorter) / shorter);
  }
  if (growths < telling_halvings || excess < least_excess) return {};
  return Outcome::violation(
      "across the kink at " + kinks.kink_of(branch) + " the local error falls only as h^" +
          to_string(std::round(2 * slope) / 2, 2) + ", which the kink does not account for",
      probe.visible_error(probe.x, 1));
}

}  // namespace clausius::detail
