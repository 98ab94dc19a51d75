#include "clausius/stepping/implicit.hpp"

namespace clausius::detail {
namespace {

// Where g is x + h times something, each pass gains one power of h, so the series can start short
// and grow. Their O() shows whether it does. Nothing, if not.
std::optional<Vector<Jet>> solve_order_by_order(const Image<Jet>& g, const Vector<Jet>& start,
                                                int length, std::size_t directions) {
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

// With no inverse this is plain iteration, which gains one power of h each time.
template <class T>
Vector<T> refine(const Image<T>& g, Vector<T> y, const Matrix<double>& inverse,
                 const Vector<double>& scales, double coarseness) {
  double previous = std::numeric_limits<double>::infinity();
  for (int iteration = 0; iteration < 100; ++iteration) {
    const Vector<T> image = g(y);
    Vector<T> change = image - y;
    if (inverse.size() == 0) {
      y = image;
    } else {
      change = inverse.cast<T>().lazyProduct(change).eval();
      y += change;
    }
    const double count = most_roundings(change, y, scales);
    // Newton's iteration contracts at a steady rate, which tells what a further pass would change.
    const bool next_is_rounding =
        inverse.size() > 0 && iteration > 0 && count * count <= 16 * previous;
    const bool stalls = count <= 0x1p14 * coarseness && count > previous / 2;
    if (std::isnan(count) || count <= 64 || next_is_rounding || stalls) return y;
    previous = count;
  }
  throw NoConvergence("the implicit solve does not converge");
}

}  // namespace

template <class T>
Vector<T> solve_equations(const Image<T>& g, const StageEquations& plain, const T& h,
                          const std::function<Vector<T>()>& guess) {
  if constexpr (std::same_as<T, Jet>) {
    if (h.series().valuation() > 0) return refine(g, guess(), {}, plain.scales, 1);
  }
  Root root = joined_root(plain, to_double(h), !std::same_as<T, double>);
  if constexpr (std::same_as<T, double>) {
    return std::move(root.y);
  } else {
    return refine(g, converted<T>(root.y), root.inverse, plain.scales, root.coarseness);
  }
}

template <class T>
Vector<T> solve_step(const Model<T>& model, const Vector<T>& x, const T& h, int stages,
                     const Image<T>& g, const PlainImage& plain) {
  if constexpr (std::same_as<T, Jet>) {
    const std::size_t directions =
        std::max(directions_of(x), (h * model.friction_scale()).slopes().size());
    if (h.series().valuation() > 0) {
      if (auto y = solve_order_by_order(g, x.replicate(stages, 1), h.series().known(), directions))
        return *std::move(y);
    }
  }
  const auto field_slots = [&](const Vector<double>& at) -> const auto& {
    return model.in_double().slots_at(Quantity::field, at);
  };
  const System& system = model.system();
  return solve_equations<T>(
      g,
      {plain, converted<double>(x), stages, system.scales(), system.program(Quantity::field),
       field_slots},
      h, [&]() -> Vector<T> { return Vector<T>(x + h * model.field(x)).replicate(stages, 1); });
}

#define CLAUSIUS_COMPILE(T)                                 \
  template decltype(solve_equations<T>) solve_equations<T>; \
  template decltype(solve_step<T>) solve_step<T>;
CLAUSIUS_EACH_SCALAR(CLAUSIUS_COMPILE)
#undef CLAUSIUS_COMPILE

}  // namespace clausius::detail
