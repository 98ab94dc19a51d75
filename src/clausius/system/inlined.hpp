// A Model<double> for production runs on a C++ system. The formulas that explicit schemes step on
// are derived while compiling, and become straight-line code: no interpreter and no allocation.
#pragma once

#include "clausius/system/model.hpp"

namespace clausius {
namespace detail {

template <std::size_t Length, std::size_t Outputs>
struct FixedProgram {
  std::array<Node, Length> code{};
  std::array<int, Outputs> outputs{};
  int prelude = 0;
};

template <SystemDefinition S>
struct Compiled {
  static constexpr int dimension = S::state.size();

  template <class Use>
  static constexpr auto derived(Use use) {
    Graph graph;
    Derivation derivation(graph, trace<S>(graph), dimension);
    return use(graph, derivation);
  }

  struct Layout {
    std::array<Pair, dimension> pairs{};
    int degrees = 0;
    int bath = 0;
    bool damped = false;
  };
  static constexpr Layout layout = derived([](Graph& /*graph*/, Derivation& derivation) {
    Layout found{{}, static_cast<int>(derivation.pairs().size()), 0, derivation.damped()};
    std::ranges::copy(derivation.pairs(), found.pairs.begin());
    if (!derivation.unpaired().empty()) found.bath = derivation.unpaired().front();
    return found;
  });

  // Memory from constant evaluation cannot outlive it: compile once for the lengths, once to copy.
  template <Quantity quantity>
  static constexpr auto fix() {
    constexpr auto make = [](Graph& graph, Derivation& derivation) {
      return compile(graph, derivation.derive(quantity));
    };
    constexpr auto lengths = derived([make](Graph& graph, Derivation& derivation) {
      const Program program = make(graph, derivation);
      return std::pair{program.code.size(), program.outputs.size()};
    });
    const Program program = derived(make);
    FixedProgram<lengths.first, lengths.second> fixed;
    std::ranges::copy(program.code, fixed.code.begin());
    std::ranges::copy(program.outputs, fixed.outputs.begin());
    fixed.prelude = program.prelude;
    return fixed;
  }
};

/// A system's formulas share their costly calls, such as the powers in both its force and its
/// friction. The k-th such call of any formula reuses the last k-th result, if the arguments agree.
struct LastCall {
  Op op = Op::constant;
  double a = 0;
  double b = 0;
  double result = 0;
};
using LastCalls = std::array<LastCall, 16>;

constexpr bool is_costly(const Node& node) {
  return node.varies && node.is_function() && node.op != Op::sqrt && node.op != Op::sin &&
         node.op != Op::cos;
}

/// Simplified once for each operation, and not once for each of its thousands of uses.
template <Op op>
inline double operation(double a, double b) {
  return operate(op, a, b);
}

/// One formula of S, with the part that depends on parameters alone computed once.
template <SystemDefinition S, Quantity quantity>
class Unrolled {
  static constexpr auto program = Compiled<S>::template fix<quantity>();
  static constexpr int n = Compiled<S>::dimension;
  using State = Eigen::Matrix<double, n, 1>;

 public:
  static constexpr bool constant = !reads_state(program.code, n);

  Unrolled(const std::vector<Quad>& values, LastCalls* calls) : calls_(calls) {
    for (int i = 0; i < program.prelude; ++i) {
      const Node& node = program.code[i];
      if (node.a >= 0) {
        prelude_[i] = operate(node.op, prelude_[node.a], prelude_[std::max(node.b, 0)]);
      } else {
        prelude_[i] = node.op == Op::constant ? node.value : to_double(values[n + node.index()]);
      }
    }
  }

  /// The outputs, times `factor`.
  [[gnu::always_inline]] auto operator()(const State& x, const State& w,
                                         const Correction<double>& correction = {},
                                         double factor = 1) const {
    return run(x, w, correction, factor, std::make_index_sequence<program.code.size()>{},
               std::make_index_sequence<program.outputs.size()>{});
  }

 private:
  using Slots = std::array<double, program.code.size()>;

  template <std::size_t... I, std::size_t... O>
  [[gnu::always_inline]] auto run([[maybe_unused]] const State& x, [[maybe_unused]] const State& w,
                                  [[maybe_unused]] const Correction<double>& correction,
                                  [[maybe_unused]] double factor,
                                  std::index_sequence<I...> /*code*/,
                                  std::index_sequence<O...> /*outputs*/) const {
    [[maybe_unused]] Slots slots{};
    ((slots[I] = instruction<I>(slots, x, w, correction)), ...);
    Eigen::Matrix<double, sizeof...(O), 1> outputs;
    ((outputs[O] = scaled<program.outputs[O]>(slots, factor)), ...);
    return outputs;
  }

  // The factor joins the output's own constant, so that the state waits for one product, not two.
  template <int I>
  [[nodiscard, gnu::always_inline]] static double scaled(const Slots& slots, double factor) {
    constexpr Node node = program.code[I];
    if constexpr (node.op == Op::multiply && node.a < program.prelude) {
      return factor * slots[node.a] * slots[node.b];
    } else {
      return factor * slots[I];
    }
  }

  template <int I>
  [[nodiscard, gnu::always_inline]] double instruction(const Slots& slots, const State& x,
                                                       const State& w,
                                                       const Correction<double>& correction) const {
    constexpr Node node = program.code[I];
    if constexpr (node.op == Op::constant) {
      return node.value;
    } else if constexpr (I < program.prelude) {
      return prelude_[I];
    } else if constexpr (node.op != Op::input) {
      const double a = slots[node.a];
      const double b = node.b < 0 ? 0 : slots[std::max(node.b, 0)];
      if constexpr (is_costly(node)) {
        constexpr auto k = std::count_if(program.code.begin(), program.code.begin() + I, is_costly);
        LastCall& last = (*calls_)[k % calls_->size()];
        if (last.op != node.op || last.a != a || last.b != b)
          last = {node.op, a, b, operation<node.op>(a, b)};
        return last.result;
      } else {
        return operation<node.op>(a, b);
      }
    } else if constexpr (node.index() < 2 * n) {
      return (node.index() < n ? x : w)[node.index() % n];
    } else {
      return node.index() == 2 * n ? correction.a : correction.b;
    }
  }

  std::array<double, program.prelude> prelude_{};
  LastCalls* calls_;
};

}  // namespace detail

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
  static constexpr bool has_constant_curvature() {
    return detail::Unrolled<S, Quantity::curvature>::constant;
  }
  static constexpr int bath() { return layout.bath; }

  [[nodiscard]] State initial_state() const { return Model<double>::initial_state(); }
  [[nodiscard]] double energy(const State& x) const { return energy_(x, x)[0]; }
  [[nodiscard]] double entropy(const State& x) const { return entropy_(x, x)[0]; }
  [[nodiscard, gnu::always_inline]] State field(const State& x) const { return field_(x, x); }
  [[nodiscard, gnu::always_inline]] State irreversible(const State& x) const {
    return irreversible_(x, x);
  }
  [[nodiscard, gnu::always_inline]] State modified_irreversible(const State& x,
                                                                const Correction<double>& c) const {
    if (!separable_) refuse_drift_and_kick();
    return modified_irreversible_(x, x, c);
  }
  [[nodiscard]] PairVector velocity(const State& x) const { return displacement(x, 1); }
  [[nodiscard]] PairVector force(const State& x) const { return impulse(x, 1); }
  [[nodiscard, gnu::always_inline]] PairVector displacement(const State& x, double t) const {
    if (!separable_) refuse_drift_and_kick();
    return velocity_(x, x, {}, t);
  }
  [[nodiscard, gnu::always_inline]] PairVector impulse(const State& x, double t) const {
    if (!separable_) refuse_drift_and_kick();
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
  mutable detail::LastCalls calls_;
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
