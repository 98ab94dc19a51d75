#include "clausius/stepping/root.hpp"

#include <Eigen/LU>

#include "clausius/errors.hpp"
#include "clausius/formula/discs.hpp"

namespace clausius::detail {
namespace {

// A kink or a jump is crossed, and the end of a branch is found, to this share of h or of the
// scales.
constexpr double finest_stride = 0x1p-36;
constexpr double finest_change = 0x1p-40;
// Under 1, the equations are regular throughout a stride and its root is the only one near.
constexpr double most_drift = 0.6;
constexpr double aimed_drift = 0.45;

double norm_of(const Matrix<double>& matrix) {
  return matrix.cwiseAbs().rowwise().sum().maxCoeff();
}

// (1 - s) A + s B is regular throughout if the spectral radius of (A + B)^-1 (B - A) is under 1.
// It is if some power of that matrix has a norm under 1.
bool are_joined(const Matrix<double>& a, const Matrix<double>& b) {
  if (a.isIdentity(0) && norm_of(b - a) < 1) return true;
  Matrix<double> power = Eigen::PartialPivLU<Matrix<double>>(a + b).solve(b - a);
  for (int squarings = 0; squarings < 24 && power.allFinite(); ++squarings) {
    if (norm_of(power) < 1) return true;
    power = (power * power).eval();
  }
  return false;
}

// The spectral radius of A^-1 B - I from above, by the norms of its powers, until it is small.
double drift_between(const Matrix<double>& a, const Matrix<double>& b) {
  Matrix<double> power = b - a;
  if (!a.isIdentity(0)) power = Eigen::PartialPivLU<Matrix<double>>(a).solve(power).eval();
  double norm = norm_of(power);
  double drift = norm;
  for (double root = 0.5; drift > aimed_drift && root >= 0x1p-5; root /= 2) {
    power /= norm;
    power = (power * power).eval();
    norm = norm_of(power);
    drift *= std::pow(norm, root);
  }
  return drift >= 0 ? drift : HUGE_VAL;
}

// What is known of the equations about a point, in units of the scales.
struct Grain {
  double noise = 0;              // of a residual
  double resolution = HUGE_VAL;  // within it, the field is tame
};

// Newton's method at one step size. All is in units of the scales, so that pivoting does not depend
// on the system's units.
class Newton {
 public:
  Newton(const StageEquations& equations, const Vector<double>& scales, double h, Grain grain)
      : equations_(equations), scales_(scales), h_(h), grain_(grain) {}

  // By forward differences from the residual `here`, or by central ones if that is null.
  [[nodiscard]] Matrix<double> jacobian_at(const Vector<double>& y,
                                           const Vector<double>* here) const {
    const double noise = grain_.noise;
    const double share = std::min(here != nullptr ? std::sqrt(noise) : std::cbrt(noise),
                                  std::max(grain_.resolution, 0x1p10 * noise));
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
    return jacobian;
  }

  // Moves y to the root, and tells `accepts` each Jacobian on the way. False unless it plainly
  // contracts.
  bool contract(Vector<double>& y, const auto& accepts) const {
    // In roundings: what a badly conditioned image may leave.
    const double noisy = std::clamp(64 * grain_.noise / epsilon<double>, 0x1p20, 0x1p36);
    Eigen::PartialPivLU<Matrix<double>> factors;
    double previous = HUGE_VAL;
    for (bool stale = true;;) {
      const Vector<double> here = residual(y);
      if (stale) {
        const Matrix<double> jacobian = jacobian_at(y, &here);
        if (!accepts(jacobian)) return false;
        factors.compute(jacobian);
      }
      const Vector<double> change = factors.solve(here).cwiseProduct(scales_);
      y += change;
      const double count = most_roundings(change, y, scales_);
      // At a steady rate, the next change would be count^2 / previous.
      const bool is_rounding =
          count <= 1 || (count <= noisy && count * count <= previous && previous < HUGE_VAL);
      if (is_rounding || (count <= noisy && count > previous / 2)) return true;
      if (!std::isfinite(count) || count > std::max(noisy, previous / 4)) return false;
      stale = count > noisy && count > previous / 20;
      previous = count;
    }
  }

  [[nodiscard]] Vector<double> residual(const Vector<double>& y) const {
    Vector<double> image = equations_.image(h_, y);
    image = (image - y).cwiseQuotient(scales_);
    return image;
  }

 private:
  const StageEquations& equations_;
  const Vector<double>& scales_;
  double h_;
  Grain grain_;
};

class Branch {
 public:
  Branch(const StageEquations& equations, double h)
      : equations_(equations),
        h_(h),
        scales_(equations.scales.replicate(equations.stages, 1)),
        y_(equations.x.replicate(equations.stages, 1)),
        slope_(Vector<double>::Zero(y_.size())),
        jacobian_(Matrix<double>::Identity(y_.size(), y_.size())) {}

  void follow() {
    constexpr int most_attempts = 4000;
    double trusted = 1;  // the stride that the Jacobian allows
    double stride = 1;
    for (int attempt = 0; share_ < 1; ++attempt) {
      const double least = finest_stride * std::max(share_, finest_stride);
      const bool is_finest = stride <= least;
      const double next = std::min(1.0, share_ + std::max(stride, least));
      const double length = next - share_;
      is_careful_ = attempt > 0;
      const auto [stands, drift, plain] = try_stride(next, is_finest);
      if ((!stands && is_finest) || attempt == most_attempts) {
        throw NoConvergence(
            "the implicit solve does not converge: the root that is joined to the start cannot be "
            "followed beyond h = " +
            to_string(share_ * h_, 4));
      }
      if (stands ? stride >= trusted : plain == 1 || drift > most_drift)
        trusted = length * std::clamp(aimed_drift / drift, 0x1p-10, stands ? 4 : 0.5);
      stride = plain < 1 ? plain * length : trusted;
    }
  }

  [[nodiscard]] Root root(bool with_inverse) const {
    if (!with_inverse) return {y_, {}};
    const Grain grain = grain_at(y_, h_, true);
    const Matrix<double> jacobian = Newton(equations_, scales_, h_, grain).jacobian_at(y_, nullptr);
    return {y_,
            scales_.asDiagonal() * Eigen::PartialPivLU<Matrix<double>>(jacobian).inverse() *
                scales_.cwiseInverse().asDiagonal(),
            grain.noise / epsilon<double>};
  }

 private:
  struct Attempt {
    bool stands = false;
    double drift = 0;  // of the Jacobian, from that at the start of the stride
    double plain = 1;  // the part of the stride over which the field hides nothing
  };

  // Goes on to the share `next` of h, if that stands. The finest stride may cross a kink, where the
  // Jacobian jumps; and linear equations have but one root.
  Attempt try_stride(double next, bool is_finest) {
    Attempt attempt;
    Vector<double> y;
    Matrix<double> jacobian;
    const bool may_jump = is_finest || equations_.field.degree.value_or(2) <= 1;
    const auto accepts = [&](const Matrix<double>& fresh) {
      jacobian = fresh;
      if (may_jump) return are_joined(jacobian_, fresh);
      attempt.drift = std::max(attempt.drift, drift_between(jacobian_, fresh));
      return true;
    };
    const auto contracts_from = [&](const Vector<double>& slope) {
      y = y_ + (next - share_) * slope;
      attempt.drift = 0;
      try {
        return Newton(equations_, scales_, next * h_, grain_at(y, next * h_, is_careful_))
            .contract(y, accepts);
      } catch (const NoConvergence&) {  // an iterate left the domain of the image
        return false;
      }
    };
    // x is the safer start for a stiff system, but a divided difference is 0 / 0 there.
    const auto euler = [&]() -> Vector<double> {
      return h_ * outputs_of(equations_.field, equations_.field_slots(equations_.x))
                      .replicate(equations_.stages, 1);
    };
    if (!contracts_from(slope_) && (share_ > 0 || y != y_ || !contracts_from(euler())))
      return attempt;
    const Vector<double> change = y - y_;
    if (is_finest && is_other_branch(y, next - share_)) return attempt;
    const double least_part =
        unproved_change_ / change.cwiseQuotient(scales_).lpNorm<Eigen::Infinity>();
    if (!is_finest && least_part < 0.25 && !is_plain(change, next)) {
      attempt.plain = plain_part(change, next, least_part);
      // Along a kink no bound holds. While a stage stays there, ever longer moves go unproved.
      unproved_change_ = attempt.plain == least_part ? 16 * unproved_change_ : finest_change;
    }
    attempt.stands = attempt.plain == 1 && attempt.drift <= most_drift;
    if (!attempt.stands) return attempt;
    if (!is_finest || share_ == 0) slope_ = change / (next - share_);  // not that of a jump
    y_ = std::move(y);
    jacobian_ = std::move(jacobian);
    share_ = next;
    return attempt;
  }

  // Where time drives the field across a jump, the root leaps, and leaps back at a smaller h. A far
  // root that was there before the stride belongs to another branch.
  [[nodiscard]] bool is_other_branch(const Vector<double>& y, double stride) const {
    const double leap = (y - y_).cwiseQuotient(scales_).lpNorm<Eigen::Infinity>();
    if (share_ == 0 || leap < std::sqrt(finest_stride)) return false;
    const Newton before(equations_, scales_, share_ * h_, {});
    return before.residual(y - stride * slope_).lpNorm<Eigen::Infinity>() < 0x1p-10 * leap;
  }

  // The field is tame on the way of each stage, or else changes too little to hold it back.
  [[nodiscard]] bool is_plain(const Vector<double>& change, double share) const {
    const Program& field = equations_.field;
    const Eigen::Index n = equations_.x.size();
    for (Eigen::Index at = 0; at < y_.size() && !field.degree; at += n) {
      const Vector<double> half = change.segment(at, n) / 2;
      const std::vector<double>& values = equations_.field_slots(y_.segment(at, n) + half);
      const std::vector<double> radii = radii_of(field, values, {.line = half});
      const auto size = [&](const Vector<double>& v) {
        return v.cwiseQuotient(equations_.scales).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
      };
      if (!is_tame(field, values, radii) &&
          !(std::abs(share * h_) * size(outputs_of(field, radii)) <= size(half) / 2))
        return false;
    }
    return true;
  }

  // A little less, since the branch is not straight.
  [[nodiscard]] double plain_part(const Vector<double>& change, double share, double least) const {
    double part = 0;
    double bit = 0.5;
    while (bit > std::max(part / 256, least)) {
      if (is_plain((part + bit) * change, share)) part += bit;
      bit /= 2;
    }
    return std::max(part * (1 - 0x1p-6), least);
  }

  // Most steps need no `care`: their fields are smooth over the scales, and have little to cancel.
  [[nodiscard]] Grain grain_at(const Vector<double>& y, double h, bool care) const {
    constexpr double margin = 0x1p-10;
    Grain grain{epsilon<double> * coarseness(y, scales_)};
    const Program& field = equations_.field;
    const Vector<double>& scales = equations_.scales;
    for (Eigen::Index at = 0; care && at < y.size(); at += scales.size()) {
      const std::vector<double>& values = equations_.field_slots(y.segment(at, scales.size()));
      const Vector<double> rounding = outputs_of(
          field, radii_of(field, values, {.epsilon = epsilon<double>, .holds_gates = true}));
      const double noise = std::abs(h) * rounding.cwiseQuotient(scales).maxCoeff();
      if (std::isfinite(noise)) grain.noise = std::max(grain.noise, noise);
      for (double reach = 0x1p-8;
           !field.degree && reach > 0x1p-36 &&
           !is_tame(field, values, radii_of(field, values, {.box = reach * scales}));) {
        reach /= 16;
        grain.resolution = std::min(grain.resolution, margin * reach);
      }
    }
    grain.noise = std::min(grain.noise, 0x1p-20);
    return grain;
  }

  const StageEquations& equations_;
  double h_;
  Vector<double> scales_;
  bool is_careful_ = false;
  double unproved_change_ = finest_change;
  double share_ = 0;  // of h, up to which the root has been followed
  Vector<double> y_;
  Vector<double> slope_;  // of y by the share
  Matrix<double> jacobian_;
};

}  // namespace

Root joined_root(const StageEquations& equations, double h, bool with_inverse) {
  Branch branch(equations, h);
  branch.follow();
  return branch.root(with_inverse);
}

}  // namespace clausius::detail
