#include "clausius/outside/lift.hpp"

#include "clausius/outside/chebyshev.hpp"
#include "clausius/outside/differences.hpp"

namespace clausius::detail {
namespace {

// The measured noise is about the largest in a hundred replies. Millions may follow.
constexpr double noise_safety = 8;
// How much a step may magnify an error in its input, in units of the scales.
constexpr double magnification = 16;

double power_of_two_below(double x) { return std::ldexp(1.0, std::ilogb(x)); }

// The friction scale at which friction tells in one long step. Weak friction needs a large one.
double telling_friction(const Model<Jet>& model) {
  if (!is_zero(model.friction_scale().constant())) return 1;
  const System& system = model.system();
  std::vector<Quad> values = model.values();
  double rate = 0;
  for (int k = 0; k < 2; ++k) {
    std::copy_n(system.sample(k).begin(), system.dimension(), values.begin());
    const Model<double> full(system, values);
    rate = std::max(rate,
                    full.irreversible(full.initial_state()).cwiseQuotient(system.scales()).norm());
  }
  const double change = rate * magnitude(system.original().steps.high);
  return change > 0 ? std::clamp(0.02 / change, 0x1p-20, 0x1p60) : 1;
}

class Lift {
 public:
  // The friction scale is one more input, after the state.
  Lift(Dialogue& dialogue, double noise, const Model<Jet>& model, const Vector<Jet>& x)
      : dialogue_(dialogue),
        noise_(noise),
        n_(static_cast<int>(x.size())),
        inputs_(n_ + 1),
        scales_(n_ + 1) {
    inputs_ << x, model.friction_scale();
    scales_ << model.system().scales(), telling_friction(model);
    for (const Jet& input : inputs_) {
      directions_ = std::max(directions_, static_cast<int>(input.slopes().size()));
    }
    for (const Quad& value : model.values()) values_.push_back(to_double(value));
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
    std::vector<BestFit> best;
    const auto degree_over = [&](double share, bool one_sided) {
      const double reach = std::copysign(share * power_of_two_below(std::abs(step)), step);
      return fit_over(reach, Quad(reach) / step, one_sided, count, best);
    };
    std::optional<int> degree = degree_over(1, false);
    // A low degree shows that the step is smooth far beyond this interval.
    for (int share = 4; share <= 64 && degree && *degree <= smooth_degree_; share *= 4) {
      degree = degree_over(share, false).value_or(smooth_degree_ + 1);
    }
    for (const auto& [share, one_sided] : narrower) {
      if (!degree) degree = degree_over(share, one_sided);
    }
    return assemble([&](int index) {
      Series::Terms& terms = best[index].terms;
      for (int k = 0; k < count; ++k) terms[k] = with_input_noise(terms[k], index, k);
      return Series(0, terms, count);
    });
  }

 private:
  struct BestFit {
    Series::Terms terms;
    bool resolved = false;
  };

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
    std::vector<std::vector<Term>> samples(static_cast<std::size_t>(n_) * (1 + directions_));
    for (const double node : chebyshev.nodes()) {
      const std::vector<Term> terms = sample(extent * node, reach * node);
      for (std::size_t index = 0; index < terms.size(); ++index)
        samples[index].push_back(terms[index]);
    }
    best.resize(samples.size(), {Series::Terms(count, Series::not_a_number()[0])});
    bool all_resolved = true;
    int highest = 0;
    for (std::size_t index = 0; index < samples.size(); ++index) {
      const auto [terms, resolved, degree] = chebyshev.fit(samples[index], count);
      all_resolved = all_resolved && resolved;
      highest = std::max(highest, degree);
      // A fit that does not resolve may be across a pole, and miss the high terms altogether.
      if (best[index].resolved && !resolved) continue;
      const bool supersedes = resolved && !std::exchange(best[index].resolved, true);
      Quad unit = 1;
      for (int k = 0; k < count; ++k, unit /= extent) {
        // A fit that does not resolve bounds nothing beyond the value.
        const double doubt = resolved || k == 0 ? 1 : 1e6;
        const Term term(terms[k].value * unit, 0, doubt * terms[k].noise * magnitude(unit));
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
    Request request{h, to_double(point[n_]), values_};
    double rounded = 0;
    for (int i = 0; i < n_; ++i) {
      request.values[i] = to_double(point[i]);
      rounded = std::max(rounded, magnitude(point[i] - request.values[i]) / scales_[i]);
    }
    const Vector<Quad> y = dialogue_.ask(request).state;
    std::vector<Term> terms;
    for (int i = 0; i < n_; ++i) {
      const double size = std::max(magnitude(y[i]), scales_[i]);
      terms.emplace_back(y[i], 0,
                         noise_safety * noise_ * size + magnification * rounded * scales_[i]);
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
      const double spacing = spacing_along(direction);
      const Line line = [&](double s) {
        return s == 0 ? centre : reply_at(point + direction * Quad(s), h);
      };
      std::ranges::copy(spacing == 0 ? std::vector<Term>(n_) : slope_along(line, spacing, scales_),
                        std::back_inserter(terms));
    }
    return terms;
  }

  Dialogue& dialogue_;
  double noise_;
  // At which the coefficients fall fortyfold from one to the next.
  int smooth_degree_ = static_cast<int>(-std::log(noise_) / std::log(40.0));
  int n_;
  int directions_ = 0;
  Vector<Jet> inputs_;
  Vector<double> scales_;
  std::vector<double> values_;
};

}  // namespace

Vector<Jet> lifted_step(Dialogue& dialogue, double noise, const Model<Jet>& model,
                        const Vector<Jet>& x, const Jet& h) {
  if (!all_finite(x)) return x;
  Lift lift(dialogue, noise, model, x);
  const Series& step = h.series();
  if (step.known() == Series::exact) return lift.at_step(to_double(h));
  return lift.expanded(to_double(step[1].value), step.known());
}

}  // namespace clausius::detail
