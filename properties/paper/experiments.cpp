#include "clausius/properties/paper/experiments.hpp"

#include "clausius/catalogue.hpp"

namespace clausius::detail {
namespace {

// On the two gases the paper takes the discrete gradient's mean by the trapezoidal rule.
std::vector<Scheme> methods_for(std::string_view system) {
  const Catalogue& all = built_in();
  return {all.scheme("ybaby"), all.scheme("mybaby"), all.scheme("rk3"),
          all.scheme(system == "two-gas" ? "adg-trapezoid" : "adg")};
}

// Three successive values of a damped oscillation about a maximum give the height of its crest:
// for q_n = A cos(w n + phase), A^2 sin^2 w = q_n^2 - q_(n-1) q_(n+1).
Amplitudes follow_amplitude(const Scheme& scheme, const System& system, double h) {
  const Model<double> model(system);
  std::vector<double> q;
  integrate(scheme, model, model.initial_state(), h, step_count(system.description().t_end, h),
            [&](std::int64_t /*n*/, const Vector<double>& x) { q.push_back(x[0]); });
  Amplitudes found{scheme.name, {}};
  Points invariants;
  for (std::size_t n = 1; n + 1 < q.size(); ++n) {
    if (q[n] < q[n - 1] || q[n] <= q[n + 1]) continue;
    const double t = static_cast<double>(n) * h;
    found.maxima.push_back({t, std::log(q[n])});
    invariants.push_back({t, std::log(q[n] * q[n] - q[n - 1] * q[n + 1])});
  }
  found.rate = (invariants.front()[1] - invariants.back()[1]) /
               (invariants.back()[0] - invariants.front()[0]);
  return found;
}

}  // namespace

Experiments run_experiments(int jobs, const std::function<void(int, int)>& progress) {
  constexpr int step_sizes = 16;
  Experiments experiments;
  StudyOptions options;
  options.jobs = jobs;
  for (int k = 0; k < step_sizes; ++k)
    options.steps.emplace_back(as_decimal(0.0094) * pow(as_decimal(1.3), k));
  options.progress = [&](int done, int total) {
    if (progress) progress(static_cast<int>(experiments.sweeps.size()) * total + done, 3 * total);
  };
  for (const char* name : {"harmonic", "pendulum", "two-gas"}) {
    experiments.sweeps.push_back(converge(methods_for(name), built_in().system(name), options));
  }

  const System& harmonic = built_in().system("harmonic");
  options.steps = {as_decimal(0.1), as_decimal(0.5)};
  options.history = 2000;
  options.progress = nullptr;
  experiments.histories = converge(methods_for("harmonic"), harmonic, options);
  for (const Scheme& scheme : methods_for("harmonic")) {
    experiments.amplitudes.push_back(follow_amplitude(scheme, harmonic, 0.5));
  }
  return experiments;
}

}  // namespace clausius::detail
