#include "clausius/properties/detail/weak/cumulants.hpp"

namespace clausius::detail {
namespace {

struct HermiteNode {
  Quad place;
  Quad weight;
};

// The roots of x^3 - 3 x, or of x^4 - 6 x^2 + 3.
std::vector<HermiteNode> hermite_rule(int nodes) {
  const Quad root = sqrt(Quad(nodes == 3 ? 3 : 6));
  if (nodes == 3) return {{-root, Quad(1) / 6}, {0, Quad(2) / 3}, {root, Quad(1) / 6}};
  std::vector<HermiteNode> rule;
  for (const Quad& offset : {Quad(-root), root}) {
    for (const int sign : {-1, 1}) rule.push_back({sign * sqrt(3 + offset), (3 - offset) / 12});
  }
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

// The noise of a sum is that of its noisiest term, which does not do for many terms from outside.
Jet with_noise_times(const Jet& x, double gain) {
  Series::Terms terms = x.series().terms();
  for (Term& term : terms) term.noise *= gain;
  return Jet(Series(x.series().valuation(), terms, x.series().known()));
}

}  // namespace

StepMoments::StepMoments(const Trial& trial, const Case& at, int depth)
    : depth_(depth), increments_(trial, at, 2 * depth + 1) {
  const bool takes_all = depth > 2 || increments_.draws() <= few_draws;
  auto all = subsets_of(all_variables(increments_.draws()), takes_all ? depth : 1);
  if (!takes_all) std::ranges::move(increments_.interacting_pairs(), std::back_inserter(all));
  for (const std::vector<int>& cluster : all) {
    for (const std::vector<int>& part : subsets_of(cluster, cluster.size()))
      clusters_[part] += (cluster.size() - part.size()) % 2 == 0 ? 1 : -1;
  }
  std::erase_if(clusters_, [](const auto& cluster) { return cluster.second == 0; });
}

Cumulants StepMoments::of_cluster(const std::vector<int>& cluster, const Vector<Jet>& u) {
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
    const Vector<Jet>& change = increments_.at(draws);
    Jet along;
    for (int i = 0; i < u.size(); ++i) {
      if (!is_zero(u[i])) along += u[i] * change[i];
    }
    for (int r = 1; r <= depth_ + 1; ++r) moments[r - 1] += term *= along / r;
  }
  Cumulants logarithm = moments;
  for (int r = 2; r <= depth_ + 1; ++r) {
    for (int j = 1; j < r; ++j) logarithm[r - 1] -= logarithm[j - 1] * moments[r - j - 1] * j / r;
  }
  return logarithm;
}

Cumulants StepMoments::of_step(const Vector<Jet>& u) {
  Cumulants sum(depth_ + 1);
  for (const auto& [cluster, weight] : clusters_) {
    for (int r = 0; const Jet& part : of_cluster(cluster, u)) sum[r++] += weight * part;
  }
  const auto terms = static_cast<double>(clusters_.size() * (u.array() != Jet(0)).count());
  return collected(sum, [&](const Jet& x) { return with_noise_times(x, 2 * std::sqrt(terms)); });
}

Cumulants StepMoments::exact(const Vector<Jet>& u) const {
  const Model<Jet>& model = increments_.model();
  const Vector<Jet> coefficients =
      model.evaluate(depth_ == 2 ? Quantity::cumulants_to_h2 : Quantity::cumulants_to_h3,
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
