#include <fmt/format.h>
#include <fmt/ranges.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/paper/experiments.hpp"
#include "clausius/stepping/dissipation.hpp"
#include "clausius/stepping/drift_kick.hpp"

namespace clausius::detail {
namespace {

// The paper gives no step sizes for two-gas. Its authors' programs take the first ten of the sweep.
constexpr double longest_two_gas_step = 0.1;

// mYBABY for the harmonic oscillator with the modified energy kept through h^4, which makes the
// modifying factor 1 + (w h)^2 / 6 + (w h)^4 / 30.
struct LaterTruncation {
  static constexpr auto name = "mybaby-later";

  template <class T>
  static Correction<T> correction_for(const Model<T>& system, const T& h) {
    const T square = h * h * system.parameter("k") / system.parameter("m");
    const auto [a, b] = verlet_correction(h);
    return {a * (1 + square / 5), b * (1 + square / 10)};
  }
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    dissipate(system, x, h / 2, correction_for(system, h));
    verlet(system, x, h);
    dissipate(system, x, h / 2, correction_for(system, h));
  }
  template <class T>
  [[nodiscard]] T modified_energy(const Model<T>& system, const Vector<T>& x, const T& h) const {
    return system.modified_energy(x, correction_for(system, h));
  }
};

// The order to which a scheme keeps the energy that it declares: one less than that of a step's
// loss.
int order_of_conservation(const Scheme& scheme, const System& system) {
  const Model<Jet> model(system, system.sample(0));
  const Jet h = Jet::expansion(0.25, 10);
  const Vector<Jet> x = model.initial_state();
  Vector<Jet> y = x;
  scheme.step(model, y, h);
  const Jet loss = scheme.declared_energy(model, x, h) - scheme.declared_energy(model, y, h);
  return loss.series().significant().valuation() - 1;
}

enum class Steps : std::uint8_t { of_the_paper, beyond };

// One method's error over another's, across the step sizes that both survive.
struct Ratio {
  Ratio(const std::vector<Study>& studies, Method top, Method bottom, double Errors::*error,
        Steps steps = Steps::of_the_paper) {
    for (std::size_t i = 0; i < studies[top].rows.size(); ++i) {
      const bool is_beyond =
          studies[top].system == "two-gas" && studies[top].rows[i].h > longest_two_gas_step;
      if (is_beyond != (steps == Steps::beyond)) continue;
      const auto& above = studies[top].rows[i].rmse;
      const auto& below = studies[bottom].rows[i].rmse;
      if (above && below)
        values.push_back({magnitude(studies[top].rows[i].h), *above.*error / *below.*error});
    }
  }
  [[nodiscard]] std::array<double, 2> least() const {
    return std::ranges::min(values, {}, [](auto p) { return p[1]; });
  }
  [[nodiscard]] double most() const {
    return std::ranges::max(values, {}, [](auto p) { return p[1]; })[1];
  }
  [[nodiscard]] std::string span() const {
    return fmt::format("{:.3g} to {:.3g}", least()[1], most());
  }
  Points values;  // h, ratio
};

class Claims {
 public:
  Claims(const Experiments& experiments, int jobs) : experiments_(experiments), jobs_(jobs) {}

  std::vector<Claim> check_all() {
    for (const auto& studies : experiments_.sweeps) accuracy(studies);
    particulars();
    histories();
    decay_rates();
    structure();
    needing_care();
    return std::move(claims_);
  }

 private:
  void add(const std::string& claim, bool confirmed, const std::string& numbers) {
    claims_.push_back({marked(claim), confirmed, marked(numbers)});
  }

  [[nodiscard]] Finding find(const Scheme& scheme, const System& system,
                             const char* property) const {
    return check(scheme, system, property, {.cases = 50, .jobs = jobs_});
  }
  [[nodiscard]] Finding find(const char* scheme, const char* system, const char* property) const {
    return find(built_in().scheme(scheme), built_in().system(system), property);
  }

  struct Expectation {
    const char* system;
    const char* property;
    Verdict verdict;
  };
  void add_verdicts(const char* claim, const char* scheme,
                    const std::vector<Expectation>& expectations) {
    bool confirmed = true;
    std::vector<std::string> seen;
    for (const auto& [system, property, verdict] : expectations) {
      const Finding finding = find(scheme, system, property);
      confirmed = confirmed && finding.verdict == verdict;
      seen.push_back(fmt::format("{}: {} on {}{}", property, to_string(finding.verdict), system,
                                 finding.defect_order
                                     ? fmt::format(" at $h^{}$", *finding.defect_order)
                                 : finding.cases > 0 ? fmt::format(" in {} cases", finding.cases)
                                                     : ""));
    }
    add(claim, confirmed, fmt::to_string(fmt::join(seen, "; ")));
  }

  void accuracy(const std::vector<Study>& studies) {
    const std::string& system = studies.front().system;
    const std::string on = "On " + system + (system == "two-gas" ? " up to $h = 0.1$, " : ", ");
    bool as_stated = true;
    std::vector<std::string> orders;
    for (const Study& study : studies) {
      const double order = study.observed_order.value_or(0);
      as_stated = as_stated && std::abs(order - (&study == &studies[with_rk3] ? 3 : 2)) < 0.1;
      orders.push_back(fmt::format("{} {:.2f}", study.scheme, order));
    }
    add(on + "RK3 has order 3 and the other methods order 2.", as_stated, listed(orders));

    const Ratio energy(studies, with_ybaby, with_mybaby, &Errors::energy);
    const Ratio entropy(studies, with_ybaby, with_mybaby, &Errors::entropy);
    const auto [h, worst] =
        std::min(energy.least(), entropy.least(), [](auto a, auto b) { return a[1] < b[1]; });
    add(on + "mYBABY is more accurate than YBABY at every step size.", worst > 1,
        fmt::format(
            "YBABY's error over mYBABY's is {} in energy and {} in entropy; least at $h = {:.3g}$",
            energy.span(), entropy.span(), h));

    const Ratio rk3(studies, with_rk3, with_mybaby, &Errors::energy);
    const auto overtaken = std::ranges::find_if(rk3.values, [](auto p) { return p[1] > 1; });
    const bool stays = overtaken != rk3.values.end() &&
                       std::all_of(overtaken, rk3.values.end(), [](auto p) { return p[1] > 1; });
    add(on + "RK3 keeps the energy better than mYBABY only at small steps, if at all.", stays,
        fmt::format(
            "RK3's error over mYBABY's is {}{}", rk3.span(),
            stays ? fmt::format(", and above 1 from $h = {:.3g}$ on", (*overtaken)[0]) : ""));

    const Ratio adg(studies, with_adg, with_mybaby, &Errors::entropy);
    add(on + "mYBABY gives the entropy more accurately than ADG.", adg.least()[1] > 1,
        "ADG's error over mYBABY's is " + adg.span());
  }

  void particulars() {
    const Ratio gain(experiments_.sweeps[0], with_ybaby, with_mybaby, &Errors::entropy);
    add("On harmonic, mYBABY's entropy is about ten times as accurate as YBABY's.",
        gain.least()[1] > 5 && gain.most() < 20, "the ratio is " + gain.span());
    for (const auto& studies : {experiments_.sweeps[0], experiments_.sweeps[1]}) {
      const std::string on = "On " + studies.front().system + ", ";
      const Ratio adg(studies, with_ybaby, with_adg, &Errors::entropy);
      add(on + "ADG gives the entropy more accurately than YBABY.", adg.least()[1] > 1,
          "YBABY's error over ADG's is " + adg.span());
      double drift = 0;
      for (const Row& row : studies[with_adg].rows)
        drift = std::max(drift, row.rmse ? row.rmse->energy : HUGE_VAL);
      add(on + "ADG conserves the energy to rounding.", drift < 1e-11,
          fmt::format("its largest RMSE in double is {:.1e}", drift));
    }
    const auto& gases = experiments_.sweeps[2];
    const Ratio energy(gases, with_adg, with_ybaby, &Errors::energy);
    add("On two-gas up to $h = 0.1$, ADG and YBABY keep the energy about equally well.",
        energy.least()[1] > 0.9 && energy.most() < 1.1,
        "ADG's error over YBABY's is " + energy.span());
    const Ratio entropy(gases, with_adg, with_ybaby, &Errors::entropy);
    add("On two-gas up to $h = 0.1$, YBABY gives the entropy more accurately than ADG.",
        entropy.least()[1] > 1, "ADG's error over YBABY's is " + entropy.span());

    const auto forces = [&](Method method) {
      const Row& row = experiments_.sweeps[1][method].rows.front();
      return static_cast<double>(row.cost.force) / static_cast<double>(row.steps);
    };
    add("With linear damping a split step costs one force evaluation, and an RK3 step three.",
        std::max(forces(with_ybaby), forces(with_mybaby)) < 1.001 && forces(with_rk3) == 3,
        fmt::format("counted on pendulum: YBABY {:.3f}, mYBABY {:.3f}, RK3 {:.3f}",
                    forces(with_ybaby), forces(with_mybaby), forces(with_rk3)));
  }

  void histories() {
    const Ratio rk3(experiments_.histories, with_rk3, with_ybaby, &Errors::energy);
    add("On harmonic at $h = 0.1$ and 0.5, even YBABY keeps the energy better than RK3.",
        rk3.least()[1] > 1, "RK3's RMSE over YBABY's is " + rk3.span());
    const auto& modified = experiments_.histories[with_mybaby].rows[0].history;
    const auto& adg = experiments_.histories[with_adg].rows[0].history;
    // Both errors oscillate, and pass through zero. The paper's figure shows their crests.
    constexpr std::size_t half_period = 32;
    std::size_t smaller = 0;
    double largest_ratio = 0;
    for (std::size_t first = 0; first + half_period <= adg.size(); first += half_period) {
      const auto crest = [&](const auto& history) {
        double highest = 0;
        for (std::size_t n = first; n < first + half_period; ++n)
          highest = std::max(highest, history[n].second.entropy);
        return highest;
      };
      largest_ratio = std::max(largest_ratio, crest(modified) / crest(adg));
    }
    for (std::size_t n = 0; n < adg.size(); ++n)
      smaller += modified[n].second.entropy < adg[n].second.entropy ? 1 : 0;
    add("On harmonic at $h = 0.1$, mYBABY's oscillating error in the entropy stays below ADG's.",
        largest_ratio < 1,
        fmt::format("in each half period its crest is at most {:.2g} of ADG's; it is lower at {} "
                    "of {} steps",
                    largest_ratio, smaller, adg.size()));
  }

  void decay_rates() {
    constexpr double h = 0.5;
    const System harmonic = built_in().system("harmonic").with_steps({h, h});
    const double gamma = Model<double>(harmonic).damping();
    const auto rate = [&](Method method, const char* claim, double formula) {
      const Amplitudes& amplitudes = experiments_.amplitudes[method];
      const Finding conformal = find(built_in().scheme(amplitudes.scheme), harmonic, "conformal");
      const double measured = conformal.decay_rate.value_or(0);
      add(claim, conformal.verdict == Verdict::holds && std::abs(measured / formula - 1) < 1e-10,
          fmt::format("at $h = 0.5$ the formula gives {:.8f}, the two-form {:.8f}, and the squared "
                      "amplitude {:.8f}",
                      formula, measured, amplitudes.rate));
    };
    rate(with_ybaby, "On harmonic, YBABY's two-form decays at the rate $gamma$.", gamma);
    rate(with_mybaby, "On harmonic, mYBABY's decays at $gamma (1 + h^2 k / 6m)$.",
         gamma * (1 + h * h / 6));
    rate(with_adg,
         "On harmonic, ADG's decays at $log((4m + 2m h gamma + h^2 k) / (4m - 2m h gamma + h^2 k)) "
         "/ h$.",
         std::log((4 + 2 * h * gamma + h * h) / (4 - 2 * h * gamma + h * h)) / h);
    const Finding conformal = find(built_in().scheme("rk3"), harmonic, "conformal");
    const Finding undamped = find(built_in().scheme("rk3"), harmonic.with("gamma", 0), "conformal");
    add("RK3 is not conformal symplectic, and its amplitude drifts.",
        conformal.verdict == Verdict::fails,
        fmt::format("on harmonic its factor is constant, the map being linear, but not 1 without "
                    "friction: at $h = 0.5$ "
                    "it decays at {:.6f} with $gamma = {}$, and at {:.6f} with none",
                    experiments_.amplitudes[with_rk3].rate, gamma,
                    undamped.decay_rate.value_or(0)));
  }

  void structure() {
    using enum Verdict;
    const Catalogue& all = built_in();
    const Certificate certificate =
        certify(all.scheme("mybaby"),
                {all.system("harmonic"), all.system("pendulum"), all.system("two-gas")},
                {.cases = 50, .require = {"generic"}, .jobs = jobs_});
    const auto verdicts = collected(certificate.required, [&](const std::string& property) {
      return fmt::format("{} {}", property, to_string(certificate.verdict(property)));
    });
    add("mYBABY meets all four requirements.", certificate.passed(),
        "in 50 cases on each of the three systems, " + listed(verdicts));
    add_verdicts("mYBABY is conformal symplectic where the potential's Hessian is constant.",
                 "mybaby", {{"harmonic", "conformal", holds}, {"pendulum", "conformal", fails}});
    add_verdicts(
        "On two-gas, mYBABY keeps its modified energy only as well as the midpoint rule allows.",
        "mybaby", {{"two-gas", "degeneracy", holds}, {"two-gas", "modified-energy", fails}});
    add_verdicts("RK3 does not keep the Poisson structure.", "rk3",
                 {{"harmonic", "poisson", fails}, {"pendulum", "poisson", fails}});
    add_verdicts("ADG keeps the Poisson structure for a linear force, and not for another.", "adg",
                 {{"harmonic", "poisson", holds}, {"pendulum", "poisson", fails}});
  }

  void needing_care() {
    using enum Verdict;
    add_verdicts("Our remark: RK3 never lowers an entropy that is linear in the variables.", "rk3",
                 {{"pendulum", "entropy", holds}, {"two-gas", "entropy", holds}});
    add_verdicts("On two-gas, ADG with the trapezoidal rule does not conserve the energy.",
                 "adg-trapezoid", {{"two-gas", "energy", fails}});
    add_verdicts(
        "Our remark: nor does it with the exact mean, since $M$ at the midpoint does not annul "
        "that.",
        "adg", {{"two-gas", "energy", fails}});
    add_verdicts(
        "With the gases' energies as variables, ADG is still expected not to conserve the energy.",
        "adg-trapezoid", {{"two-gas-energies", "energy", fails}});

    const System& harmonic = built_in().system("harmonic");
    const int usual = order_of_conservation(built_in().scheme("mybaby"), harmonic);
    const int later = order_of_conservation(LaterTruncation{}, harmonic);
    add("Truncating the modified energy later raises the order to which the method keeps it.",
        later > usual,
        fmt::format("on harmonic, the terms in $h^4$ raise it from {} to {}", usual, later));
    const int order = find(LaterTruncation{}, harmonic, "order").value.value_or(0);
    add("Our remark: the order of convergence stays 2, that of the splitting.", order == 2,
        fmt::format("with the terms in $h^4$, the order on harmonic is {}", order));

    const Ratio beyond(experiments_.sweeps[2], with_ybaby, with_mybaby, &Errors::entropy,
                       Steps::beyond);
    add("Our remark: on two-gas, at a step beyond those of the paper, YBABY is more accurate than "
        "mYBABY.",
        beyond.least()[1] < 1,
        fmt::format("above $h = 0.1$, YBABY's error in the entropy over mYBABY's is {}; least at "
                    "$h = {:.3g}$",
                    beyond.span(), beyond.least()[0]));
    std::vector<std::string> breakdowns;
    for (const Study& study : experiments_.sweeps[2]) {
      const auto broken = std::ranges::find(study.rows, Regime::breakdown, &Row::regime);
      if (broken != study.rows.end())
        breakdowns.push_back(fmt::format("{} at $h = {:.3g}$", study.scheme, magnitude(broken->h)));
    }
    add("Our remark: on two-gas, the split methods break down before the sweep ends.",
        !experiments_.sweeps[2][with_ybaby].rows.back().rmse &&
            !experiments_.sweeps[2][with_mybaby].rows.back().rmse,
        breakdowns.empty() ? "no run breaks down"
                           : "the first to break down are " + listed(breakdowns));
  }

  const Experiments& experiments_;
  int jobs_;
  std::vector<Claim> claims_;
};

}  // namespace

std::vector<Claim> check_claims(const Experiments& experiments, int jobs) {
  return Claims(experiments, jobs).check_all();
}

}  // namespace clausius::detail
