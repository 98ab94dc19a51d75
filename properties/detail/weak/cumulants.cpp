#include "clausius/properties/detail/weak/cumulants.hpp"

#include <numeric>

#include "clausius/properties/detail/identities/directions.hpp"

namespace clausius::detail {
namespace {

struct HermiteNode {
  Quad place;
  Quad weight;
};

// The roots of x^3 - 3 x, of x^4 - 6 x^2 + 3, or of x^5 - 10 x^3 + 15 x.
std::vector<HermiteNode> hermite_rule(int nodes) {
  std::vector<HermiteNode> rule;
  const auto add_pair = [&](const Quad& square, const Quad& weight) {
    rule.insert(rule.end(), {{-sqrt(square), weight}, {sqrt(square), weight}});
  };
  if (nodes == 3) add_pair(3, Quad(1) / 6);
  for (const int sign : {-1, 1}) {
    const Quad root = sign * sqrt(Quad(nodes == 4 ? 6 : 10));
    if (nodes == 4) add_pair(3 + root, (3 - root) / 12);
    if (nodes == 5) add_pair(5 + root, (7 - 2 * root) / 60);
  }
  if (nodes != 4) rule.push_back({0, Quad(nodes == 3 ? 10 : 8) / 15});
  return rule;
}

std::vector<std::vector<int>> subsets_of(const std::vector<int>& set, std::size_t largest) {
  std::vector<std::vector<int>> subsets{{}};
  for (const int member : set) {
    for (std::size_t k = subsets.size(); k-- > 0;) {
      if (subsets[k].size() < largest)
        subsets.emplace_back(std::vector(subsets[k])).push_back(member);
    }
  }
  return subsets;
}

// A jet's noise is that of its noisiest term, which does not do for many terms from outside.
Jet sum_of_independent(const std::vector<Jet>& parts) {
  const Series sum = std::accumulate(parts.begin(), parts.end(), Jet()).series();
  Series::Terms terms = sum.terms();
  for (int power = sum.valuation(); Term & term : terms) {
    double squares = 0;
    for (const Jet& part : parts) squares += std::pow(part.series()[power].noise / term.noise, 2);
    if (squares > 1) term.noise *= std::sqrt(squares);
    ++power;
  }
  return Jet(Series(sum.valuation(), terms, sum.known()));
}

}  // namespace

StepMoments::StepMoments(const Trial& trial, const Case& at, int depth, const Quad& step)
    : depth_(depth), increments_(trial, at, 2 * depth + 1, step) {
  const bool takes_all = depth > 2 || increments_.draws() <= few_draws;
  auto all = subsets_of(all_variables(increments_.draws()), takes_all ? depth : 1);
  if (!takes_all) std::ranges::move(increments_.interacting_pairs(), std::back_inserter(all));
  for (const std::vector<int>& cluster : all) {
    for (const std::vector<int>& part : subsets_of(cluster, cluster.size()))
      clusters_[part] += (cluster.size() - part.size()) % 2 == 0 ? 1 : -1;
  }
  std::erase_if(clusters_, [](const auto& cluster) { return cluster.second == 0; });
}

// A variable is measured by the spread that it has from the step, or should have from the noise and
// from what the field makes of that.
Vector<Jet> StepMoments::mixture(int k) {
  constexpr double least_noises = 1e4;
  const Model<Jet>& model = increments_.model();
  const Vector<Jet> x = model.initial_state();
  Vector<Jet> push = Vector<Jet>::Zero(x.size());
  for (int j = 0; const Vector<Jet>& g : model.noise(x))
    push += g * Jet(dense_component(0, j++) * sqrt(increments_.step()));
  const Vector<Jet> echo =
      product(model.matrix(Quantity::jacobian, x, {1, 1}), push) * Jet(increments_.step() / 2);
  const Vector<Jet> response = increments_.at(generic_draws(increments_.draws())) -
                               increments_.at(Draw(increments_.draws()));
  Vector<Jet> u(x.size());
  for (int i = 0; i < u.size(); ++i) {
    const Series& own = response[i].series();
    double size = 0;
    for (const Term& term : {push[i].series()[0], echo[i].series()[0], own[1], own[2], own[3]}) {
      if (!term.is_noise())
        size = std::max({size, magnitude(term.value), least_noises * own[1].noise});
    }
    u[i] = dense_component(k, i) / (size > 0 ? size : model.system().scales()[i]);
  }
  return u;
}

Cumulants StepMoments::of_cluster(const std::vector<int>& cluster,
                                  const std::function<Jet(const Draw&)>& value) const {
  const std::vector<HermiteNode> rule = hermite_rule(depth_ + 1);
  std::vector<Jet> moments(depth_ + 1);  // each over r!
  const auto points = static_cast<std::size_t>(std::lround(std::pow(rule.size(), cluster.size())));
  for (std::size_t point = 0; point < points; ++point) {
    Draw draws(increments_.draws());
    Jet term = 1;
    for (std::size_t rest = point; const int i : cluster) {
      draws[i] = rule[rest % rule.size()].place;
      term *= rule[rest % rule.size()].weight;
      rest /= rule.size();
    }
    const Jet along = value(draws);
    for (int r = 1; r <= depth_ + 1; ++r) moments[r - 1] += term *= along / r;
  }
  Cumulants logarithm = moments;
  for (int r = 2; r <= depth_ + 1; ++r) {
    for (int j = 1; j < r; ++j) logarithm[r - 1] -= logarithm[j - 1] * moments[r - j - 1] * j / r;
  }
  return logarithm;
}

// The step without draws is taken off first, or its rounding would hide a weak noise.
Cumulants StepMoments::of_step(const Vector<Jet>& u) {
  std::vector<int> entries = all_variables(u.size());
  std::erase_if(entries, [&](int i) { return is_zero(u[i]); });
  const auto along = [&](const Draw& draws) {
    const Vector<Jet>& change = increments_.at(draws);
    return sum_of_independent(collected(entries, [&](int i) { return u[i] * change[i]; }));
  };
  const Jet centre = along(Draw(increments_.draws()));
  const auto centred = [&](const Draw& draws) { return along(draws) - centre; };
  std::vector<std::vector<Jet>> parts(depth_ + 1);
  parts[0].push_back(centre);
  for (const auto& [cluster, weight] : clusters_) {
    for (int r = 0; const Jet& part : of_cluster(cluster, centred))
      parts[r++].push_back(weight * part);
  }
  return collected(parts, sum_of_independent);
}

Cumulants StepMoments::exact(const Vector<Jet>& u) const {
  using enum Quantity;
  const Model<Jet>& model = increments_.model();
  const Vector<Jet> coefficients =
      model.evaluate(std::array{cumulants_to_h2, cumulants_to_h3, cumulants_to_h4}.at(depth_ - 2),
                     model.initial_state(), &u);
  const Jet h(Series(2, {Term(increments_.step())}, Series::exact));
  Cumulants sum(depth_ + 1);
  Jet power = 1;
  for (int k = 1, next = 0; k <= depth_; ++k) {
    power *= h;
    for (int r = 0; r <= k; ++r) sum[r] += coefficients[next++] * power;
  }
  return sum;
}

}  // namespace clausius::detail
