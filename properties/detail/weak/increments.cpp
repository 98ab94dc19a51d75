#include "clausius/properties/detail/weak/increments.hpp"

#include "clausius/properties/detail/identities/directions.hpp"

namespace clausius::detail {

Draw generic_draws(int count) {
  Draw draws;
  for (int i = 0; i < count; ++i) {
    const double generic = dense_component(0, i);
    draws.emplace_back(std::copysign(std::pow(std::abs(generic), 0.15), generic));
  }
  return draws;
}

std::optional<Quad> step_within_branch(const Trial& trial, const Case& at) {
  constexpr double widest_draw = 10;  // two of 7, each for half a step
  constexpr int most_quarterings = 12;
  Quad step = trial.expansion_scale(at.h);
  if (!trial.precision() || !trial.system().derivation().has_kinks())
    return trial.is_at_kink(at.values) ? std::nullopt : std::optional(step);
  const Model<double> model(trial.system(), at.values);
  const Vector<double> x = model.initial_state();
  const std::vector<bool> branch = model.branch_at(x);
  // The second move carries the noise into the variables that have none.
  const auto reaches_kink = [&](const Vector<double>& g) {
    const double h = to_double(step);
    return std::ranges::any_of(std::array{-widest_draw, 0.0, widest_draw}, [&](double draw) {
      const Vector<double> y = x + h * model.field(x) + draw * std::sqrt(h) * g;
      return model.branch_at(y) != branch || model.branch_at(y + h * model.field(y)) != branch;
    });
  };
  for (int k = 0; k <= most_quarterings; ++k, step /= 4) {
    if (std::ranges::none_of(model.noise(x), reaches_kink)) return step;
  }
  return std::nullopt;
}

Increments::Increments(const Trial& trial, const Case& at, int through, Quad step)
    : trial_(trial), model_(trial.model(at)), step_(std::move(step)), through_(through) {}

const Vector<Jet>& Increments::at(const Draw& draws) {
  constexpr int most_spare = 12;
  const auto key = collected(draws, [](const Quad& x) { return to_double(x); });
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  model_.draws().hold(draws);
  const Vector<Jet> x = model_.initial_state();
  const auto is_known = [&](const Jet& y) { return y.series().known() > through_; };
  for (;; spare_ += 4) {
    const Jet h(Series(2, {Term(step_)}, through_ + 2 + spare_));
    Vector<Jet> change = trial_.step(model_, x, h) - x;
    if (std::ranges::all_of(change, is_known) || spare_ >= most_spare)
      return known_[key] = std::move(change);
  }
}

int Increments::leading_power(const std::vector<std::pair<double, Draw>>& sum) {
  const auto points = collected(sum, [&](const auto& part) { return &at(part.second); });
  for (int power = 0; power <= through_; ++power) {
    for (int i = 0; i < model_.system().dimension(); ++i) {
      Term total;
      double noise = 0;
      for (std::size_t k = 0; k < sum.size(); ++k) {
        const Term term = Term(sum[k].first) * (*points[k])[i].series()[power];
        total = total + term;
        noise += term.noise;
      }
      total.noise = noise;
      if (!total.vanishes(trial_.options().tolerance)) return power;
    }
  }
  return through_ + 1;
}

// Differences of order j + 1 vanish in the term t^j. Noise that does not shrink with h is linear.
int Increments::polynomial_through(const Draw& direction) {
  const int points = std::max(9, through_ + 2);
  const int half = points / 2;
  std::vector<Draw> line(points);
  for (int k = 0; k < points; ++k)
    line[k] =
        collected(direction, [&](const Quad& x) -> Quad { return x * 7 * (k - half) / half; });
  for (int power = 0; power <= through_; ++power) {
    const int order = std::max(power, 1) + 1;
    for (int first = 0; first + order < points; ++first) {
      std::vector<std::pair<double, Draw>> difference{{1, line[first]}};
      for (int k = 1; k <= order; ++k)
        difference.emplace_back(-difference.back().first * (order - k + 1) / k, line[first + k]);
      if (leading_power(difference) <= power) return power - 1;
    }
  }
  return through_;
}

bool Increments::interact(const Group& first, const Group& second) {
  const Draw generic = generic_draws(draws());
  const auto with = [&](Draw point, const Group& group) {
    for (const int i : group) point[i] = generic[i];
    return point;
  };
  const Draw none(draws());
  return leading_power({{1, with(with(none, first), second)},
                        {-1, with(none, first)},
                        {-1, with(none, second)},
                        {1, none}}) <= through_;
}

void Increments::add_pairs(const Group& first, const Group& second, std::vector<Group>& pairs) {
  if (first.size() < second.size()) return add_pairs(second, first, pairs);
  if (second.empty() || !interact(first, second)) return;
  if (first.size() == 1) {
    pairs.push_back({std::min(first[0], second[0]), std::max(first[0], second[0])});
    return;
  }
  const auto middle = first.begin() + std::ssize(first) / 2;
  add_pairs({first.begin(), middle}, second, pairs);
  add_pairs({middle, first.end()}, second, pairs);
}

// Any two numbers differ in some bit, so a few halves show that there is no pair at all. Otherwise
// each pair is found within the block in which its highest different bit parts it.
std::vector<std::vector<int>> Increments::interacting_pairs() {
  const auto halves = [&](int bit, int from, int to) {
    std::array<Group, 2> both;
    for (int i = from; i < std::min(to, draws()); ++i) both.at((i & bit) != 0 ? 1 : 0).push_back(i);
    return both;
  };
  std::vector<Group> pairs;
  for (int bit = 1; bit < draws(); bit *= 2) {
    if (const auto [even, odd] = halves(bit, 0, draws()); !interact(even, odd)) continue;
    for (int from = 0; from < draws(); from += 2 * bit) {
      const auto [low, high] = halves(bit, from, from + 2 * bit);
      add_pairs(low, high, pairs);
    }
  }
  return pairs;
}

}  // namespace clausius::detail
