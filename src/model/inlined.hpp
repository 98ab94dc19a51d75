// A Model<double> for production runs on a C++ system. The formulas that explicit schemes step on
// are derived while compiling, and become straight-line code: no interpreter and no allocation.
#pragma once

#include "clausius/model/invariants.hpp"
#include "clausius/model/unrolled.hpp"

namespace clausius {

template <SystemDefinition S>
class Inlined : public Model<double> {
  using Quantity = detail::Quantity;
  static constexpr auto layout = detail::Compiled<S>::layout;

 public:
  using State = Eigen::Matrix<double, S::state.size(), 1>;
  using PairVector = Eigen::Matrix<double, layout.degrees, 1>;

  /// `changes` sets parameters and the initial state by name.
  explicit Inlined(std::initializer_list<std::pair<std::string_view, double>> changes = {})
      : Model<double>(changed(changes)), separable_(system().structure().separable) {}
  Inlined(const Inlined&) = delete;
  Inlined& operator=(const Inlined&) = delete;

  static constexpr std::array<Pair, layout.degrees> pairs() {
    std::array<Pair, layout.degrees> all;
    std::copy_n(layout.pairs.begin(), layout.degrees, all.begin());
    return all;
  }
  static constexpr bool damped() { return layout.damped; }
  static constexpr bool has_noise() { return layout.has_noise; }
  static constexpr bool has_constant_curvature() {
    return detail::Unrolled<S, Quantity::curvature>::constant;
  }
  static constexpr int bath() { return layout.bath; }

  [[nodiscard]] State initial_state() const { return Model<double>::initial_state(); }
  [[nodiscard]] double energy(const State& x) const { return energy_(x, x)[0]; }
  [[nodiscard]] double entropy(const State& x) const { return entropy_(x, x)[0]; }
  [[nodiscard]] State field(const State& x) const { return field_(x, x); }
  [[nodiscard]] State irreversible(const State& x) const { return irreversible_change(x, 1); }
  [[nodiscard]] State modified_irreversible(const State& x, const Correction<double>& c) const {
    return irreversible_change(x, 1, c);
  }
  [[nodiscard]] State irreversible_change(const State& x, double t) const {
    return irreversible_(x, x, {}, t);
  }
  [[nodiscard]] State irreversible_change(const State& x, double t,
                                          const Correction<double>& c) const {
    if (!bends_as_compiled_) return Model<double>::irreversible_change(x, t, c);
    return modified_irreversible_(x, x, c, t);
  }
  [[nodiscard]] PairVector velocity(const State& x) const { return displacement(x, 1); }
  [[nodiscard]] PairVector force(const State& x) const { return impulse(x, 1); }
  [[nodiscard]] PairVector displacement(const State& x, double t) const {
    if (!separable_) require_separable();
    return velocity_(x, x, {}, t);
  }
  [[nodiscard]] PairVector impulse(const State& x, double t) const {
    if (!separable_) require_separable();
    return force_(x, x, {}, t);
  }
  [[nodiscard]] PairVector curvature(const State& x, const State& w) const {
    return curvature_(x, w);
  }
  [[nodiscard]] double damping() const {
    return damped() ? damping_(State::Zero(), State::Zero())[0] : Model<double>::damping();
  }
  [[nodiscard]] double heating(const State& x) const { return heating_(x, x)[0]; }
  [[nodiscard]] double heating(const State& x, const Correction<double>& c) const {
    return modified_heating_(x, x, c)[0];
  }

 private:
  static System changed(std::initializer_list<std::pair<std::string_view, double>> changes) {
    System system = S{};
    for (const auto& [name, value] : changes) system = system.with(name, as_decimal(value));
    return system;
  }

  bool separable_;
  // Invariants are found at run time, and the friction that must respect them is interpreted.
  bool bends_as_compiled_ = separable_ && system().bending_plan().bending.along_entropy();
  mutable detail::LastCalls<S> calls_;
  detail::Unrolled<S, Quantity::energy> energy_{values(), &calls_};
  detail::Unrolled<S, Quantity::entropy> entropy_{values(), &calls_};
  detail::Unrolled<S, Quantity::field> field_{values(), &calls_};
  detail::Unrolled<S, Quantity::irreversible> irreversible_{values(), &calls_};
  detail::Unrolled<S, Quantity::modified_irreversible> modified_irreversible_{values(), &calls_};
  detail::Unrolled<S, Quantity::velocity> velocity_{values(), &calls_};
  detail::Unrolled<S, Quantity::force> force_{values(), &calls_};
  detail::Unrolled<S, Quantity::curvature> curvature_{values(), &calls_};
  detail::Unrolled<S, Quantity::damping> damping_{values(), &calls_};
  detail::Unrolled<S, Quantity::heating> heating_{values(), &calls_};
  detail::Unrolled<S, Quantity::modified_heating> modified_heating_{values(), &calls_};
};

}  // namespace clausius
