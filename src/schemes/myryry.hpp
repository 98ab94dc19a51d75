// YRYRY with the friction that conserves the modified energy of its R: order 4, with all of (i) to
// (iv), for linear damping.
//
// Every Y stands between whole steps R(h/2), so each sees the same E~ = E + (h/2)^4 E_4. That
// changes the friction by O(h^4), which leaves the order as it is.
#pragma once

#include "clausius/schemes/yryry.hpp"
#include "clausius/stepping/brackets.hpp"
#include "clausius/stepping/sweep.hpp"

namespace clausius {

struct Myryry {
  static constexpr auto name = "myryry";
  static constexpr int order = 4;

  template <class State, class T = ScalarOf<State>>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    const T half = detail::corrected_half_step(system, h);
    const auto weights = series().at(T(h / 2));
    detail::dissipate_by({}, system, x, h / 6, weights);
    mclachlan(system, x, half);
    detail::dissipate_by({}, system, x, 2 * h / 3, weights);
    mclachlan(system, x, half);
    detail::dissipate_by({}, system, x, h / 6, weights);
  }

  template <class T>
  [[nodiscard]] T modified_energy(const Model<T>& system, const Vector<T>& x, const T& h) const {
    return system.evaluate_modified(detail::Quantity::modified_energy, x, series().at(T(h / 2)))[0];
  }

  [[nodiscard]] std::vector<std::string> outline() const {
    std::vector<std::string> lines = Yryry{}.outline();
    lines.emplace_back(detail::modified_friction_words);
    return lines;
  }

 private:
  static const detail::BracketSeries& series() {
    static const detail::BracketSeries of_mclachlan = [] {
      detail::DriftsAndKicks map;
      for (int stage = 0; const Quad& weight : detail::mclachlan_weights<Quad>())
        map.append(stage++ % 2 == 0, weight);
      return map.modified_energy();
    }();
    return of_mclachlan;
  }
};

}  // namespace clausius
