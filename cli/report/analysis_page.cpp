#include <complex>

#include "clausius/cli/output/analysis_view.hpp"
#include "clausius/cli/report/pages.hpp"

namespace clausius::detail {
namespace {

bool is_stable_at(const Stability& stability, std::complex<double> z) {
  const auto size = [&](const std::vector<double>& polynomial) {
    std::complex<double> sum = 0;
    for (std::size_t k = polynomial.size(); k-- > 0;) sum = sum * z + polynomial[k];
    return std::abs(sum);
  };
  return size(stability.numerator) <= size(stability.denominator);
}

// Where |R| crosses 1 on the lines of a grid.
Points boundary_of(const Stability& stability) {
  constexpr int cells = 120;  // to each side of an axis
  constexpr int halvings = 12;
  constexpr double usual_reach = 4;
  constexpr double unbounded_reach = 15;
  const double longest =
      std::max({usual_reach, stability.real_interval, stability.imaginary_interval});
  const double cell = (std::isinf(longest) ? unbounded_reach : 1.25 * longest) / cells;
  Points points;
  for (int i = -cells; i < cells; ++i) {
    for (int j = -cells; j < cells; ++j) {
      for (std::complex<double> span : {std::complex(cell, 0.0), std::complex(0.0, cell)}) {
        std::complex<double> z((i + 0.5) * cell, (j + 0.5) * cell);
        const bool inside = is_stable_at(stability, z);
        if (is_stable_at(stability, z + span) == inside) continue;
        for (int k = 0; k < halvings; ++k) {
          span /= 2;
          if (is_stable_at(stability, z + span) == inside) z += span;
        }
        points.push_back({z.real(), z.imag()});
      }
    }
  }
  return points;
}

Figure stability_figure(const Stability& stability) {
  const std::string part = stability.part.empty() ? "" : " of the " + stability.part + " part";
  Figure figure{"stability" + (stability.part.empty() ? "" : "-" + stability.part),
                "The edge of the stability region" + part +
                    ", where |R(z)| = 1. The region is on the side that lies just left of 0.",
                "Re z", "Im z"};
  figure.add({"", boundary_of(stability), Stroke::filled, 0});
  return figure;
}

}  // namespace

Page analysis_page(const Analysis& analysis, const std::string& command, const Remarks& remarks) {
  Page page(title_of(analysis));
  for (const std::string& line : conclusions_of(analysis)) page.paragraph(line, true);
  for (const std::string& warning : remarks.warnings) page.paragraph("Warning: " + warning);
  page.table(analysis_table(analysis));
  std::vector<Figure> figures;
  std::ranges::transform(analysis.stability, std::back_inserter(figures), stability_figure);
  page.figures(std::move(figures));
  page.heading("To repeat this run");
  page.code(command);
  page.attach("analysis.json", to_json(analysis, remarks.warnings));
  return page;
}

}  // namespace clausius::detail
