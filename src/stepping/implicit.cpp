#include "clausius/stepping/implicit.hpp"

namespace clausius::detail {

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
