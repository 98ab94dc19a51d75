// The ranges that are not single points, as the unit cube. The step size, if any, comes first.
#pragma once

#include "clausius/ranges/case.hpp"

namespace clausius::detail {

class Cube {
 public:
  using Point = Eigen::VectorXd;

  Cube(const System& system, bool with_step);
  [[nodiscard]] int dimension() const { return static_cast<int>(axes_.size()); }
  [[nodiscard]] bool has_step() const { return !axes_.empty() && axes_.front().coordinate < 0; }

  /// About `count` points: the corners, points on faces and on the planes where a variable is zero
  /// or nominal, and points inside.
  [[nodiscard]] std::vector<Point> survey(int count, std::uint64_t seed) const;
  [[nodiscard]] Case rough_case(const Point& point) const;
  [[nodiscard]] Case decimal_case(const Point& point, int digits = 6) const;
  [[nodiscard]] Point point_of(const Case& at) const;
  /// Of those coordinates of the system that have a range.
  [[nodiscard]] std::vector<int> axes_of(const std::vector<int>& coordinates) const;

 private:
  struct Axis {
    int coordinate;  // -1 for the step size
    Interval range;
    double low, width, nominal;
  };
  System system_;
  Case fixed_;
  std::vector<Axis> axes_;
};

}  // namespace clausius::detail
