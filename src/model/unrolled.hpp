// One formula of a C++ system, derived while compiling, as straight-line code in double.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius::detail {

constexpr bool is_costly(const Node& node) {
  return node.varies && node.is_function() && node.op != Op::sqrt && node.op != Op::sin &&
         node.op != Op::cos;
}

template <std::size_t Length, std::size_t Outputs>
struct FixedProgram {
  std::array<Node, Length> code{};
  std::array<int, Outputs> outputs{};
  std::array<int, Length> calls{};  // an instruction's place among the last calls, or -1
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

  static constexpr int calls_before(const Graph& graph, int end) {
    int count = 0;
    for (int id = 0; id < end; ++id) count += is_costly(graph[id]) ? 1 : 0;
    return count;
  }

  struct Layout {
    std::array<Pair, dimension> pairs{};
    int degrees = 0;
    int bath = 0;
    bool damped = false;
    bool has_noise = false;
    int nodes = 0;  // of the laws and their gradients, with which every formula's graph starts
    int calls = 0;  // the costly ones among them
  };
  static constexpr Layout layout = derived([](Graph& graph, Derivation& derivation) {
    Layout found{{}, static_cast<int>(derivation.pairs().size()), 0, derivation.damped()};
    std::ranges::copy(derivation.pairs(), found.pairs.begin());
    if (!derivation.unpaired().empty()) found.bath = derivation.unpaired().front();
    found.has_noise = derivation.noise_count() > 0;
    found.nodes = graph.size();
    found.calls = calls_before(graph, graph.size());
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
    using Fixed = FixedProgram<lengths.first, lengths.second>;
    return derived([make](Graph& graph, Derivation& derivation) {
      const Program program = make(graph, derivation);
      Fixed fixed;
      std::ranges::copy(program.code, fixed.code.begin());
      std::ranges::copy(program.outputs, fixed.outputs.begin());
      std::ranges::transform(program.sources, fixed.calls.begin(), [&](int id) {
        return id < layout.nodes && is_costly(graph[id]) ? calls_before(graph, id) : -1;
      });
      fixed.prelude = program.prelude;
      return fixed;
    });
  }
};

/// A system's formulas share the costly calls in its laws, such as the powers in both its force and
/// its friction. Each keeps its last result. An exponent never varies, so one argument tells.
struct LastCall {
  std::uint64_t argument = ~std::uint64_t{0};  // the bits of a NaN
  double result = std::numeric_limits<double>::quiet_NaN();
};
template <SystemDefinition S>
using LastCalls = std::array<LastCall, Compiled<S>::layout.calls>;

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

  Unrolled(const std::vector<Quad>& values, LastCalls<S>* calls) : calls_(calls) {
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
  auto operator()(const State& x, const State& w, const Correction<double>& correction = {},
                  double factor = 1) const {
    return run(x, w, correction, factor, std::make_index_sequence<program.code.size()>{},
               std::make_index_sequence<program.outputs.size()>{});
  }

 private:
  using Slots = std::array<double, program.code.size()>;

  template <std::size_t... I, std::size_t... O>
  auto run([[maybe_unused]] const State& x, [[maybe_unused]] const State& w,
           [[maybe_unused]] const Correction<double>& correction, [[maybe_unused]] double factor,
           std::index_sequence<I...> /*code*/, std::index_sequence<O...> /*outputs*/) const {
    [[maybe_unused]] Slots slots{};
    ((slots[I] = instruction<I>(slots, x, w, correction)), ...);
    Eigen::Matrix<double, sizeof...(O), 1> outputs;
    ((outputs[O] = scaled<program.outputs[O]>(slots, factor)), ...);
    return outputs;
  }

  // The factor joins the output's own constant, so that the state waits for one product, not two.
  template <int I>
  [[nodiscard]] static double scaled(const Slots& slots, double factor) {
    constexpr Node node = program.code[I];
    if constexpr (node.op == Op::constant && node.value == 0) {
      return -0.0;  // the zero whose addition the compiler may leave out
    } else if constexpr (node.op == Op::multiply && node.a < program.prelude) {
      return factor * slots[node.a] * slots[node.b];
    } else {
      return factor * slots[I];
    }
  }

  template <int I>
  [[nodiscard]] double instruction(const Slots& slots, const State& x, const State& w,
                                   const Correction<double>& correction) const {
    constexpr Node node = program.code[I];
    if constexpr (node.op == Op::constant) {
      return node.value;
    } else if constexpr (I < program.prelude) {
      return prelude_[I];
    } else if constexpr (node.op != Op::input) {
      const double a = slots[node.a];
      const double b = node.b < 0 ? 0 : slots[std::max(node.b, 0)];
      if constexpr (program.calls[I] >= 0) {
        LastCall& last = (*calls_)[program.calls[I]];
        const auto argument = std::bit_cast<std::uint64_t>(a);
        if (last.argument != argument) last = {argument, operation<node.op>(a, b)};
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
  LastCalls<S>* calls_;
};

}  // namespace clausius::detail
