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

Page reproduction_page(const Experiments& experiments, const Table& claims, Record run) {
  Page page("The paper's results, computed again");
  Table confirmed{claims.header};
  Table doubted{claims.header};
  for (const auto& row : claims.rows)
    (row[1] == "confirmed" ? confirmed : doubted).rows.push_back(row);
  page.verdict(std::nullopt,
               {fmt::format("{} of {} claims and remarks are confirmed.", confirmed.rows.size(),
                            claims.rows.size()),
                "The paper is Xiaocheng Shang and Hans Christian Öttinger, “Structure-preserving "
                "integrators for dissipative systems based on reversible-irreversible splitting”. "
                "The claims are in our words.",
                doubted.rows.empty()
                    ? ""
                    : "Before you cite one that is not confirmed, read its numbers below."});
  add_warnings(page, run);
  page.heading("The claims");
  if (!doubted.rows.empty()) page.table(doubted);
  page.fold(fmt::format("The {} that are confirmed", confirmed.rows.size()));
  page.table(confirmed);
  page.end_fold();
  page.add(Markup("The methods run in double, at the paper's settings, against a reference in "
                  "quad. A sweep "
                  "takes as many whole steps as fit into its time, and the gases' entropies count "
                  "from their "
                  "initial values. Filled marks are the range from which an order is fitted. ADG "
                  "is left out "
                  "of an energy figure where it conserves the energy.")
               .in("p", "aside"));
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
  Figure decay{"harmonic-amplitude", marked("The local maxima of $q$, with $h = 0.5$."), "time",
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

  std::vector<Study> all;
  for (const auto& studies : experiments.sweeps) {
    run.systems.push_back(built_in().system(studies.front().system));
    for (const Study& study : studies) {
      if (std::ranges::count(all, study.scheme, &Study::scheme) == 0)
        run.schemes.push_back(built_in().scheme(study.scheme));
      all.push_back(study);
    }
  }
  add_subject(page, "What was run", run);
  add_record(page, run);
  page.attach("sweeps.csv", study_data(all).csv());
  page.attach("claims.csv", claims.csv());
  page.attach("claims.tex", claims.latex());
  return page;
}

}  // namespace clausius::detail
