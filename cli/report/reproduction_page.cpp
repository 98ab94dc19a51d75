#include <fmt/format.h>

#include "clausius/catalogue.hpp"
#include "clausius/cli/output/study_view.hpp"
#include "clausius/cli/report/pages.hpp"
#include "clausius/cli/report/study_figures.hpp"

namespace clausius::detail {
namespace {

// Where ADG conserves the energy, its error is rounding, and would flatten the other curves.
std::vector<Study> for_energy(std::vector<Study> studies) {
  if (studies.front().system != "two-gas") studies.pop_back();
  return studies;
}

void add_sweep(Page& page, int number, const std::vector<Study>& studies) {
  const std::string& system = studies.front().system;
  page.heading(fmt::format("{}. Error against step size, on {}", number, system));
  page.figures({error_figure(system + "-energy-rmse", for_energy(studies), &Errors::energy),
                error_figure(system + "-entropy-rmse", studies, &Errors::entropy)});
}

}  // namespace

Page reproduction_page(const Experiments& experiments, const Table& claims) {
  Page page("The paper's results, computed again");
  const auto confirmed =
      std::ranges::count_if(claims.rows, [](const auto& row) { return row[1] == "confirmed"; });
  page.paragraph(fmt::format("{} of {} claims and remarks are confirmed. The table is at the end.",
                             confirmed, claims.rows.size()),
                 true);
  page.paragraph(
      "The paper is Xiaocheng Shang and Hans Christian Öttinger, “Structure-preserving integrators "
      "for "
      "dissipative systems based on reversible-irreversible splitting”. The methods run in double, "
      "at its "
      "settings, against a reference in quad. A sweep takes floor(t_end / h) steps, and the gases' "
      "entropies "
      "count from their initial values. Filled marks are the range from which an order is fitted. "
      "ADG is left "
      "out of an energy figure where it conserves the energy.");
  add_sweep(page, 1, experiments.sweeps[0]);
  const std::vector<Study> for_history = for_energy(experiments.histories);
  page.heading("2. Error of the energy against time, on harmonic");
  page.figures({history_figure("harmonic-energy-h0.1", for_history, &Errors::energy, 0),
                history_figure("harmonic-energy-h0.5", for_history, &Errors::energy, 1)});
  page.heading("3. Error of the entropy against time, on harmonic");
  page.figures(
      {history_figure("harmonic-entropy-h0.1", experiments.histories, &Errors::entropy, 0),
       history_figure("harmonic-entropy-h0.5", experiments.histories, &Errors::entropy, 1)});

  page.heading("4. Decay of the amplitude, on harmonic");
  Figure decay{"harmonic-amplitude", "The local maxima of q, with h = 0.5.", "time",
               "logarithm of the maximum"};
  for (int i = 0; i < std::ssize(experiments.amplitudes); ++i) {
    decay.add(
        {experiments.amplitudes[i].scheme, experiments.amplitudes[i].maxima, Stroke::hollow, i});
  }
  const Model<double> harmonic(built_in().system("harmonic"));
  const double start = std::log(harmonic.initial_state()[0]);
  const double t_end = magnitude(harmonic.system().description().t_end);
  decay.add(
      {"exact", {{0, start}, {t_end, start - harmonic.damping() * t_end / 2}}, Stroke::guide});
  page.figures({decay});
  add_sweep(page, 5, experiments.sweeps[1]);
  add_sweep(page, 6, experiments.sweeps[2]);

  page.heading("The claims, in our words");
  page.table(claims);
  std::vector<Study> all;
  for (const auto& studies : experiments.sweeps)
    all.insert(all.end(), studies.begin(), studies.end());
  page.attach("sweeps.csv", study_data(all).csv());
  page.attach("claims.csv", claims.csv());
  page.attach("claims.tex", claims.latex());
  return page;
}

}  // namespace clausius::detail
