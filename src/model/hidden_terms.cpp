#include "clausius/model/hidden_terms.hpp"

#include "clausius/model/model.hpp"

namespace clausius::detail {
namespace {

// Shares of a sum: near the noise of a jet, and far above it.
constexpr double hidden_share = 0x1p-80;
constexpr double plain_share = 0x1p-40;
constexpr int most_climbs = 8;
constexpr int most_moves = 200;

bool is_in_domain(const Model<Quad>& model, const Vector<Quad>& x) {
  for (int i = 0; i < x.size(); ++i) {
    if (model.system().coordinates()[i].positive && x[i] <= 0) return false;
  }
  return std::ranges::all_of(
      std::array{Quantity::energy, Quantity::entropy, Quantity::field}, [&](Quantity quantity) {
        return std::ranges::all_of(model.slots_at(quantity, x),
                                   [](const Quad& y) { return std::isfinite(magnitude(y)); });
      });
}

// A compass search: each variable's stride doubles while the term grows, and turns back if not.
std::optional<Vector<Quad>> climb(const Model<Quad>& model, int term, int other) {
  const System& system = model.system();
  std::vector<int> axes = leaves_of(system.program(Quantity::field), term, system.dimension());
  std::erase_if(axes, [&](int i) { return i >= system.dimension(); });
  Vector<Quad> x = model.initial_state();
  Vector<double> strides = system.scales();
  Quad height = abs(model.slots_at(Quantity::field, x)[term]);
  for (int move = 0; move < most_moves && !axes.empty(); ++move) {
    const int i = axes[move % axes.size()];
    Vector<Quad> y = x;
    y[i] += strides[i];
    const std::vector<Quad>& slots = model.slots_at(Quantity::field, y);
    const bool gains = abs(slots[term]) > height && is_in_domain(model, y);
    strides[i] *= gains ? 2 : -0.5;
    if (!gains) continue;
    x = y;
    height = abs(slots[term]);
    if (height > plain_share * abs(slots[other])) return x;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::vector<Quad>> reveal_hidden_terms(const System& system) {
  const Model<Quad> model(system, system.sample(0));
  const Program& field = system.program(Quantity::field);
  const std::vector<Quad> slots = model.slots_at(Quantity::field, model.initial_state());
  std::vector<std::vector<Quad>> points;
  for (int sum = field.prelude, climbs = 0; sum < std::ssize(slots) && climbs < most_climbs;
       ++sum) {
    const Node& node = field.code[sum];
    if (node.op != Op::add && node.op != Op::subtract) continue;
    const auto [term, other] =
        std::minmax(node.a, node.b, [&](int a, int b) { return abs(slots[a]) < abs(slots[b]); });
    if (slots[term] == 0 || !(abs(slots[term]) < hidden_share * abs(slots[other]))) continue;
    ++climbs;
    if (const auto x = climb(model, term, other))
      std::ranges::copy(*x, points.emplace_back(model.values()).begin());
  }
  return points;
}

}  // namespace clausius::detail
