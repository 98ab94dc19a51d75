// The exact flow from one case, in double, as far as it can be followed.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius::detail {

class Path {
 public:
  Path(const System& system, std::vector<Quad> values, double duration);

  /// The start, and the end of each substep. There is one just past each kink.
  struct Point {
    double time;
    Vector<double> x;
  };
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] const Model<double>& model() const { return model_; }
  /// False if the solution ends, or takes too many substeps.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  /// Also before the start and after the end. Throws NoConvergence.
  [[nodiscard]] Vector<double> state_at(double time) const;

 private:
  Model<double> model_;
  std::vector<Point> points_;
  bool is_whole_ = false;
};

}  // namespace clausius::detail
