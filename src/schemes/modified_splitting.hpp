// A splitting of A, B and Y that meets requirement (iii).
//
// Its drifts and kicks form a map of order r, with a modified energy E~. Part of the way through,
// that same quantity is the modified energy of the map that starts there and goes round. So each Y
// conserves that one, through h^r.
#pragma once

#include "clausius/schemes/splitting.hpp"
#include "clausius/stepping/brackets.hpp"

namespace clausius {

class ModifiedSplitting {
 public:
  /// Throws InputError unless the drifts and kicks have an order from 1 to 4.
  explicit ModifiedSplitting(Splitting plain)
      : name(plain.name),
        order(plain.order),
        plain_(std::move(plain)),
        seen_(plain_.stages.size()) {
    detail::DriftsAndKicks map;
    for (const auto& [flow, weight] : plain_.stages) {
      if (flow == Flow::R)
        throw InputError(
            "modified friction is for the stages A, B and Y; an exact R conserves E itself");
      if (flow != Flow::Y) map.append(flow == Flow::B, weight);
    }
    if (!map.is_consistent())
      throw InputError("modified friction needs the weights of A, and those of B, to add up to 1");
    const std::optional<int> power = map.modified_energy().order();
    if (!power)
      throw InputError(
          "the stages A and B have an order above 4, and friction is modified up to order 4");
    whole_ = map.modified_energy().through(*power);
    for (std::size_t k = 0; k < seen_.size(); ++k) {
      const auto& [flow, weight] = plain_.stages[k];
      if (flow == Flow::Y) {
        seen_[k] = map.modified_energy().through(*power);
      } else {
        map.rotate(flow == Flow::B, weight);
      }
    }
  }

  std::string name;
  std::optional<int> order;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    for (std::size_t k = 0; k < seen_.size(); ++k) {
      plain_.take_stage(k, system, x, h, seen_[k].at(h, system.poisson_sign()));
    }
  }

  template <class T>
  [[nodiscard]] T modified_energy(const Model<T>& system, const Vector<T>& x, const T& h) const {
    return system.evaluate_modified(detail::Quantity::modified_energy, x, whole_.at(h))[0];
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    std::vector<std::string> lines = plain_.outline();
    lines.emplace_back(detail::modified_friction_words);
    return lines;
  }

 private:
  Splitting plain_;
  detail::BracketSeries whole_;
  std::vector<detail::BracketSeries> seen_;  // by each stage Y
};

}  // namespace clausius
