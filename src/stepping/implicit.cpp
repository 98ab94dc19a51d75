#include "clausius/stepping/implicit.hpp"

#include <Eigen/LU>

namespace clausius::detail {
namespace {

// Everything is in units of `scales`, so that pivoting does not depend on the system's units.
class Newton {
 public:
  Newton(const FixedPointMap& g, Vector<double> scales) : g_(g), scales_(std::move(scales)) {}

  [[nodiscard]] Vector<double> residual(const Vector<double>& y) const {
    Vector<double> image = g_(y);
    image = (image - y).cwiseQuotient(scales_);
    return image;
  }

  // Forward differences from `here`, or central ones if that is null.
  void linearise(const Vector<double>& y, const Vector<double>* here) {
    const double noise = epsilon<double> * std::min(coarseness(y, scales_), 0x1p32);
    const double share = here != nullptr ? std::sqrt(noise) : std::cbrt(noise);
    Matrix<double> jacobian(y.size(), y.size());
    Vector<double> moved = y;
    for (Eigen::Index j = 0; j < y.size(); ++j) {
      const double shift = std::max(share * scales_[j], 0x1p-46 * std::abs(y[j]));
      const double down = moved[j] = here != nullptr ? y[j] : y[j] - shift;
      jacobian.col(j) = here != nullptr ? *here : residual(moved);
      const double up = moved[j] = y[j] + shift;
      jacobian.col(j) = (jacobian.col(j) - residual(moved)) * (scales_[j] / (up - down));
      moved[j] = y[j];
    }
    lu_.compute(jacobian);
  }

  [[nodiscard]] Vector<double> change(const Vector<double>& residual) const {
    return lu_.solve(residual).cwiseProduct(scales_);
  }
  [[nodiscard]] Matrix<double> inverse() const {
    return scales_.asDiagonal() * lu_.inverse() * scales_.cwiseInverse().asDiagonal();
  }

 private:
  const FixedPointMap& g_;
  Vector<double> scales_;
  Eigen::PartialPivLU<Matrix<double>> lu_;
};

std::optional<Root> iterate(const FixedPointMap& g, Vector<double> y, const Vector<double>& scales,
                            bool with_inverse) {
  const Vector<double> all_scales = scales.replicate(y.size() / scales.size(), 1);
  // In roundings: what a badly conditioned g may leave.
  const double noisy = std::clamp(64 * coarseness(y, all_scales), 0x1p20, 0x1p36);
  Newton solver(g, all_scales);
  double previous = std::numeric_limits<double>::infinity();
  bool stale = true;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const Vector<double> residual = solver.residual(y);
    if (stale) solver.linearise(y, &residual);
    const Vector<double> change = solver.change(residual);
    y += change;
    const double count = most_roundings(change, y, scales);
    if (!std::isfinite(count)) break;
    if (count <= 1 || (count <= noisy && count > previous / 2)) {
      if (!with_inverse) return Root{y, {}};
      solver.linearise(y, nullptr);
      return Root{y, solver.inverse()};
    }
    stale = count > noisy && count > previous / 20;
    previous = count;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Root> newton(const FixedPointMap& g, Vector<double> y, const Vector<double>& scales,
                           bool with_inverse) {
  try {
    return iterate(g, std::move(y), scales, with_inverse);
  } catch (const NoConvergence&) {  // an iterate left the domain of g; another start may not
    return std::nullopt;
  }
}

std::optional<Vector<Jet>> solve_order_by_order(
    const std::function<Vector<Jet>(const Vector<Jet>&)>& g, const Vector<Jet>& start, int length,
    std::size_t directions) {
  if (length == Series::exact) return std::nullopt;
  const auto cut_at = [&](const Vector<Jet>& y, int power) -> Vector<Jet> {
    return y.array() + big_o(power, directions);
  };
  Vector<Jet> y = cut_at(start, 1);
  for (int known = 1; known < length; ++known) {
    const Vector<Jet> image = g(y);
    const auto is_longer = [&](const Series& part) { return part.known() > known; };
    for (int i = 0; i < y.size(); ++i) {
      const bool grows =
          is_longer(image[i].series()) && std::ranges::all_of(image[i].slopes(), is_longer);
      if (!grows || !isfinite(image[i]) || !(roundings(image[i] - y[i], y[i], 0) <= 0x1p14))
        return std::nullopt;
    }
    y = cut_at(image, known + 1);
  }
  return y;
}

}  // namespace clausius::detail
