// Eighth differences of a smooth curve fall 256-fold as its roughest stretch is halved. At a kink
// they only halve, and rounding is as rough beside that stretch as in it.
#include "clausius/properties/detail/search/gauge.hpp"
#include "clausius/properties/detail/weak/reading.hpp"

namespace clausius::detail {
namespace {

constexpr int curve_intervals = 16;

// The steps of size h t^2 from a case. A point has what the step adds without draws, and below that
// what the draws add, so that a weak noise is held against its own size.
class StepCurve {
 public:
  using Points = std::vector<Vector<double>>;

  StepCurve(const Trial& trial, const Case& at)
      : trial_(trial),
        h_(at.h),
        drawn_(trial.system(), at.values),
        calm_(trial.system(), at.values) {
    calm_.draws().hold(Draw(trial.system().description().draws));
  }

  [[nodiscard]] Points over(double from, double width) const {
    Points points;
    for (int k = 0; k <= curve_intervals; ++k) {
      const Quad h = h_ * std::min(1.0, std::pow(from + width * k / curve_intervals, 2));
      const Vector<Quad> calm = increment(calm_, h);
      points.emplace_back(2 * calm.size()) << converted<double>(calm),
          converted<double>(Vector<Quad>(increment(drawn_, h) - calm));
    }
    return points;
  }

  // The least roughness that counts in each entry, where no step is shorter than h t^2.
  [[nodiscard]] Vector<double> visible_in(const Points& points, double t) const {
    constexpr double least_roughness = 1e-7;  // a series that takes over for small h leaves less
    constexpr double least_noises = 4096;
    const double noise =
        trial_.precision() ? trial_.precision()->noise_at(to_double(h_) * t * t) : unit_noise;
    const Vector<double> sizes = start().cwiseAbs().cwiseMax(trial_.system().scales());
    Vector<double> visible = least_noises * noise * sizes.replicate(2, 1);
    for (const Vector<double>& point : points)
      visible = visible.cwiseMax(least_roughness * point.cwiseAbs());
    return visible;
  }

  // Along these steps, and as far to each side as stages reach.
  [[nodiscard]] bool meets_kink(const Points& points) const {
    const Model<double> model(trial_.system(), drawn_.values());
    const Vector<double> x = start();
    std::vector<Vector<double>> supports{0 * x};  // as those of Platen's scheme
    for (const Vector<double>& g : model.noise(x))
      supports.insert(supports.end(),
                      {std::sqrt(to_double(h_)) * g, -std::sqrt(to_double(h_)) * g});
    const auto is_beyond = [&](const Vector<double>& y) {
      return model.branch_at(y) != model.branch_at(x);
    };
    for (const Vector<double>& point : points) {
      for (const double share : {-0.5, 0.5, 1.0, 1.5}) {
        const Vector<double> calm = x + share * point.head(x.size());
        if (is_beyond(calm + share * point.tail(x.size())) ||
            std::ranges::any_of(supports, [&](auto& push) { return is_beyond(calm + push); }))
          return true;
      }
    }
    return false;
  }

 private:
  [[nodiscard]] Vector<double> start() const { return converted<double>(drawn_.initial_state()); }
  [[nodiscard]] Vector<Quad> increment(const Model<Quad>& model, const Quad& h) const {
    return model.nearest_image(trial_.state_after(1, model, h), start()) - model.initial_state();
  }

  const Trial& trial_;
  Quad h_;
  Model<Quad> drawn_;
  Model<Quad> calm_;
};

}  // namespace

Outcome judge_smoothness(const Trial& trial, const Case& at) {
  constexpr int halvings = 9;
  constexpr double beside_a_kink = 1e-2;
  const StepCurve curve(trial, at);
  double from =
      std::clamp(std::sqrt(magnitude(trial.system().original().steps.low / at.h)), 0.0625, 0.75);
  double width = 1 - from;
  const StepCurve::Points whole = curve.over(from, width);
  const Vector<double> visible = curve.visible_in(whole, from);
  double roughest = 0;
  for (int round = 0; round < halvings; ++round, width /= 2) {
    const std::vector<double> roughness =
        eighth_differences(round == 0 ? whole : curve.over(from, width), visible);
    const auto worst = std::ranges::max_element(roughness);
    roughest = *worst;
    if (roughest == HUGE_VAL) return Outcome::undecided("a step is not finite");
    if (roughest <= 1) return {};
    from += width * static_cast<double>(worst - roughness.begin()) / curve_intervals;
  }
  const double beside = std::ranges::max(eighth_differences(
      curve.over(from + (from + 4 * width < 1 ? 2 : -3) * width, 2 * width), visible));
  if (beside > beside_a_kink * roughest || curve.meets_kink(whole)) return {};
  return Outcome::suspect(
      marked("the step is not smooth in $h$, so its expansion may not speak for it; does "
             "it branch on $h$, cap something, or reject steps?"));
}

}  // namespace clausius::detail
