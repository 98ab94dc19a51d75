#include "clausius/properties/analysis/conditions/trees.hpp"

namespace clausius::detail::proof {
namespace {

// A tree is a smaller one with one more branch at its root. Branches are added in the order of
// their indices, so each tree is made once.
struct Tree {
  static constexpr int none = -2;
  static constexpr int node_leaf = -1;

  std::size_t colour = 0;
  int trunk = none;
  int branch = none;
  int repeats = 0;   // of that branch
  Quad density = 1;  // gamma
  double symmetry = 1;
  Terms phi{};
  Terms integral{};  // a Phi, once the tree is needed as a branch
};

class TreeConditions final : public Conditions {
 public:
  TreeConditions(ColouredTableau tableau, bool with_time, std::optional<Square> dense)
      : tableau_(std::move(tableau)),
        dense_(std::move(dense)),
        has_node_leaves_(with_time || tableau_.is_nystrom()) {}

  std::optional<std::vector<Condition>> next() override {
    if (!grow(++order_)) return std::nullopt;
    std::vector<Condition> all;
    labels_.clear();
    const auto require = [&](int index, const Terms& weights, const Quad& due, int power = 0) {
      const Tree& tree = trees_[index];
      all.push_back({dot(weights, tree.phi) - Term(due), magnitude(due), tree.symmetry});
      labels_.emplace_back(index, power);
      work += weights.size();
    };
    for (int t = first_[order_]; t < first_[order_ + 1]; ++t) {
      const Quad due = 1 / trees_[t].density;
      if (!dense_) require(t, tableau_.colours[trees_[t].colour].b, due);
      for (int k = 1; dense_ && k <= std::max<int>(order_, std::ssize(*dense_)); ++k)
        require(t, k <= std::ssize(*dense_) ? (*dense_)[k - 1] : Terms(), k == order_ ? due : 0, k);
    }
    for (int t = first_[order_ - 1]; tableau_.is_nystrom() && t < first_[order_]; ++t)
      require(t, tableau_.b_position, 1 / (order_ * trees_[t].density));
    return all;
  }

  [[nodiscard]] Message name(std::size_t index) const override {
    const auto [tree, power] = labels_.at(index);
    const bool of_velocity = tableau_.is_nystrom() && tree >= first_[order_];
    const std::string weights = power > 0     ? "dense[:][" + std::to_string(power) + "]"
                                : of_velocity ? "b_velocity"
                                              : key(tree, tableau_.weights_name);
    return "the sum of " + formula(weights + factors(tree));
  }

 private:
  bool grow(int order) {
    if (order == 1) {
      for (std::size_t colour = 0; colour < tableau_.colours.size(); ++colour)
        trees_.push_back({.colour = colour, .phi = Terms(tableau_.stages(), whole(1))});
    }
    std::vector<std::array<int, 4>> grafts;  // a trunk and a branch, with their orders
    for (int rest = 1; rest < order; ++rest) {
      const int own = order - rest - (tableau_.is_nystrom() ? 1 : 0);
      for (int trunk = first_[rest]; trunk < first_[rest + 1]; ++trunk) {
        const int last = trees_[trunk].branch;
        if (has_node_leaves_ && rest == order - 1 && last <= Tree::node_leaf)
          grafts.push_back({trunk, rest, Tree::node_leaf, 1});
        for (int branch = std::max(last, first_[own]); branch < first_[own + 1]; ++branch)
          grafts.push_back({trunk, rest, branch, own});
        if ((trees_.size() + grafts.size()) * (tableau_.stages() + overhead) > most_kept_terms)
          return false;
      }
    }
    trees_.reserve(trees_.size() + grafts.size());
    for (const auto& [trunk, rest, branch, own] : grafts) graft(trunk, rest, branch, own);
    first_.push_back(static_cast<int>(trees_.size()));
    return true;
  }

  void graft(int trunk, int trunk_order, int branch, int branch_order) {
    const Tree& from = trees_[trunk];
    const int repeats = from.branch == branch ? from.repeats + 1 : 1;
    Tree tree{from.colour,
              trunk,
              branch,
              repeats,
              from.density / trunk_order * order_,
              from.symmetry * repeats,
              from.phi};
    const Terms* factor = &tableau_.colours[tree.colour].c;
    if (branch != Tree::node_leaf) {
      Tree& added = trees_[branch];
      if (added.integral.empty()) {
        added.integral = times(tableau_.colours[added.colour].a, added.phi);
        work += tableau_.stages() * tableau_.stages() / 2;
      }
      factor = &added.integral;
      tree.density *= added.density * (tableau_.is_nystrom() ? branch_order + 1 : 1);
      tree.symmetry *= added.symmetry;
    }
    for (std::size_t i = 0; i < tree.phi.size(); ++i) tree.phi[i] = tree.phi[i] * (*factor)[i];
    work += tree.phi.size();
    trees_.push_back(std::move(tree));
  }

  [[nodiscard]] std::string key(int tree, const char* array) const {
    const std::string& colour = tableau_.colours[trees_[tree].colour].name;
    return colour.empty() ? array : colour + "." + array;
  }

  // Phi as a formula, such as " (a 1)^2 (a c)".
  [[nodiscard]] std::string factors(int index) const {
    const Tree& tree = trees_[index];
    if (tree.trunk == Tree::none) return {};
    int rest = index;
    for (int k = 0; k < tree.repeats; ++k) rest = trees_[rest].trunk;
    std::string factor = key(index, "c");
    if (tree.branch != Tree::node_leaf) {
      const std::string inner = factors(tree.branch);
      factor = "(" + key(tree.branch, "a") + (inner.empty() ? " 1" : inner) + ")";
    }
    return factors(rest) + " " + factor +
           (tree.repeats > 1 ? "^" + std::to_string(tree.repeats) : "");
  }

  static constexpr std::size_t overhead = 5;  // of a tree and its condition, in terms

  ColouredTableau tableau_;
  std::optional<Square> dense_;
  bool has_node_leaves_;
  int order_ = 0;
  std::vector<Tree> trees_;
  std::vector<int> first_{0, 0};             // the first tree of each order
  std::vector<std::pair<int, int>> labels_;  // each condition's tree and power of theta
};

}  // namespace

std::unique_ptr<Conditions> tree_conditions(ColouredTableau tableau, bool with_time,
                                            std::optional<Square> dense) {
  return std::make_unique<TreeConditions>(std::move(tableau), with_time, std::move(dense));
}

}  // namespace clausius::detail::proof
