// The part of a graph that some outputs need, as straight-line code for any scalar.
#pragma once

#include "clausius/formula/derivative.hpp"
#include "clausius/scalar/vector.hpp"

namespace clausius::detail {

struct Program {
  std::vector<Node> code;  // instruction i writes slot i
  int prelude = 0;         // so many, at the start, depend on parameters alone
  Nodes outputs;
  Nodes gates;                             // the slots that choose a branch by the state
  Nodes sources;                           // the node of the graph that each instruction computes
  std::optional<int> degree;               // in the inputs, if it is a polynomial of a modest one
  std::vector<std::array<int, 2>> places;  // of a matrix: the row and the column of each output
};

constexpr std::optional<int> polynomial_degree(const std::vector<Node>& code) {
  constexpr int modest = 16;
  std::vector<int> degrees;
  int highest = 0;
  for (const Node& node : code) {
    const int a = node.a < 0 ? 0 : degrees[node.a];
    const int b = node.b < 0 ? 0 : degrees[node.b];
    if (node.varies && (node.is_function() || (node.op == Op::divide && b > 0)))
      return std::nullopt;
    degrees.push_back(node.op == Op::input ? 1 : node.op == Op::multiply ? a + b : std::max(a, b));
    highest = std::max(highest, degrees.back());
    if (highest > modest) return std::nullopt;
  }
  return highest;
}

/// `with_slopes` adds f'(a) for each f(a), as the Taylor recurrences need.
constexpr Program compile(Graph& graph, const Nodes& outputs, bool with_slopes = false) {
  Nodes roots = outputs;
  Nodes slopes;
  std::vector<char> needed = reachable(graph, roots);
  for (std::size_t before = 0; with_slopes && before != roots.size();) {
    before = roots.size();
    slopes.resize(needed.size(), -1);
    for (int id = 0; id < std::ssize(slopes); ++id) {
      if (needed[id] != 0 && graph[id].varies && graph[id].is_function() && slopes[id] < 0) {
        roots.push_back(slopes[id] = partial(graph, id, true, true));
      }
    }
    needed = reachable(graph, roots);
  }

  Program program;
  Nodes slots(needed.size(), -1);
  for (const bool varying : {false, true}) {
    program.prelude = static_cast<int>(program.code.size());
    for (int id = 0; id < std::ssize(needed); ++id) {
      if (needed[id] == 0 || graph[id].varies != varying) continue;
      slots[id] = static_cast<int>(program.code.size());
      if (varying && graph[id].op == Op::step) program.gates.push_back(slots[id]);
      program.code.push_back(graph[id]);
      program.sources.push_back(id);
      if (id < std::ssize(slopes)) program.code.back().slope = slopes[id];
    }
  }
  for (Node& node : program.code) {
    for (int* link : {&node.a, &node.b, &node.slope}) *link = *link < 0 ? -1 : slots[*link];
  }
  for (const int output : outputs) program.outputs.push_back(slots[output]);
  program.degree = polynomial_degree(program.code);
  return program;
}

/// What is left of a slot without its sign, and without factors that depend on parameters alone.
inline int without_factor(const Program& program, int slot) {
  const Node& node = program.code[slot];
  if (node.op == Op::negate) return without_factor(program, node.a);
  const bool has_factor = node.op == Op::multiply && node.varies && !program.code[node.a].varies;
  return has_factor ? without_factor(program, node.b) : slot;
}

/// The state variables and parameters that a slot depends on, by their places in a system's values.
std::vector<int> leaves_of(const Program& program, int slot, int dimension);

/// Does the code read any of the first `count` inputs?
constexpr bool reads_state(const auto& code, int count) {
  return std::ranges::any_of(
      code, [count](const Node& node) { return node.op == Op::input && node.index() < count; });
}

template <class T>
[[gnu::always_inline]] inline T operate(Op op, const T& a, const T& b) {
  using std::atan, std::cos, std::cosh, std::exp, std::log, std::sin, std::sinh;
  using std::sqrt, std::tan, std::tanh;
  if (op == Op::multiply) return a * b;  // most are products and sums
  if (op == Op::add) return a + b;
  switch (op) {
    case Op::subtract: return a - b;
    case Op::divide: return a / b;
    case Op::pow: return raised(a, b);
    case Op::sqrt: return sqrt(a);
    case Op::cbrt: return cube_root(a);
    case Op::exp: return exp(a);
    case Op::log: return log(a);
    case Op::sin: return sin(a);
    case Op::cos: return cos(a);
    case Op::tan: return tan(a);
    case Op::atan: return atan(a);
    case Op::sinh: return sinh(a);
    case Op::cosh: return cosh(a);
    case Op::tanh: return tanh(a);
    case Op::negate: return -a;
    case Op::step: return a >= 0 ? T(1) : a < 0 ? T(0) : a;
    default: break;
  }
  if constexpr (std::same_as<T, Quad>) {
    return op == Op::expm1   ? exp_minus_one(a)
           : op == Op::log1p ? log_one_plus(a)
           : op == Op::asinh ? area_sine(a)
                             : error_function(a);
  } else {
    using std::asinh, std::erf, std::expm1, std::log1p;
    return op == Op::expm1   ? expm1(a)
           : op == Op::log1p ? log1p(a)
           : op == Op::asinh ? asinh(a)
                             : erf(a);
  }
}

template <class T>
Vector<T> outputs_of(const Program& program, const std::vector<T>& slots) {
  Vector<T> outputs(program.outputs.size());
  for (Eigen::Index i = 0; i < outputs.size(); ++i) outputs[i] = slots[program.outputs[i]];
  return outputs;
}

/// Runs instructions [from, to). `leaf(node)` gives a parameter or an input.
template <class T, class Leaf>
void execute(const Program& program, int from, int to, std::vector<T>& slots, const Leaf& leaf) {
  const Node* code = program.code.data();
  T* slot = slots.data();
  for (int i = from; i < to; ++i) {
    const Node& node = code[i];
    if (node.a < 0) {
      slot[i] = node.op == Op::constant ? T(node.value) : leaf(node);
    } else if (node.op == Op::sin && i + 1 < to && code[i + 1].op == Op::cos &&
               code[i + 1].a == node.a) {
      sine_and_cosine(slot[node.a], slot[i], slot[i + 1]);
      if constexpr (std::same_as<T, Jet>) slot[i].forget_cancellation();
      ++i;
    } else {
      slot[i] = operate(node.op, slot[node.a], slot[std::max(node.b, 0)]);
    }
    // A system's formulas are exact. Only a scheme's coefficients are granted the tolerance.
    if constexpr (std::same_as<T, Jet>) slot[i].forget_cancellation();
  }
}

}  // namespace clausius::detail
