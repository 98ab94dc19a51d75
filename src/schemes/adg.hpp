// The average discrete gradient method:
//   y = x + h (L(m) mean(grad E) + M(m) mean(grad S)),   m = (x + y) / 2,
// with the means taken over the segment from x to y.
#pragma once

#include "clausius/stepping/discrete_gradient.hpp"
#include "clausius/stepping/implicit.hpp"

namespace clausius {
namespace detail {

inline constexpr auto adg_words = "$y = x + h (L(m) e + M(m) s)$, with $m = (x + y) / 2$";
inline constexpr auto mean_gradient_words =
    "$e$ and $s$ are the means of $grad E$ and $grad S$ from $x$ to $y$";

template <bool trapezoidal>
struct AverageGradient {
  static constexpr int order = 2;

  void step(const auto& system, auto& x, const auto& h) const {
    x = solve_implicit(system, x, h, [](auto&&... arguments) { image_of(arguments...); });
  }

 private:
  template <class T>
  static void image_of(const Model<T>& system, const Vector<T>& x, const T& h, const Vector<T>& y,
                       Vector<T>& image) {
    const auto mean = [&](auto gradient) -> Vector<T> {
      if (trapezoidal) return ((system.*gradient)(x) + (system.*gradient)(y)) / T(2);
      return mean_gradient(system, gradient, x, y);
    };
    const Vector<T> middle = (x + y) / T(2);
    image = x + h * (system.poisson_times(middle, mean(&Model<T>::energy_gradient)) +
                     system.friction_times(middle, mean(&Model<T>::entropy_gradient)));
  }
};

}  // namespace detail

struct Adg : detail::AverageGradient<false> {
  static constexpr auto name = "adg";
  [[nodiscard]] std::vector<std::string> outline() const {
    return {detail::adg_words, detail::mean_gradient_words};
  }
};
struct AdgTrapezoid : detail::AverageGradient<true> {
  static constexpr auto name = "adg-trapezoid";
  [[nodiscard]] std::vector<std::string> outline() const {
    return {detail::adg_words, detail::mean_gradient_words, "by the trapezoidal rule"};
  }
};

}  // namespace clausius
