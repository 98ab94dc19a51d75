#include "clausius/stepping/stages.hpp"

namespace clausius::detail {

template <class T>
Vector<T> advanced(Vector<T> x, const T& h, const std::vector<Quad>& weights,
                   const Slopes<T>& slopes, Eigen::Index offset) {
  for (std::size_t j = 0; j < weights.size(); ++j) {
    if (is_zero(weights[j])) continue;
    const T factor = h * coefficient<T>(weights[j]);
    const Vector<T>& slope = slopes.at(j);
    for (Eigen::Index i = 0; i < x.size(); ++i) x[i] += factor * slope[offset + i];
  }
  return x;
}

// The stages that follow from given ones. In double, a slope is kept for as long as its stage is
// the same, as it is in most columns of a Jacobian.
template <class T>
class StageImage {
 public:
  StageImage(const Model<T>& model, Vector<T> x, std::size_t count, const StageRule<T>& rule)
      : model_(model), rule_(rule), x_(std::move(x)), stages_(count), slopes_(count) {}

  const Slopes<T>& slopes_at(const Vector<T>& all) {
    for (std::size_t i = 0; i < stages_.size(); ++i) {
      const auto stage = all.segment(i * x_.size(), x_.size());
      if constexpr (std::same_as<T, double>) {
        if (stages_[i].size() > 0 && stages_[i] == stage) continue;
      }
      slopes_[i] = rule_.slope(model_, stages_[i] = stage);
    }
    return slopes_;
  }

  Vector<T> operator()(const T& h, const Vector<T>& all) {
    slopes_at(all);
    Vector<T> image(all.size());
    for (std::size_t i = 0; i < stages_.size(); ++i)
      image.segment(i * x_.size(), x_.size()) = rule_.stage(model_, x_, h, i, slopes_);
    return image;
  }

 private:
  const Model<T>& model_;
  const StageRule<T>& rule_;
  Vector<T> x_;
  Slopes<T> stages_;
  Slopes<T> slopes_;
};

template <class T>
Slopes<T> slopes_by(const Model<T>& model, const Vector<T>& x, const T& h, std::size_t count,
                    bool is_explicit, const StageRule<T>& rule, const StageRule<double>& plain) {
  if (is_explicit) {
    Slopes<T> slopes;
    slopes.reserve(count);
    while (slopes.size() < count)
      slopes.push_back(rule.slope(model, rule.stage(model, x, h, slopes.size(), slopes)));
    return slopes;
  }
  StageImage<T> image(model, x, count, rule);
  StageImage<double> plain_image(model.in_double(), converted<double>(x), count, plain);
  return image.slopes_at(solve_step<T>(
      model, x, h, static_cast<int>(count), [&](const Vector<T>& all) { return image(h, all); },
      std::ref(plain_image)));
}

#define CLAUSIUS_COMPILE(T)                   \
  template decltype(advanced<T>) advanced<T>; \
  template decltype(slopes_by<T>) slopes_by<T>;
CLAUSIUS_EACH_SCALAR(CLAUSIUS_COMPILE)
#undef CLAUSIUS_COMPILE

}  // namespace clausius::detail
