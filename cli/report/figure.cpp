#include "clausius/cli/report/figure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/table.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {
namespace {

// Okabe and Ito's colours, which stay apart for colour-blind readers. Marks differ as well.
constexpr std::array palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                             "#E69F00", "#56B4E9", "#000000"};
constexpr std::array filled_marks{7, 5, 9, 13, 11};

std::string style_of(const Curve& curve) {
  const auto hue = static_cast<std::size_t>(std::max(curve.hue, 0));
  const std::string colour =
      fmt::format("lc rgb '{}'", curve.hue < 0 ? "#555555" : palette.at(hue % palette.size()));
  const int mark = filled_marks.at(hue % filled_marks.size());
  switch (curve.stroke) {
    case Stroke::line: return "lines lw 1.5 " + colour;
    case Stroke::marked: return fmt::format("linespoints lw 1.5 pt {} ps marks {}", mark, colour);
    case Stroke::hollow:
      return fmt::format("linespoints lw 1.5 pt {} ps marks {}", mark - 1, colour);
    case Stroke::filled: return fmt::format("points pt {} ps marks {}", mark, colour);
    case Stroke::guide:
      return fmt::format("lines dt {} lw 1.6 lc rgb '#333333'", std::array{3, 5, 2, 4}.at(hue % 4));
    case Stroke::ringed: return "points pt 6 ps 2.2*marks " + colour;
    default: return "points pt 2 lw 2 ps 1.4*marks " + colour;
  }
}

std::string shortened(const std::string& label) {
  std::string_view rest = label;
  for (int n = 0; n < 44 && !rest.empty(); ++n) take_character(rest);
  return rest.empty() ? label : label.substr(0, label.size() - rest.size()) + "...";
}

std::pair<double, double> extent(const std::vector<Curve>& curves, int axis) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const Curve& curve : curves) {
    if (axis == 1 && curve.stroke == Stroke::crossed) continue;
    for (const auto& point : curve.points) {
      low = std::min(low, point.at(axis));
      high = std::max(high, point.at(axis));
    }
  }
  return low <= high ? std::pair{low, high} : std::pair{1.0, 1.0};
}

std::string axis_settings(char axis, bool logarithmic, std::pair<double, double> range) {
  auto [low, high] = range;
  if (!logarithmic) {
    const double margin =
        std::max({(high - low) * 0.04, std::abs(high) * 2e-4, high == low && low == 0 ? 1.0 : 0.0});
    return fmt::format("set {0}range [{1:e}:{2:e}]\n", axis,
                       axis == 'x' && low >= 0 ? 0 : low - margin, high + margin);
  }
  const double margin = std::max(1.15, std::pow(high / low, 0.05));
  std::string text = fmt::format("set logscale {0}\nset {0}range [{1:e}:{2:e}]\n", axis,
                                 low / margin, high * margin);
  if (high / low > 150)
    return text + fmt::format("set format {0} '10^{{%T}}'\nunset m{0}tics\n", axis);
  std::vector<std::string> tics;  // so short an axis would have one label, or none
  for (auto decade = static_cast<int>(std::floor(std::log10(low / margin)));
       decade < std::log10(high * margin); ++decade) {
    for (const int digit : {1, 2, 5}) tics.push_back(fmt::format("{}e{}", digit, decade));
  }
  return text + fmt::format("set {}tics ({})\n", axis, fmt::join(tics, ", "));
}

}  // namespace

void Figure::add(Curve curve) {
  std::erase_if(curve.points, [&](const auto& point) {
    return !std::isfinite(point[0] + point[1]) || (logarithmic_x && point[0] <= 0) ||
           (logarithmic_y && point[1] <= 0);
  });
  if (!curve.points.empty()) curves.push_back(std::move(curve));
}

void Figure::add_guides(const std::multimap<int, Points>& curves_by_slope) {
  for (auto entry = curves_by_slope.begin(); entry != curves_by_slope.end();) {
    const int slope = entry->first;
    double left = HUGE_VAL;
    double right = 0;
    double factor = HUGE_VAL;
    for (; entry != curves_by_slope.end() && entry->first == slope; ++entry) {
      for (const auto& [x, y] : entry->second) {
        left = std::min(left, x);
        right = std::max(right, x);
        factor = std::min(factor, y / std::pow(x, slope) / 2.5);
      }
    }
    add({fmt::format("slope {}", slope),
         {{left, factor * std::pow(left, slope)}, {right, factor * std::pow(right, slope)}},
         Stroke::guide,
         std::abs(slope)});
  }
}

std::string Figure::csv() const {
  Table table{{"curve", "x: " + x_label, "y: " + y_label, "label"}};
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (const auto& [x, y] : curves[i].points) {
      table.rows.push_back({std::to_string(i + 1), fmt::format("{}", x),
                            curves[i].stroke == Stroke::crossed ? "" : fmt::format("{}", y),
                            curves[i].label});
    }
  }
  return table.csv();
}

std::string Figure::script() const {
  auto heights = extent(curves, 1);
  // Each curve of crosses gets a row of its own, above the data.
  const double lift = std::max(1.1, std::pow(heights.second / heights.first, 0.055));
  double& top = heights.second;
  std::size_t longest = 0;
  std::size_t entries = 0;
  std::vector<std::string> plots;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const std::string label = shortened(curves[i].label);
    longest = std::max(longest, count_characters(label));
    entries += label.empty() ? 0 : 1;
    const std::string y =
        curves[i].stroke == Stroke::crossed ? fmt::format("({:e})", top *= lift) : "3";
    plots.push_back(fmt::format(
        "data skip 1 using ($1 == {} ? $2 : NaN):{} with {} {}", i + 1, y, style_of(curves[i]),
        label.empty() ? "notitle" : "title " + gnuplot_string(label) + " noenhanced"));
  }
  const std::size_t columns = longest <= 11 ? 3 : longest <= 20 ? 2 : 1;
  const std::size_t legend = 21 * ((entries + columns - 1) / columns);
  const std::size_t height = 384 + legend;
  return fmt::format(
      R"(# Draws {name}.svg and {name}.pdf from {name}.csv. Edit it, and run: gnuplot {name}.gp
set encoding utf8
set datafile separator ','
data = '{name}.csv'
set xlabel {x} noenhanced
set ylabel {y} noenhanced
{axes}set grid lc rgb '#dddddd' lt 1
set lmargin at screen 0.19
set rmargin at screen 0.97
set bmargin at screen {bottom:.3f}
set key at screen 0.5, screen {key:.3f} center top vertical maxrows {rows} Left reverse samplen 2

do for [kind in 'svg pdf'] {{
  if (kind eq 'svg') {{
    set terminal svg size 500,{height} dynamic font 'sans-serif,15' background 'white'
    marks = 0.7
  }} else {{
    set terminal pdfcairo size 12cm,{centimetres:.1f}cm font 'sans-serif,13'
    marks = 0.45
  }}
  set output '{name}.'.kind
  plot {plots}
  unset output
}}
)",
      fmt::arg("name", name), fmt::arg("x", gnuplot_string(x_label)),
      fmt::arg("y", gnuplot_string(y_label)),
      fmt::arg("axes", axis_settings('x', logarithmic_x, extent(curves, 0)) +
                           axis_settings('y', logarithmic_y, heights)),
      fmt::arg("bottom", static_cast<double>(legend + 84) / static_cast<double>(height)),
      fmt::arg("key", static_cast<double>(legend + 8) / static_cast<double>(height)),
      fmt::arg("rows", std::max<std::size_t>(1, legend / 21)), fmt::arg("height", height),
      fmt::arg("centimetres", 0.024 * static_cast<double>(height)),
      fmt::arg("plots", fmt::join(plots, ", \\\n    ")));
}

}  // namespace clausius::detail
