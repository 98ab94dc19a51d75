// The average discrete gradient method, with both degeneracies made to hold for its mean gradients
// e and s of E and S:
//
//   y = x + h (Q_s' L(m) Q_s e + Q_e' M(m) Q_e s),   m = (x + y) / 2,   Q_g g = 0.
//
// So E(y) = E(x) and S(y) >= S(x), exactly. L(m) s and M(m) e are O(h^2), so the order stays 2.
#pragma once

#include "clausius/model/invariants.hpp"
#include "clausius/schemes/adg.hpp"

namespace clausius {
namespace detail {

/// Q v = v - g (u . v) / (u . g). u is g, in units of the scales, less its part along the linear
/// invariants, which Q therefore leaves as they are.
template <class T>
class Projection {
 public:
  Projection(const Vector<T>& g, const std::vector<Vector<Quad>>& invariants,
             const Vector<double>& scales)
      : g_(g) {
    // Where g is made of invariants, all that is left of it is rounding, and the matrix kills it.
    constexpr double rounding_share = 1e-10;
    const Vector<T> scaled = g.cwiseProduct(scales.cast<T>());
    Vector<T> rest = scaled;
    for (const Vector<Quad>& invariant : invariants) {
      const Vector<T> unit = converted<T>(invariant);
      rest -= unit.dot(scaled) * unit;
    }
    const bool idle =
        converted<double>(rest).norm() <= rounding_share * converted<double>(scaled).norm();
    u_ = idle ? Vector<T>::Zero(g.size())
              : Vector<T>(rest.cwiseProduct(scales.cast<T>()) / rest.dot(rest));
  }

  [[nodiscard]] Vector<T> times(const Vector<T>& v) const { return v - u_.dot(v) * g_; }
  [[nodiscard]] Vector<T> transposed_times(const Vector<T>& v) const { return v - g_.dot(v) * u_; }

 private:
  Vector<T> g_;
  Vector<T> u_;
};

}  // namespace detail

struct AdgConsistent {
  static constexpr auto name = "adg-consistent";
  static constexpr int order = 2;

  void step(const auto& system, auto& x, const auto& h) const {
    const auto invariants = detail::orthonormal_invariants(system.system(), system.values());
    x = solve_implicit(system, x, h,
                       [&](auto&&... arguments) { image_of(invariants, arguments...); });
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    return {detail::adg_words, detail::mean_gradient_words,
            "$L(m)$ is projected so that it annuls $s$, and $M(m)$ so that it annuls $e$"};
  }

 private:
  template <class T>
  static void image_of(const std::vector<Vector<Quad>>& invariants, const Model<T>& system,
                       const Vector<T>& x, const T& h, const Vector<T>& y, Vector<T>& image) {
    const Vector<T> e = mean_gradient(system, &Model<T>::energy_gradient, x, y);
    const Vector<T> s = mean_gradient(system, &Model<T>::entropy_gradient, x, y);
    const detail::Projection<T> off_e(e, invariants, system.system().scales());
    const detail::Projection<T> off_s(s, invariants, system.system().scales());
    const Vector<T> middle = (x + y) / T(2);
    image = x + h * (off_s.transposed_times(system.poisson_times(middle, off_s.times(e))) +
                     off_e.transposed_times(system.friction_times(middle, off_e.times(s))));
  }
};

}  // namespace clausius
