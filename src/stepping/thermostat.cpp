#include "clausius/stepping/thermostat.hpp"

namespace clausius::detail {
namespace {

// As power series in X = B - 1, with z = gamma t: the decay exp(-z B), and the spread
// sqrt((1 - exp(-2 z B)) / B).
template <class T>
class ThermalSeries {
 public:
  explicit ThermalSeries(const T& z) : z_(z) {
    using std::exp, std::sqrt;
    decay_ = exp(-z);
    loss_ = -decay_ * decay_;
    variance_ = -operate(Op::expm1, T(-2 * z), z);
    spreads_.push_back(sqrt(variance_));
  }

  [[nodiscard]] const T& decay() const { return decay_; }
  [[nodiscard]] const T& spread() const { return spreads_.back(); }

  void next_power() {
    const auto k = static_cast<int>(spreads_.size());
    decay_ *= -z_ / k;
    loss_ *= -2 * z_ / k;
    variance_ = loss_ - variance_;
    T rest = variance_;
    for (int j = 1; j < k; ++j) rest -= spreads_[j] * spreads_[k - j];
    spreads_.push_back(rest / (2 * spreads_[0]));
  }

 private:
  T z_;
  T decay_;
  T loss_;      // of -exp(-2 z B)
  T variance_;  // of the spread's square
  std::vector<T> spreads_;
};

// X is needed only through products, so it stays sparse.
template <class T>
void add_bending(const Model<T>& model, Vector<T>& y, const T& t, const T& a,
                 ThermalSeries<T> series, std::array<Vector<T>, 2> powers) {
  constexpr int most_terms = 400;
  const std::vector<Pair>& pairs = model.pairs();
  for (int k = 1, settled = 0; settled < 2; ++k) {
    if (k > most_terms) throw NoConvergence("the modified damping does not converge");
    series.next_power();
    for (Vector<T>& power : powers) {
      const Vector<T> bent = model.curvature(y, power);
      for (int i = 0; i < bent.size(); ++i) power[pairs[i].p] = 2 * a * bent[i] + big_o_of(t);
    }
    ++settled;
    for (const auto& [q, p] : pairs) {
      const T term = series.decay() * powers[0][p] + series.spread() * powers[1][p] + big_o_of(t);
      y[p] += term;
      if (roundings(term, y[p], 0) > 1) settled = 0;
    }
  }
}

}  // namespace

template <class T>
Vector<T> thermalised(const Model<T>& model, Vector<T> x, const T& t,
                      const std::optional<Correction<T>>& correction) {
  using std::sqrt;
  if (!model.system().structure().ornstein_uhlenbeck)
    throw NotApplicable(
        "with noise, Y needs linear damping of each momentum, into at most one bath");
  if (t < 0) throw NotApplicable("with noise, Y cannot run backwards");
  const Vector<T> draws = model.draws()(std::ssize(model.pairs()));
  const T gamma = model.damping();
  if (is_zero(gamma) || is_zero(t)) return x;
  model.count(Quantity::irreversible, 1);

  const Vector<T> diffusion = model.friction_scale() * model.evaluate(Quantity::diffusion, x);
  const ThermalSeries<T> series(gamma * t);
  Vector<T> fresh = Vector<T>::Zero(x.size());  // momenta drawn from the equilibrium
  Vector<T> y = x;
  for (int i = 0; const auto& [q, p] : model.pairs()) {
    fresh[p] = sqrt(diffusion[i] / (2 * gamma)) * draws[i];
    y[p] = series.decay() * x[p] + series.spread() * fresh[p];
    ++i;
  }
  if (correction) add_bending(model, y, t, correction->a, series, {x, fresh});
  if (model.system().has(Part::friction)) {
    const auto heat = [&](const Vector<T>& at) {
      return model.evaluate(Quantity::modified_heating, at, nullptr,
                            correction.value_or(Correction<T>{}))[0];
    };
    y[model.bath()] += heat(x) - heat(y);
  }
  return y;
}

#define CLAUSIUS_COMPILE(T) template decltype(thermalised<T>) thermalised<T>;
CLAUSIUS_EACH_SCALAR(CLAUSIUS_COMPILE)
#undef CLAUSIUS_COMPILE

}  // namespace clausius::detail
