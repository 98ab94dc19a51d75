#include "clausius/convergence/study.hpp"

#include <mutex>
#include <numeric>
#include <span>

#include "clausius/convergence/linear_part.hpp"
#include "clausius/convergence/order_fit.hpp"
#include "clausius/convergence/parallel.hpp"
#include "clausius/convergence/weak_error.hpp"
#include "clausius/model/invariants.hpp"
#include "clausius/reference/taylor.hpp"

namespace clausius {
namespace {

using detail::magnitude;

// Follows one scheme along the reference, and fills in its row.
class ErrorMeter {
 public:
  ErrorMeter(const Scheme& scheme, const System& system, const StudyOptions& options, Row& row)
      : row_(&row), model_(system), squares_(Vector<double>::Zero(system.dimension())) {
    if (options.history > 0) stretch_ = (row.steps + options.history - 1) / options.history;
    samples_ = scheme.has_memory(system) ? std::min(row.steps, samples_with_memory) : row.steps;
    unless_broken([&] { run_.emplace(scheme, system, row.h, options.arithmetic); });
  }

  [[nodiscard]] bool running() const { return row_->reason.empty(); }

  void step(std::int64_t n, const Observation& truth) {
    if (samples_ < row_->steps && n * samples_ % row_->steps >= samples_) return;
    unless_broken([&] {
      run_->advance_to(n);
      Observation seen = run_->observation();
      if (!model_.system().derivation().periodic().empty())
        seen.state = model_.nearest_image(seen.state, detail::converted<double>(truth.state));
      Errors now{0, magnitude(seen.energy - truth.energy), magnitude(seen.entropy - truth.entropy)};
      for (int i = 0; i < squares_.size(); ++i) {
        const double error = magnitude(seen.state[i] - truth.state[i]);
        squares_[i] += error * error;
        now.state += error * error;
      }
      energy_ += now.energy * now.energy;
      entropy_ += now.entropy * now.entropy;
      if (!std::isfinite(now.state + energy_ + entropy_)) {
        throw Breakdown("the error overflows at step " + std::to_string(n));
      }
      if (stretch_ > 0) record(n, {std::sqrt(now.state), now.energy, now.entropy}, seen.state);
    });
  }

  void finish(const Vector<double>& sizes) {
    if (!running()) return;
    const auto rms = [&](double sum) { return std::sqrt(sum / static_cast<double>(samples_)); };
    row_->rmse = {rms(squares_.sum()), rms(energy_), rms(entropy_)};
    row_->relative_error = rms(squares_.cwiseQuotient(sizes.cwiseAbs2()).sum());
    row_->cost = run_->evaluations();
  }

 private:
  void unless_broken(const auto& action) {
    try {
      if (running()) action();
    } catch (const Breakdown& breakdown) {
      row_->reason = breakdown.what();
    }
  }

  void record(std::int64_t n, const Errors& now, const Vector<Quad>& state) {
    const std::vector<Quad> changes =
        detail::invariant_changes(model_, model_.initial_state(), state);
    if ((n - 1) % stretch_ == 0 || samples_ < row_->steps) {
      row_->history.emplace_back();
      row_->invariant_history.emplace_back(changes.size());
    }
    for (std::size_t k = 0; double& largest : row_->invariant_history.back()) {
      largest = std::max(largest, magnitude(changes[k++]));
    }
    auto& [time, worst] = row_->history.back();
    time = static_cast<double>(n) * detail::to_double(row_->h);
    worst = {std::max(worst.state, now.state), std::max(worst.energy, now.energy),
             std::max(worst.entropy, now.entropy)};
  }

  Row* row_;
  Model<Quad> model_;
  std::optional<Trajectory> run_;
  Vector<double> squares_;
  double energy_ = 0;
  double entropy_ = 0;
  std::int64_t stretch_ = 0;
  std::int64_t samples_ = 0;
};

// Counts steps from all threads, and reports each further hundredth of them.
class Progress {
 public:
  Progress(const StudyOptions& options, std::span<const Row> rows) : report_(options.progress) {
    for (const Row& row : rows) total_ += row.steps;
  }
  void add(std::int64_t steps) {
    if (!report_) return;
    const std::lock_guard lock(mutex_);
    done_ += steps;
    const auto percent = static_cast<int>(100 * done_ / total_);
    if (percent != shown_) report_(shown_ = percent, 100);
  }

 private:
  const std::function<void(int, int)>& report_;
  std::mutex mutex_;
  std::int64_t total_ = 0;
  std::int64_t done_ = 0;
  int shown_ = -1;
};

// All the schemes advance beside one reference, so nothing is stored and nothing computed twice.
void measure(const std::vector<Scheme>& schemes, const System& system, const StudyOptions& options,
             std::vector<Study>& studies, int index, Progress& progress) {
  std::vector<ErrorMeter> meters;
  meters.reserve(schemes.size());
  for (std::size_t s = 0; s < schemes.size(); ++s)
    meters.emplace_back(schemes[s], system, options, studies[s].rows[index]);
  const Row& row = studies.front().rows[index];
  const Model<Quad> model(system);
  Reference reference(system);
  constexpr int batch = 256;
  std::int64_t reported = 0;
  for (std::int64_t n = 1; n <= row.steps && std::ranges::any_of(meters, &ErrorMeter::running);
       ++n) {
    const Observation truth = observe(model, reference.at(n * row.h));
    for (ErrorMeter& meter : meters) meter.step(n, truth);
    if (n % batch == 0) progress.add(n - std::exchange(reported, n));
  }
  progress.add(row.steps - reported);
  for (ErrorMeter& meter : meters) meter.finish(system.scales());
}

// What rounding leaves in one step, in units of the scales: more, for a variable far from zero.
double noise_per_step(const Scheme& scheme, const System& system, const StudyOptions& options) {
  double noise = options.arithmetic == Arithmetic::double_precision ? detail::epsilon<double>
                                                                    : 64 * detail::epsilon<Quad>;
  if (scheme.outside) noise = std::max(detail::epsilon<double>, scheme.outside(system).noise);
  double offset = 1;
  for (int i = 0; i < system.dimension(); ++i) {
    offset = std::max(offset, magnitude(system.coordinates()[i].value) / system.scales()[i]);
  }
  return noise * offset;
}

// Adds a row for each step size to every study, and fits the orders again.
void add_rows(const std::vector<Scheme>& schemes, const System& system, const StudyOptions& options,
              std::vector<Study>& studies, const std::vector<Quad>& steps) {
  const std::vector<Row>& rows = studies.front().rows;
  std::vector<int> longest_first(steps.size());
  std::iota(longest_first.begin(), longest_first.end(), static_cast<int>(rows.size()));
  for (Study& study : studies) {
    for (const Quad& h : steps) {
      study.rows.emplace_back().h = h;
      study.rows.back().steps = step_count(study.t_end, h);
    }
  }
  std::ranges::stable_sort(longest_first, {}, [&](int i) { return rows[i].h; });
  Progress progress(options, std::span(rows).last(steps.size()));
  detail::Workers(options.jobs).for_each(static_cast<int>(steps.size()), [&](int i) {
    measure(schemes, system, options, studies, longest_first[i], progress);
  });
  for (std::size_t s = 0; s < schemes.size(); ++s) {
    detail::fit_order(studies[s], noise_per_step(schemes[s], system, options), options.floor);
  }
}

Quad in_three_digits(const Quad& h) { return parse_decimal(to_string(h, 3)).value_or(0); }

std::vector<Quad> finer_steps(const Quad& h) {
  return {in_three_digits(h / sqrt(Quad(2))), in_three_digits(h / 2)};
}

// Slopes may also rest for a while below the scheme's order, as on a stiff system.
bool needs_smaller_steps(const Study& study, const Scheme& scheme) {
  return study.rows.back().regime != Regime::floor &&
         !detail::is_observed(study, scheme.order.value_or(0));
}

// Halves the smallest step, by way of the one between, while a study needs it and the budget lasts.
void refine(const std::vector<Scheme>& schemes, const System& system, const StudyOptions& options,
            std::vector<Study>& studies) {
  const auto is_done = std::not_fn(needs_smaller_steps);
  for (std::int64_t left = options.budget; !std::ranges::equal(studies, schemes, is_done);) {
    const std::vector<Quad> steps = finer_steps(studies.front().rows.back().h);
    for (const Quad& step : steps) left -= step_count(studies.front().t_end, step);
    if (left < 0) return;
    add_rows(schemes, system, options, studies, steps);
  }
}

// A row costs the same at any h, so a sweep of the system's own range goes on to much smaller ones.
Study weak_study(const Scheme& scheme, const System& system, StudyOptions options,
                 std::vector<Quad> steps, bool may_refine) {
  constexpr int most_halvings = 10;
  options.arithmetic = Arithmetic::double_precision;
  Study study{.scheme = scheme.name,
              .system = system.name(),
              .t_end = options.t_end.value_or(system.description().t_end),
              .has_energy = false,
              .has_entropy = false,
              .is_weak = true};
  try {
    const detail::WeakError weak_error(scheme, system);
    for (int halvings = may_refine && scheme.order != 0 ? most_halvings : 0; halvings >= 0;
         --halvings) {
      for (const Quad& h : steps) {
        Row& row = study.rows.emplace_back();
        row.h = h;
        row.steps = step_count(study.t_end, h);
        weak_error.measure(row);
      }
      detail::fit_order(study, noise_per_step(scheme, system, options), options.floor);
      if (!needs_smaller_steps(study, scheme)) break;
      steps = finer_steps(steps.back());
    }
  } catch (const detail::NotLinear& error) {
    study.rows.clear();
    study.reason = std::string("the weak error would take sampling, since ") + error.what();
  }
  return study;
}

}  // namespace

std::string_view to_string(Regime regime) {
  constexpr std::array names{"asymptotic", "coarse", "floor", "breakdown"};
  return names.at(static_cast<std::size_t>(regime));
}

std::vector<Quad> sweep(const Interval& range) {
  if (range.is_point()) return {range.low};
  const Quad ratio = range.low / range.high;
  const int gaps = std::clamp(static_cast<int>(-2 * std::log2(magnitude(ratio))), 5, 40);
  std::vector<Quad> steps{range.high};
  for (int k = 1; k < gaps; ++k) {
    const Quad h = in_three_digits(range.high * pow(ratio, Quad(k) / gaps));
    if (h < steps.back() && h > range.low) steps.push_back(h);
  }
  steps.push_back(range.low);
  return steps;
}

std::vector<Study> converge(const std::vector<Scheme>& schemes, const System& system,
                            const StudyOptions& options) {
  if (schemes.empty()) return {};
  const SystemDescription& described = system.description();
  const std::vector<Quad>& listed = options.steps.empty() ? described.listed_steps : options.steps;
  const std::vector<Quad> steps = listed.empty() ? sweep(described.steps) : listed;
  const bool may_refine = listed.empty() && described.steps.low == system.original().steps.low &&
                          described.steps.high == system.original().steps.high;
  if (system.has_noise()) {
    return detail::collected(schemes, [&](const Scheme& x) {
      return weak_study(x, system, options, steps, may_refine);
    });
  }
  std::vector<Study> studies;
  studies.reserve(schemes.size());
  for (const Scheme& scheme : schemes) {
    Study& study = studies.emplace_back(Study{
        scheme.name, system.name(), options.t_end.value_or(described.t_end), options.arithmetic});
    study.has_energy = system.has(Part::energy);
    study.has_entropy = system.has(Part::entropy);
    if (options.history == 0) continue;
    study.invariants = system.linear_invariants().names();
    std::ranges::copy(system.invariants(), std::back_inserter(study.invariants));
  }
  add_rows(schemes, system, options, studies, steps);
  if (may_refine) refine(schemes, system, options, studies);
  return studies;
}

}  // namespace clausius
