// Derivatives of formulas, as formulas. Each costs a fixed multiple of the original's nodes.
#pragma once

#include "clausius/formula/expr.hpp"

namespace clausius::detail {

using Nodes = std::vector<int>;

/// Marks what `roots` are made of.
constexpr std::vector<char> reachable(const Graph& graph, const Nodes& roots) {
  std::vector<char> marks(graph.size(), 0);
  for (const int root : roots) marks[root] = 1;
  for (int id = graph.size() - 1; id >= 0; --id) {
    if (marks[id] == 0) continue;
    const Node node = graph[id];
    if (node.a >= 0) marks[node.a] = 1;
    if (node.b >= 0) marks[node.b] = 1;
  }
  return marks;
}

/// The derivative of node `id` by its first or its second operand. If `closed`, it brings in no
/// function whose own derivative would bring in another, without end.
constexpr int partial(Graph& graph, int id, bool first, bool closed = false) {
  const Node node = graph[id];
  const Expr y(graph, id);
  const Expr a(graph, node.a);
  const Expr b(graph, node.b);
  const auto rule = [&]() -> Expr {
    switch (node.op) {
      case Op::add: return 1;
      case Op::subtract: return first ? 1 : -1;
      case Op::negate: return -1;
      case Op::multiply: return first ? b : a;
      case Op::divide: return first ? 1 / b : -y * (1 / b);
      // a = 0 is met where a is |x|, or where an exponent made of parameters is a whole number.
      case Op::pow:
        return (graph[node.b].parametric || graph[node.a].kinked) && !closed ? b * pow(a, b - 1)
                                                                             : b * y * (1 / a);
      case Op::sqrt: return 1 / (2 * y);
      case Op::cbrt: return y * (1 / a) / 3;
      case Op::exp: return y;
      case Op::log: return 1 / a;
      case Op::sin: return cos(a);
      case Op::cos: return -sin(a);
      case Op::tan: return 1 + y * y;
      case Op::atan: return 1 / (1 + a * a);
      case Op::sinh: return cosh(a);
      case Op::cosh: return sinh(a);
      case Op::tanh: return 1 - y * y;
      case Op::expm1: return exp(a);
      case Op::log1p: return 1 / (1 + a);
      case Op::asinh: return 1 / sqrt(1 + a * a);
      case Op::erf: return exp(-a * a) / sqrt(atan(Expr(graph, Graph::one)));  // 2 / sqrt(pi)
      default: return 0;
    }
  };
  return rule().node(graph);
}

/// The gradient of `function` by inputs 0 to count - 1, in reverse mode.
constexpr Nodes gradient(Graph& graph, int function, int count) {
  Nodes adjoints(function + 1, Graph::zero);
  Nodes result(count, Graph::zero);
  adjoints[function] = Graph::one;
  for (int id = function; id >= 0; --id) {
    if (adjoints[id] == Graph::zero) continue;
    const Node node = graph[id];
    if (node.op == Op::input && node.index() < count) result[node.index()] = adjoints[id];
    for (const bool first : {true, false}) {
      const int operand = first ? node.a : node.b;
      if (operand < 0 || !graph[operand].varies) continue;
      const int share = graph.multiply(adjoints[id], partial(graph, id, first));
      adjoints[operand] = graph.add(adjoints[operand], share);
    }
  }
  return result;
}

/// The derivatives of `functions` along `direction`, in forward mode.
constexpr Nodes along(Graph& graph, Nodes functions, const Nodes& direction) {
  const std::vector<char> needed = reachable(graph, functions);
  Nodes slopes(needed.size(), Graph::zero);
  for (int id = 0; id < std::ssize(needed); ++id) {
    if (needed[id] == 0) continue;
    const Node node = graph[id];
    if (node.op == Op::input && node.index() < std::ssize(direction)) {
      slopes[id] = direction[node.index()];
    }
    for (const bool first : {true, false}) {
      const int operand = first ? node.a : node.b;
      if (operand < 0 || slopes[operand] == Graph::zero) continue;
      const int share = graph.multiply(slopes[operand], partial(graph, id, first));
      slopes[id] = graph.add(slopes[id], share);
    }
  }
  for (int& function : functions) function = slopes[function];
  return functions;
}

}  // namespace clausius::detail
