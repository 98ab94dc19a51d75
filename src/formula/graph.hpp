// Formulas as a graph of operations, each stored once, with their derivatives.
//
// Everything is constexpr, so that one derivation serves a file at run time and a C++ type at
// compile time. A factor that depends on parameters alone is kept outermost, where it merges with
// its like and is computed once for a whole run.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace clausius::detail {

// clang-format off
enum class Op : std::uint8_t {
  constant, parameter, input,
  add, subtract, multiply, divide, negate,
  pow, sqrt, cbrt, exp, log, sin, cos, tan, atan, sinh, cosh, tanh, expm1, log1p, asinh, erf,
  step  // 1 from zero on, and 0 below: every kink is made of it
};
// clang-format on

/// Of a function, as formulas spell it.
constexpr const char* name_of(Op function) {
  constexpr std::array names{"pow",   "sqrt",  "cbrt",  "exp",  "log",      "sin",
                             "cos",   "tan",   "atan",  "sinh", "cosh",     "tanh",
                             "expm1", "log1p", "asinh", "erf",  "heaviside"};
  return names.at(static_cast<int>(function) - static_cast<int>(Op::pow));
}

struct Node {
  Op op = Op::constant;
  int a = -1;  // operands, or -1
  int b = -1;
  double value = 0;         // of a constant; the index of a parameter or an input
  bool varies = false;      // depends on an input
  bool parametric = false;  // depends on a parameter
  int depth = 0;            // of the formula below it
  bool kinked = false;      // depends on a gate
  int slope = -1;           // in a Taylor program, where f'(a) is

  [[nodiscard]] constexpr int index() const { return static_cast<int>(value); }
  [[nodiscard]] constexpr bool is_function() const { return op >= Op::pow; }
};

class Graph {
 public:
  static constexpr int zero = 0;
  static constexpr int one = 1;
  static constexpr int minus_one = 2;

  constexpr Graph() : table_(256, -1) {
    for (const double value : {0.0, 1.0, -1.0}) constant(value);
  }

  [[nodiscard]] constexpr int size() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] constexpr Node operator[](int id) const { return nodes_[id]; }

  constexpr int constant(double value) { return intern({Op::constant, -1, -1, value + 0.0}); }
  constexpr int parameter(int index) {
    return intern({Op::parameter, -1, -1, 1.0 * index, false, true});
  }
  constexpr int input(int index) { return intern({Op::input, -1, -1, 1.0 * index, true}); }

  constexpr int add(int a, int b) {
    if (a == zero || b == zero) return a == zero ? b : a;
    if (is_integer(a) && is_integer(b)) return constant(nodes_[a].value + nodes_[b].value);
    if (nodes_[a].varies && nodes_[b].varies) {
      const auto [left_factor, left] = split(a);
      const auto [right_factor, right] = split(b);
      if (left == right) return scaled(add(left_factor, right_factor), left);
      if (const int shared = unsigned_part(left_factor);
          shared != one && shared == unsigned_part(right_factor)) {
        return scaled(left_factor, left_factor == right_factor
                                       ? make(Op::add, std::min(left, right), std::max(left, right))
                                       : make(Op::subtract, left, right));
      }
    }
    if (nodes_[a].op == Op::negate) std::swap(a, b);
    if (nodes_[b].op != Op::negate) return make(Op::add, std::min(a, b), std::max(a, b));
    return nodes_[b].a == a ? zero : make(Op::subtract, a, nodes_[b].a);
  }
  constexpr int negate(int a) { return multiply(minus_one, a); }
  constexpr int subtract(int a, int b) { return add(a, negate(b)); }

  constexpr int multiply(int a, int b) {
    if (!nodes_[a].varies && !nodes_[b].varies) return multiply_factors(a, b);
    const auto [left_factor, left] = split(a);
    const auto [right_factor, right] = split(b);
    const int factor = multiply_factors(left_factor, right_factor);
    if (left == one || right == one) return scaled(factor, left == one ? right : left);
    return scaled(factor, make(Op::multiply, std::min(left, right), std::max(left, right)));
  }

  constexpr int divide(int a, int b) {
    if (b == one || b == minus_one) return multiply(a, b);
    if (a == zero && b != zero) return zero;
    if (b != zero && is_integer(a) && is_integer(b) && nodes_[a].index() % nodes_[b].index() == 0) {
      return constant(nodes_[a].value / nodes_[b].value);
    }
    if (!nodes_[a].varies && !nodes_[b].varies) {
      return with_sign_of(a, b, make(Op::divide, unsigned_part(a), unsigned_part(b)));
    }
    const auto [top_factor, top] = split(a);
    const auto [bottom_factor, bottom] = split(b);
    return scaled(divide(top_factor, bottom_factor),
                  bottom == one ? top : make(Op::divide, top, bottom));
  }

  constexpr int power(int base, int exponent) {
    if (nodes_[exponent].varies) return apply(Op::exp, multiply(exponent, apply(Op::log, base)));
    if (!is_integer(exponent)) {
      const auto [factor, rest] = split(base);
      const Node inner = nodes_[rest];
      if (gate_of(rest) >= 0) return gated_root(Op::pow, base, exponent);
      if (inner.op != Op::divide || inner.a != one) return make(Op::pow, base, exponent);
      // (c / x)^e is (x / c)^-e, whose derivatives are much shorter.
      const int inverse = divide(inner.b, factor);
      return make(Op::pow, inverse, negate(exponent));
    }
    const int n = nodes_[exponent].index();
    int result = one;
    for (int left = n < 0 ? -n : n; left > 0; left /= 2, base = multiply(base, base)) {
      if (left % 2 == 1) result = multiply(result, base);
    }
    return n < 0 ? divide(one, result) : result;
  }

  constexpr int apply(Op function, int a) {
    if ((function == Op::sqrt || function == Op::cbrt) && gate_of(a) >= 0)
      return gated_root(function, a);
    if (const Node square = nodes_[a]; function == Op::sqrt && square.varies &&
                                       square.op == Op::multiply && square.a == square.b) {
      const int gate = make(Op::step, square.a);  // it is |x|, with the kink of that
      return multiply(subtract(add(gate, gate), one), square.a);
    }
    if (function == Op::sin || function == Op::cos) {  // neighbours, to be evaluated together
      make(Op::sin, a);
      make(Op::cos, a);
    }
    return make(function, a);
  }

  /// (factor, rest) with id = factor * rest, the factor depending on parameters alone.
  [[nodiscard]] constexpr std::pair<int, int> split(int id) const {
    const Node& node = nodes_[id];
    if (!node.varies) return {id, one};
    if (node.op == Op::negate) return {minus_one, node.a};
    // Along a chain of thousands of definitions, factor and rest would overflow in opposite ways.
    const bool has_factor = node.op == Op::multiply && !nodes_[node.a].varies;
    if (has_factor && nodes_[node.a].depth < 32) return {node.a, node.b};
    return {one, id};
  }

 private:
  // A gate that is a factor of this product, or -1.
  [[nodiscard]] constexpr int gate_of(int id, int depth = 8) const {
    const Node& node = nodes_[id];
    if (!node.kinked || !node.varies || depth == 0) return -1;
    if (node.op == Op::step) return id;
    if (node.op != Op::multiply && node.op != Op::divide && node.op != Op::negate) return -1;
    const int gate = gate_of(node.a, depth - 1);
    return gate < 0 && node.op == Op::multiply ? gate_of(node.b, depth - 1) : gate;
  }
  // A root of max(0, x) has no derivative where that is 0. So the root is taken of 1 for x <= 0,
  // and switched off afterwards.
  constexpr int gated_root(Op root, int base, int exponent = -1) {
    const int off = make(Op::step, negate(nodes_[gate_of(base)].a));
    return multiply(subtract(one, off), make(root, add(base, off), exponent));
  }

  // Small enough that sums and products of two are exact.
  [[nodiscard]] constexpr bool is_integer(int id) const {
    const Node& node = nodes_[id];
    return node.op == Op::constant && node.value > -0x1p26 && node.value < 0x1p26 &&
           node.value == node.index();
  }

  // A factor's sign stays outermost in it, so that factors of opposite sign are seen to be alike.
  [[nodiscard]] constexpr bool is_negative(int factor) const {
    return nodes_[factor].op == Op::negate || nodes_[factor].value < 0;
  }
  constexpr int opposite(int factor) {
    const Node node = nodes_[factor];
    if (node.op == Op::constant) return constant(-node.value);
    return node.op == Op::negate ? node.a : make(Op::negate, factor);
  }
  constexpr int unsigned_part(int factor) {
    return is_negative(factor) ? opposite(factor) : factor;
  }
  constexpr int with_sign_of(int a, int b, int result) {
    return is_negative(a) == is_negative(b) ? result : opposite(result);
  }

  constexpr int multiply_factors(int a, int b) {
    if (a == zero || b == zero) return zero;
    if (is_integer(a) && is_integer(b)) return constant(nodes_[a].value * nodes_[b].value);
    const int left = unsigned_part(a);
    const int right = unsigned_part(b);
    const auto [first, second] = std::minmax(left, right);
    return with_sign_of(a, b, first == one ? second : make(Op::multiply, first, second));
  }

  constexpr int scaled(int factor, int rest) {
    if (factor == zero || factor == one) return factor == zero ? zero : rest;
    return factor == minus_one ? make(Op::negate, rest) : make(Op::multiply, factor, rest);
  }

  constexpr int make(Op op, int a, int b = -1) {
    const Node left = nodes_[a];
    const Node right = nodes_[b < 0 ? a : b];
    return intern({op, a, b, 0, left.varies || right.varies, left.parametric || right.parametric,
                   1 + std::max(left.depth, right.depth),
                   op == Op::step || left.kinked || right.kinked});
  }

  // Open addressing: std::unordered_map is not constexpr.
  constexpr int& bucket(const Node& node) {
    auto hash = std::bit_cast<std::uint64_t>(node.value);
    for (const int part : {static_cast<int>(node.op), node.a, node.b}) {
      hash = ((hash ^ (hash >> 32)) + part) * 0x9E3779B97F4A7C15;
    }
    for (hash >>= 32;; ++hash) {
      int& id = table_[hash & (table_.size() - 1)];
      if (id < 0) return id;
      const Node& held = nodes_[id];
      if (held.op == node.op && held.a == node.a && held.b == node.b && held.value == node.value) {
        return id;
      }
    }
  }

  constexpr int intern(const Node& node) {
    if (2 * nodes_.size() > table_.size()) {
      table_.assign(4 * table_.size(), -1);
      for (int id = 0; id < size(); ++id) bucket(nodes_[id]) = id;
    }
    int& id = bucket(node);
    if (id < 0) {
      id = size();
      nodes_.push_back(node);
    }
    return id;
  }

  std::vector<Node> nodes_;
  std::vector<int> table_;
};

}  // namespace clausius::detail
