#include "clausius/outside/lift.hpp"

#include "clausius/formula/scramble.hpp"
#include "clausius/outside/chebyshev.hpp"
#include "clausius/outside/continuation.hpp"
#include "clausius/outside/differences.hpp"

namespace clausius::detail {
namespace {

// The measured noise is about the largest in a hundred replies. Millions may follow.
constexpr double noise_safety = 8;
// How much a step may magnify an error in its input, in units of the scales.
constexpr double magnification = 16;

double power_of_two_below(double x) { return std::ldexp(1.0, std::ilogb(x)); }

// The spectral radius of the field's Jacobian, roughly, by the power method on differences.
double fastest_rate(const Model<double>& model, const Vector<double>& x) {
  constexpr int rounds = 4;
  constexpr double spacing = 1e-6;
  const Vector<double>& scales = model.system().scales();
  const Vector<double> field = model.field(x);
  Vector<double> v(x.size());
  for (int i = 0; i < v.size(); ++i) v[i] = 1 + scatter(0, i);
  double logarithm = 0;
  for (int k = -rounds; k < rounds; ++k) {
    v = (model.field(x + spacing * v.cwiseProduct(scales)) - field).cwiseQuotient(scales) / spacing;
    const double growth = v.cwiseAbs().maxCoeff();
    v /= growth;
    if (k >= 0) logarithm += std::log(growth);
  }
  return std::isfinite(logarithm) ? std::exp(logarithm / rounds) : 0;
}

class Lift {
 public:
  // The friction scale is one more input, after the state.
  Lift(Envelope& envelope, std::int64_t steps, const Model<Jet>& model, const Vector<Jet>& x)
      : envelope_(envelope),
        precision_(envelope.precision),
        steps_(steps),
        model_(model),
        noise_(precision_.noise * static_cast<double>(steps)),
        n_(static_cast<int>(x.size())),
        inputs_(n_ + 1),
        scales_(n_ + 1),
        draws_(envelope.system().description().draws),
        values_(values_with_draws(model, draws_)) {
    inputs_ << x, model.friction_scale();
    const bool is_off = is_zero(model.friction_scale().constant());
    scales_ << model.system().scales(),
        is_off ? telling_friction(model.system(), model.values()) : 1;
    if (!model.system().derivation().periodic().empty())
      rate_ = converted<double>(model.evaluate(Quantity::field, x)) * static_cast<double>(steps);
    for (const Jet& input : inputs_) {
      directions_ = std::max(directions_, static_cast<int>(input.slopes().size()));
    }
  }

  Vector<Jet> at_step(double h) {
    std::vector<Term> terms = sample(0, h);
    add_amplified_noise(terms, h);
    return assemble([&](int index) { return Series(with_input_noise(terms[index], index, 0)); });
  }

  // The widest interval on which the fit resolves gives the least noise.
  Vector<Jet> expanded(double step, int count) {
    const std::array<std::pair<double, bool>, 9> narrower{{{0.5, false},
                                                           {0.25, false},
                                                           {1, true},
                                                           {0.25, true},
                                                           {0x1p-4, false},
                                                           {0x1p-6, false},
                                                           {0x1p-5, true},
                                                           {0x1p-8, false},
                                                           {0x1p-10, false}}};
    const bool goes_back = envelope_.takes(-envelope_.longest_step(std::abs(step)) / 2);
    const double longest = widest_interval(std::abs(step));
    // To one side the noise grows faster with the power, so little of the range is left unused.
    const double unit = power_of_two_below(longest) / (goes_back ? 1 : 8);
    const double usual = unit * std::floor(longest / unit);
    std::vector<BestFit> best;
    const auto degree_over = [&](double share, bool one_sided) {
      const double reach = std::copysign(share * usual, step);
      return fit_over(reach, Quad(reach) / step, one_sided || !goes_back, count, best);
    };
    std::optional<int> degree = degree_over(1, false);
    // A low degree shows that the step is smooth far beyond this interval.
    for (int share = 4; share <= longest_fit && degree && *degree <= smooth_degree_ &&
                        envelope_.takes(share * usual);
         share *= 4) {
      degree = degree_over(share, false).value_or(smooth_degree_ + 1);
    }
    for (const auto& [share, one_sided] : narrower) {
      if (!degree && (goes_back || !one_sided)) degree = degree_over(share, one_sided);
    }
    return assemble_series(best, count);
  }

  // In t, where h = step t^2. For t < 0 the draws change sign, since noise goes with t times a
  // draw. A step that is made otherwise is fitted to one side.
  Vector<Jet> expanded_in_root(const Quad& step, int count) {
    power_ = 2;
    const double longest = widest_interval(to_double(step));
    std::vector<BestFit> best;
    const auto degree_over = [&](double share, bool one_sided) {
      const double reach = share * share * longest;
      const double nearest = std::ranges::min(
          collected(ChebyshevFit::on(one_sided).nodes(), [](double x) { return std::abs(x); }));
      cancellation_ = cancellation_at(reach * nearest * nearest) * (std::sqrt(reach) * nearest);
      return fit_over(reach, sqrt(reach / step), one_sided, count, best);
    };
    bool is_resolved = degree_over(1, false).has_value();
    // A stage at x + sqrt(h) g leaves a kink at t = 0, and a function that is plain to one side.
    if (is_kinked_ && degree_over(1, true).value_or(smooth_degree_ + 1) <= smooth_degree_)
      is_resolved = true;
    for (double share = 0.5; !is_resolved && share > 0x1p-10; share /= 4)
      is_resolved =
          degree_over(share, false) || degree_over(share / 2, false) || degree_over(share, true);
    return assemble_series(best, count);
  }

 private:
  struct BestFit {
    Series::Terms terms;
    bool resolved = false;
  };

  // On a wider one, a fast decay could fall between h = 0 and the nearest node of a fit.
  double widest_interval(double step) {
    constexpr double most_decay_times = 256;
    const Vector<double> start = converted<double>(inputs_);
    const double rate = fastest_rate({model_.system(), model_.values(), start[n_]}, start.head(n_));
    double longest = envelope_.longest_step(step);
    while (longest * rate > most_decay_times) longest /= 4;
    return longest;
  }

  [[nodiscard]] Vector<Jet> assemble_series(std::vector<BestFit>& best, int count) const {
    if (best.empty()) throw Declined("the program takes no step from there");
    return assemble([&](int index) {
      Series::Terms& terms = best[index].terms;
      for (int k = 0; k < count; ++k) terms[k] = with_input_noise(terms[k], index, k);
      return Series(0, terms, count);
    });
  }

  // The spread sqrt(1 - exp(-2 gamma h)) loses digits as gamma h shrinks. It is the same at every
  // state, so it shows only from one h to the next. All draws of a case share these requests.
  Vector<double> cancellation_at(double h) {
    constexpr int points = 16;
    constexpr int order = 6;
    constexpr double gain = 30;  // of white noise in those differences
    const auto state = inputs_.unaryExpr([](const Jet& input) { return input.constant(); }).eval();
    Request request = starting_at({h, to_double(state[n_]), values_, steps_}, state.head(n_));
    double largest = 1;
    for (int k = 1; k <= draws_; ++k)
      largest =
          std::max(largest, std::abs(std::exchange(request.values.end()[-k], 1 + scatter(0, k))));
    std::vector<Vector<Quad>> states;
    Vector<double> noise = Vector<double>::Zero(n_);
    try {
      for (int k = 0; k < points; ++k) {
        request.h = h * std::pow(1 + k / 64.0, 2);
        states.push_back(nearest_image(model_.system(), model_.values(),
                                       envelope_.ask(request).state,
                                       converted<double>(state.head(n_))));
      }
    } catch (const Declined&) {
      return noise;
    }
    for (const Vector<Quad>& difference : differences_of(states, order))
      noise = noise.cwiseMax(converted<double>(difference).cwiseAbs());
    return noise * (2 * largest / gain);
  }

  // A step can magnify the error of an earlier one far more than is usual, as when it undoes
  // strong friction. So each input is moved by its noise.
  void add_amplified_noise(std::vector<Term>& terms, double h) {
    const Vector<Quad> point = inputs_.unaryExpr([](const Jet& input) { return input.constant(); });
    for (int j = 0; j < n_; ++j) {
      const double noise = inputs_[j].series()[0].noise;
      if (noise < noise_ * scales_[j]) continue;  // a number of the case itself
      Vector<Quad> moved = point;
      moved[j] += noise;
      const std::vector<Term> reply = reply_at(moved, h);
      for (int i = 0; i < n_; ++i) {
        if (reply[i].finite()) terms[i].noise += magnitude(reply[i].value - terms[i].value);
      }
    }
  }

  // Fits with h up to `reach`, where t is `extent`, and keeps each term that is less noisy so.
  // Returns the highest degree of any fit, if all resolve.
  std::optional<int> fit_over(double reach, const Quad& extent, bool one_sided, int count,
                              std::vector<BestFit>& best) {
    const ChebyshevFit& chebyshev = ChebyshevFit::on(one_sided);
    // Noise that grows as 1 / h is even in h times the step.
    const int lifted = precision_.short_step > 0 ? power_ : 0;
    std::vector<std::vector<Term>> samples(static_cast<std::size_t>(n_) * (1 + directions_));
    for (const double node : chebyshev.nodes()) {
      const double share = power_ == 1 ? node : node * node;
      is_mirrored_ = share > 0 && node < 0;
      try {
        for (std::size_t index = 0; const Term& term : sample(extent * node, reach * share))
          samples[index++].push_back(lifted > 0 ? Term(share) * term : term);
      } catch (const Declined&) {
        return std::nullopt;
      }
    }
    best.resize(samples.size(), {Series::Terms(count, Series::not_a_number()[0])});
    bool all_resolved = true;
    int highest = 0;
    for (std::size_t index = 0; index < samples.size(); ++index) {
      const auto [terms, resolved, degree, kinked] =
          chebyshev.fit(samples[index], count + lifted, power_ == 2);
      all_resolved = all_resolved && resolved;
      highest = std::max(highest, degree);
      is_kinked_ = is_kinked_ || kinked;
      // A fit that does not resolve may be across a pole, and miss the high terms altogether.
      if (best[index].resolved && !resolved) continue;
      const bool supersedes = resolved && !std::exchange(best[index].resolved, true);
      Quad unit = 1;
      for (int k = 0; k < count; ++k, unit /= extent) {
        // A fit that does not resolve bounds nothing beyond the value.
        const double doubt = resolved || k == 0 ? 1 : 1e6;
        const Term& fitted = terms[k + lifted];
        const Term term(fitted.value * unit, 0, doubt * fitted.noise * magnitude(unit));
        Term& kept = best[index].terms[k];
        if (supersedes || !kept.finite() || term.noise < kept.noise) kept = term;
      }
    }
    return all_resolved ? std::optional(highest) : std::nullopt;
  }

  template <class SeriesAt>
  Vector<Jet> assemble(const SeriesAt& series_at) const {
    Vector<Jet> y(n_);
    for (int i = 0; i < n_; ++i) {
      Jet::Slopes slopes;
      for (int d = 1; d <= directions_; ++d) slopes.push_back(series_at(d * n_ + i));
      y[i] = Jet(series_at(i), std::move(slopes));
    }
    return y;
  }

  // The state may be the result of an earlier step from outside.
  [[nodiscard]] Term with_input_noise(Term term, int index, int power) const {
    for (int j = 0; index < n_ && j < n_; ++j) {
      const double relative = inputs_[j].series()[power].noise / scales_[j];
      term.noise = std::max(term.noise, magnification * relative * scales_[index]);
    }
    return term;
  }

  std::vector<Term> reply_at(const Vector<Quad>& point, double h) {
    Request request{h, to_double(point[n_]), values_, steps_};
    for (int k = 1; is_mirrored_ && k <= draws_; ++k)
      request.values.end()[-k] = 0 - values_.end()[-k];
    double rounded = 0;
    for (int i = 0; i < n_; ++i) {
      request.values[i] = to_double(point[i]);
      rounded = std::max(rounded, magnitude(point[i] - request.values[i]) / scales_[i]);
    }
    Vector<Quad> y = envelope_.ask(request).state;
    if (rate_.size() > 0) {
      y = nearest_image(model_.system(), model_.values(), y,
                        converted<double>(point.head(n_)) + h * rate_);
    }
    const double gain = precision_.noise_at(h) / precision_.noise;
    std::vector<Term> terms;
    for (int i = 0; i < n_; ++i) {
      const double size = std::max(magnitude(y[i]), scales_[i]);
      terms.emplace_back(
          y[i], 0,
          gain * (noise_safety * noise_ * size + magnification * rounded * scales_[i]) +
              (cancellation_.size() > 0 ? noise_safety * cancellation_[i] / std::sqrt(h) : 0));
    }
    return terms;
  }

  // Of a difference quotient. Zero for no direction.
  [[nodiscard]] double spacing_along(const Vector<Quad>& direction) const {
    const double length = converted<double>(direction).cwiseAbs().cwiseQuotient(scales_).maxCoeff();
    return length == 0 ? 0 : power_of_two_below(std::pow(noise_, 1.0 / 7) / (4 * length));
  }

  // With the inputs' series summed at t: the new state, then its derivative along each direction.
  std::vector<Term> sample(const Quad& t, double h) {
    const Vector<Quad> point =
        inputs_.unaryExpr([&](const Jet& input) { return input.series().at(t).value; });
    const std::vector<Term> centre = reply_at(point, h);
    std::vector<Term> terms = centre;
    for (int d = 0; d < directions_; ++d) {
      const Vector<Quad> direction =
          inputs_.unaryExpr([&](const Jet& input) { return input.slope(d).series().at(t).value; });
      const Line line = [&](double s) {
        return s == 0 ? centre : reply_at(projected(point + direction * Quad(s)), h);
      };
      std::ranges::copy(slopes_on(line, direction, to_double(point[n_]), h),
                        std::back_inserter(terms));
    }
    return terms;
  }

  // A line that is tangent to constraints is bent onto them, which leaves its slope as it is.
  [[nodiscard]] Vector<Quad> projected(Vector<Quad> point) const {
    if (model_.system().constraints().empty()) return point;
    std::vector<Quad> values = model_.values();
    std::copy_n(point.begin(), n_, values.begin());
    std::copy_n(on_manifold<Quad>(model_.system(), values).begin(), n_, point.begin());
    return point;
  }

  std::vector<Term> slopes_on(const Line& line, const Vector<Quad>& direction,
                              double friction_scale, double h) {
    constexpr double stencil_reach = 4;  // in spacings
    const double spacing = spacing_along(direction);
    if (spacing == 0) return std::vector<Term>(n_);
    const double rate = to_double(direction[n_]);
    const double swing = stencil_reach * spacing * rate;
    if (rate == 0 ||
        (envelope_.takes(h, friction_scale - swing) && envelope_.takes(h, friction_scale + swing)))
      return slope_along(line, spacing, scales_);
    const double room = power_of_two_below(scales_[n_]);
    const double reach = friction_scale > 0 ? -friction_scale : envelope_.takes(h, room) ? room : 1;
    return slope_to_one_side(line, reach / rate);
  }

  Envelope& envelope_;
  const Precision& precision_;
  std::int64_t steps_;
  const Model<Jet>& model_;
  double noise_;
  // At which the coefficients fall fortyfold from one to the next.
  int smooth_degree_ = static_cast<int>(-std::log(noise_) / std::log(40.0));
  int n_;
  int directions_ = 0;
  Vector<Jet> inputs_;
  Vector<double> scales_;
  int draws_;
  std::vector<double> values_;
  int power_ = 1;                // of the variable of the expansion, in h
  Vector<double> cancellation_;  // further noise in each variable, times the root of h
  bool is_kinked_ = false;       // at t = 0, as some fit suggests
  bool is_mirrored_ = false;     // the draws have changed sign
  Vector<double> rate_;          // by which a periodic variable is followed past its turn
};

}  // namespace

// After a refusal, there may be a way to the same jets that stays within the new limits.
Vector<Jet> lifted_step(Envelope& envelope, std::int64_t steps, const Model<Jet>& model,
                        const Vector<Jet>& x, const Jet& h) {
  if (!all_finite(x)) return x;
  Lift lift(envelope, steps, model, x);
  const Series& step = h.series();
  for (;;) {
    const int refusals = envelope.late_refusals();
    try {
      if (step.known() == Series::exact) return lift.at_step(to_double(h));
      if (step.valuation() == 2) return lift.expanded_in_root(step[2].value, step.known() - 1);
      return lift.expanded(to_double(step[1].value), step.known());
    } catch (const Declined&) {
      if (envelope.late_refusals() == refusals) throw;
    }
  }
}

}  // namespace clausius::detail
