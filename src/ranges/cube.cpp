#include "clausius/ranges/cube.hpp"

#include <random>

namespace clausius::detail {

Cube::Cube(const System& system, bool with_step) : system_(system), fixed_(nominal_case(system)) {
  const auto add = [&](int coordinate, const Interval& range, const Quad& nominal) {
    if (range.is_point()) return;
    axes_.push_back({coordinate, range, to_double(range.low), to_double(range.high - range.low),
                     to_double(nominal)});
  };
  if (with_step) add(-1, system.description().steps, fixed_.h);
  for (int i = 0; i < std::ssize(fixed_.values); ++i) {
    add(i, system.coordinates()[i].range, fixed_.values[i]);
    fixed_.values[i] = system.coordinates()[i].range.low;
  }
}

std::vector<Cube::Point> Cube::survey(int count, std::uint64_t seed) const {
  if (dimension() == 0) return {Point()};
  std::mt19937_64 random(seed);
  const int corners = dimension() < 20 ? std::min(1 << dimension(), count / 4) : count / 4;
  const bool every_corner = dimension() < 20 && corners == 1 << dimension();
  std::vector<Point> points(count, Point(dimension()));
  for (int k = 0; k < count; ++k) {
    for (int i = 0; i < dimension(); ++i) {
      const Axis& axis = axes_[i];
      const std::uint64_t bits = random();
      const double inside = static_cast<double>(bits >> 11) * 0x1p-53;
      const std::array<double, 4> special{0, 1, -axis.low / axis.width,
                                          (axis.nominal - axis.low) / axis.width};
      if (k < corners) {
        points[k][i] = special[(every_corner ? k >> i : bits) % 2];
      } else {
        points[k][i] =
            k % 2 == 0 && bits % 8 < 4 ? std::clamp(special[bits % 4], 0.0, 1.0) : inside;
      }
    }
  }
  return points;
}

Case Cube::rough_case(const Point& point) const {
  Case at = fixed_;
  for (int i = 0; i < dimension(); ++i) {
    const Axis& axis = axes_[i];
    (axis.coordinate < 0 ? at.h : at.values[axis.coordinate]) = axis.low + axis.width * point[i];
  }
  at.h = allowed_step(system_.description(), at.h);
  return at;
}

Case Cube::decimal_case(const Point& point, int digits) const {
  Case at = fixed_;
  for (int i = 0; i < dimension(); ++i) {
    const Axis& axis = axes_[i];
    (axis.coordinate < 0 ? at.h : at.values[axis.coordinate]) =
        decimal_in(axis.range, point[i], digits);
  }
  at.h = allowed_step(system_.description(), at.h);
  return at;
}

std::vector<int> Cube::axes_of(const std::vector<int>& coordinates) const {
  std::vector<int> found;
  for (int i = 0; i < dimension(); ++i) {
    if (std::ranges::count(coordinates, axes_[i].coordinate) > 0) found.push_back(i);
  }
  return found;
}

Cube::Point Cube::point_of(const Case& at) const {
  Point point(dimension());
  for (int i = 0; i < dimension(); ++i) {
    const Axis& axis = axes_[i];
    const Quad& value = axis.coordinate < 0 ? at.h : at.values[axis.coordinate];
    point[i] = std::clamp((to_double(value) - axis.low) / axis.width, 0.0, 1.0);
  }
  return point;
}

}  // namespace clausius::detail
