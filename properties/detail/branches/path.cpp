#include "clausius/properties/detail/branches/path.hpp"

namespace clausius::detail {

Path::Path(const System& system, std::vector<Quad> values, double duration)
    : model_(system, std::move(values)), points_{{0, model_.initial_state()}} {
  constexpr int most_numbers = 1'000'000;
  try {
    model_.follow_flow(model_.initial_state(), duration,
                       [&](double share, const Vector<double>& x) {
                         if (std::ssize(points_) * x.size() > most_numbers)
                           throw NoConvergence("too long");
                         points_.push_back({share * duration, x});
                       });
    is_whole_ = true;
  } catch (const NoConvergence&) {  // what was reached before stands
  }
}

Vector<double> Path::state_at(double time) const {
  const Point& last =
      *std::prev(std::ranges::upper_bound(points_, std::max(time, 0.0), {}, &Point::time));
  return model_.exact_flow(last.x, time - last.time);
}

}  // namespace clausius::detail
