// A field as a small system of its own, in just the variables that it moves or reads.
#pragma once

#include "clausius/formula/program.hpp"

namespace clausius::detail {

struct Piece {
  /// The inputs of `field` are a state, a vector that it does not read, and weights.
  Piece(Graph& graph, const Nodes& field) : program(compile(graph, field, true)) {
    const auto n = static_cast<int>(field.size());
    std::vector<char> touched(n, 0);
    for (int i = 0; i < n; ++i) touched[i] = field[i] != Graph::zero ? 1 : 0;
    for (const Node& node : program.code) {
      if (node.op == Op::input && node.index() < n) touched[node.index()] = 1;
    }
    Nodes outputs;
    for (int i = 0; i < n; ++i) {
      if (touched[i] == 0) continue;
      variables.push_back(i);
      outputs.push_back(program.outputs[i]);
    }
    program.outputs = outputs;
    for (Node& node : program.code) {
      if (node.op != Op::input) continue;
      const auto place = std::ranges::lower_bound(variables, node.index()) - variables.begin();
      node.value = static_cast<double>(node.index() < n ? place : place + node.index() - 2 * n);
    }
  }

  Program program;  // its inputs are the variables, then the weights
  Nodes variables;
};

}  // namespace clausius::detail
