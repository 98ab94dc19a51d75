// A figure as data and a gnuplot script, which draws it as SVG and as PDF.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "clausius/properties/message.hpp"

namespace clausius::detail {

using Points = std::vector<std::array<double, 2>>;

enum class Stroke : std::uint8_t {
  line,     // no marks
  marked,   // a line with filled marks
  hollow,   // a line with hollow marks
  filled,   // filled marks alone, which cover hollow ones
  guide,    // dashed, in grey
  ringed,   // a ring round each point
  crossed,  // a cross at the top edge, for each x
};

struct Curve {
  std::string label;  // empty: not in the legend
  Points points;
  Stroke stroke = Stroke::marked;
  int hue = -1;  // in the palette; -1 is grey
};

struct Figure {
  std::string name;  // of its files: never from a user's input
  Message caption;
  std::string x_label;
  std::string y_label;
  bool logarithmic_x = false;
  bool logarithmic_y = false;
  std::vector<Curve> curves{};

  /// Leaves out points that the axes cannot show, and a curve that has none.
  void add(Curve curve);
  /// One guide for each slope, on logarithmic axes, just below the curves that have that slope.
  void add_guides(const std::multimap<int, Points>& curves_by_slope);

  [[nodiscard]] std::string csv() const;
  [[nodiscard]] std::string script() const;
};

}  // namespace clausius::detail
