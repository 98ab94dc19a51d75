// The graph keeps a parameter's factor apart and has no integer powers: p^2 / 2m is (1/(2 m)) (p p)
// there. So each node is gathered into a sum of products before it is written.
#include <fmt/format.h>

#include <numeric>

#include "clausius/cli/subject/written_laws.hpp"

namespace clausius::detail {
namespace {

Formula numeral(auto value) { return {.text = fmt::format("{}", value)}; }

struct Monomial {
  static constexpr std::int64_t largest = 1 << 30;  // so that products do not overflow

  std::int64_t top = 1;
  std::int64_t bottom = 1;
  std::vector<std::pair<Formula, int>> powers{};
  int place = -1;  // of the first state variable in it, by which a sum is put in order

  void raise(const Formula& factor, int exponent) {
    const auto known = std::ranges::find(powers, spelt(factor),
                                         [](const auto& power) { return spelt(power.first); });
    (known == powers.end() ? powers.emplace_back(factor, 0) : *known).second += exponent;
  }

  /// `exponent` is 1 or -1.
  void multiply(const Monomial& other, int exponent) {
    for (const auto& [factor, power] : other.powers) raise(factor, exponent * power);
    top *= (other.top < 0 ? -1 : 1) * (exponent > 0 ? std::abs(other.top) : other.bottom);
    bottom *= exponent > 0 ? other.bottom : std::abs(other.top);
    const std::int64_t shared = std::max<std::int64_t>(1, std::gcd(top, bottom));
    top /= shared;
    bottom /= shared;
    if (std::abs(top) > largest) raise(numeral(std::abs(std::exchange(top, top < 0 ? -1 : 1))), 1);
    if (bottom > largest) raise(numeral(std::exchange(bottom, 1)), -1);
  }

  [[nodiscard]] Formula without_sign() const {
    std::optional<Formula> above;
    std::optional<Formula> below;
    const auto put = [](std::optional<Formula>& product, const Formula& factor) {
      product = product ? joined(*std::move(product), '*', factor) : factor;
    };
    if (std::abs(top) != 1) put(above, numeral(std::abs(top)));
    if (bottom != 1) put(below, numeral(bottom));
    for (const auto& [factor, power] : powers) {
      if (power == 0) continue;
      put(power > 0 ? above : below,
          std::abs(power) == 1 ? factor : joined(factor, '^', numeral(std::abs(power))));
    }
    return below ? joined(above.value_or(numeral(1)), '/', *below) : above.value_or(numeral(1));
  }
};
using Polynomial = std::vector<Monomial>;

Formula formula_of(Polynomial terms) {
  std::ranges::stable_sort(terms, {}, &Monomial::place);
  Formula sum =
      terms.front().top < 0 ? negated(terms.front().without_sign()) : terms.front().without_sign();
  for (std::size_t k = 1; k < terms.size(); ++k)
    sum = joined(std::move(sum), terms[k].top < 0 ? '-' : '+', terms[k].without_sign());
  return sum;
}

Monomial single_factor(const Formula& factor) { return {1, 1, {{factor, 1}}}; }

Monomial as_monomial(const Polynomial& terms) {
  return terms.size() == 1 ? terms.front() : single_factor(formula_of(terms));
}

class GraphWriter : TracedLaws {
 public:
  explicit GraphWriter(const System& system)
      : TracedLaws(system.derivation()), system_(system), names_(system.names()) {
    for (const std::string letter : {"w", "z"}) {
      if (is_taken(stem_)) stem_ = letter;
    }
    while (is_taken(stem_)) stem_ += 'u';
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (is_name(names_[i])) continue;  // C++ allows any other text too
      const std::string stand_in = fmt::format("{}_name_{}", stem_, i);
      laws_.symbols[stand_in] = math::literal(std::exchange(names_[i], stand_in));
    }
  }

  WrittenLaws write() {
    gather();
    const auto written = [&](int id) { return formula_of(gathered_[id]); };
    laws_.state.assign(names_.begin(), names_.begin() + n_);
    if (has(Part::energy)) laws_.energy = written(energy_);
    if (has(Part::entropy)) laws_.entropy = written(entropy_);
    if (damped()) laws_.damping = written(damping_);
    for (const auto& [i, j, id] : poisson_)
      laws_.poisson.push_back({names_[i], names_[j], written(id)});
    for (const auto& [i, j, id] : friction_)
      laws_.friction.push_back({names_[i], names_[j], written(id)});
    const auto vector = [&](const std::vector<Entry>& entries) {
      return WrittenLaws::Factor{collected(entries, [&](const Entry& y) {
        return WrittenLaws::Named{names_[y.row], written(y.formula)};
      })};
    };
    laws_.factors = collected(factors_, vector);
    laws_.noise = collected(noise_, vector);
    if (has_temperature()) laws_.temperature = written(temperature_);
    if (boltzmann_ >= 0) laws_.boltzmann = written(boltzmann_);
    for (std::size_t i = 0; i < field_.size(); ++i)
      laws_.field.push_back({names_[i], written(field_[i])});
    for (std::size_t i = 0; i < invariants_.size(); ++i)
      laws_.invariants.push_back({system_.invariants()[i], written(invariants_[i])});
    for (std::size_t i = 0; i < constraints_.size(); ++i)
      laws_.constraints.push_back({system_.constraints()[i], written(constraints_[i])});
    for (std::size_t i = 0; i < periods_.size(); ++i)
      laws_.periods.push_back({names_[periodic_[i]], written(periods_[i])});
    return std::move(laws_);
  }

 private:
  [[nodiscard]] bool is_taken(const std::string& stem) const {
    return std::ranges::any_of(names_, [&](const auto& name) { return name.starts_with(stem); });
  }

  [[nodiscard]] Nodes roots() const {
    Nodes all{energy_, entropy_, std::max(damping_, 0), std::max({temperature_, boltzmann_, 0})};
    for (const Nodes* list : {&field_, &invariants_, &constraints_, &periods_})
      all.insert(all.end(), list->begin(), list->end());
    std::vector<std::vector<Entry>> lists = factors_;
    lists.insert(lists.end(), {poisson_, friction_});
    lists.insert(lists.end(), noise_.begin(), noise_.end());
    for (const std::vector<Entry>& list : lists) {
      for (const Entry& entry : list) all.push_back(entry.formula);
    }
    return all;
  }

  // Operands come before what uses them.
  void gather() {
    constexpr std::size_t longest_repeated = 28;
    constexpr std::size_t longest_product = 200;
    Nodes places(graph_->size());
    uses_.assign(graph_->size(), 0);
    gathered_.resize(graph_->size());
    for (const int root : roots()) ++uses_[root];
    for (int id = graph_->size() - 1; id >= 0; --id) {
      for (const int operand : {(*graph_)[id].a, (*graph_)[id].b}) {
        if (uses_[id] > 0 && operand >= 0) ++uses_[operand];
      }
    }
    for (int id = 0; id < graph_->size(); ++id) {
      if (uses_[id] == 0) continue;
      const Node node = (*graph_)[id];
      gathered_[id] = combined(node);
      places[id] = node.op == Op::input ? node.index() : n_;
      for (const int operand : {node.a, node.b}) {
        if (operand >= 0) places[id] = std::min(places[id], places[operand]);
      }
      const int place = node.varies ? places[id] : -1;
      if (gathered_[id].size() == 1) gathered_[id].front().place = place;
      if (uses_[id] == 1 && gathered_[id].size() > 1) continue;
      Formula whole = formula_of(gathered_[id]);
      if (spelt(whole).size() <= (uses_[id] > 1 ? longest_repeated : longest_product)) continue;
      const std::string name = fmt::format("{}_{}", stem_, laws_.definitions.size() + 1);
      laws_.definitions.push_back({name, std::move(whole)});
      gathered_[id] = {single_factor({Formula::Kind::name, name})};
      gathered_[id].front().place = place;
    }
  }

  Polynomial operand(int id) { return uses_[id] == 1 ? std::move(gathered_[id]) : gathered_[id]; }

  static Monomial constant(double value) {
    if (std::abs(value) <= Monomial::largest && value == std::floor(value))
      return {static_cast<std::int64_t>(value)};
    return {value < 0 ? -1 : 1, 1, {{numeral(std::abs(value)), 1}}};
  }

  Polynomial combined(const Node& node) {
    if (node.op == Op::constant) return {constant(node.value)};
    if (node.a < 0)
      return {single_factor(
          {Formula::Kind::name, names_[node.index() + (node.op == Op::input ? 0 : n_)]})};
    Polynomial left = operand(node.a);
    Polynomial right = node.b < 0 ? Polynomial{{-1}} : operand(node.b);
    if (node.op == Op::add || node.op == Op::subtract) {
      for (Monomial& term : right) term.top *= node.op == Op::add ? 1 : -1;
      left.insert(left.end(), right.begin(), right.end());
      return left;
    }
    if (!node.is_function()) {
      Monomial product = as_monomial(left);
      product.multiply(as_monomial(right), node.op == Op::divide ? -1 : 1);
      return {product};
    }
    if (node.op == Op::pow)
      return {single_factor(joined(formula_of(left), '^', formula_of(right)))};
    return {single_factor({Formula::Kind::call, name_of(node.op), {formula_of(left)}})};
  }

  const System& system_;
  std::vector<std::string> names_;
  std::string stem_ = "u";  // of the names that we add
  std::vector<int> uses_;
  std::vector<Polynomial> gathered_;
  WrittenLaws laws_;
};

}  // namespace

WrittenLaws laws_in_graph(const System& system) { return GraphWriter(system).write(); }

}  // namespace clausius::detail
