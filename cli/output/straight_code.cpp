#include "clausius/cli/output/straight_code.hpp"

#include <fmt/format.h>

namespace clausius::detail {
namespace {

// The operands take the places of {0} and {1}.
std::string pattern_of(Op op, Dialect dialect) {
  const bool is_c = dialect == Dialect::c;
  switch (op) {
    case Op::add: return "({0} + {1})";
    case Op::subtract: return "({0} - {1})";
    case Op::multiply: return "({0} * {1})";
    case Op::divide: return "({0} / {1})";
    case Op::negate: return "(-{0})";
    case Op::pow: return is_c ? "pow({0}, {1})" : "np.power({0}, {1})";
    case Op::step: return is_c ? "({0} >= 0 ? 1.0 : 0.0)" : "np.heaviside({0}, 1.0)";
    case Op::atan: return is_c ? "atan({0})" : "np.arctan({0})";
    case Op::asinh: return is_c ? "asinh({0})" : "np.arcsinh({0})";
    default: return (is_c || op == Op::erf ? "" : "np.") + std::string(name_of(op)) + "({0})";
  }
}

std::string without_brackets(const std::string& text) {
  return text.starts_with('(') ? text.substr(1, text.size() - 2) : text;
}

}  // namespace

std::string literal_of(const Quad& value) {
  const std::string digits = fmt::format("{}", to_double(value));
  return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
}

// Parts without variables are computed here, in quad.
StraightCode straight_code(const System& system, Quantity quantity, Dialect dialect) {
  constexpr std::size_t longest_expression = 70;
  const Program& program = system.program(quantity);
  const int n = system.dimension();
  std::vector<int> uses(program.code.size());
  for (const int output : program.outputs) ++uses[output];
  for (const Node& node : program.code) {
    for (const int operand : {node.a, node.b}) {
      if (operand >= 0) ++uses[operand];
    }
  }
  std::vector<Quad> constants(uses.size());
  execute(program, 0, program.prelude, constants, [](const Node&) { return Quad(1); });

  StraightCode code;
  std::vector<std::string> texts;
  for (std::size_t slot = 0; slot < uses.size(); ++slot) {
    const Node& node = program.code[slot];
    std::string text;
    if (!node.varies && !node.parametric) {
      text = constants[slot] < 0 ? "(" + literal_of(constants[slot]) + ")"
                                 : literal_of(constants[slot]);
    } else if (node.op == Op::parameter || (node.op == Op::input && node.index() < n)) {
      text = fmt::format("{}[{}]", node.op == Op::input ? 'x' : 'a', node.index());
    } else if (node.op == Op::input) {  // the weights of the irreversible and the reversible part
      text = node.index() == 2 * n ? "friction_scale" : "1.0";
    } else if (node.op == Op::multiply && (texts[node.a] == "1.0" || texts[node.b] == "1.0")) {
      text = texts[texts[node.a] == "1.0" ? node.b : node.a];
    } else {
      const auto operand = [&](int id) {
        return id < 0                                      ? ""
               : node.is_function() && node.op != Op::step ? without_brackets(texts[id])
                                                           : texts[id];
      };
      text =
          fmt::format(fmt::runtime(pattern_of(node.op, dialect)), operand(node.a), operand(node.b));
    }
    if ((node.varies || node.parametric) && text.ends_with(')') &&
        (uses[slot] > 1 || text.size() > longest_expression)) {
      code.definitions.emplace_back(fmt::format("u{}", code.definitions.size()),
                                    without_brackets(text));
      text = code.definitions.back().first;
    }
    texts.push_back(std::move(text));
  }
  for (const int output : program.outputs) code.results.push_back(without_brackets(texts[output]));
  return code;
}

}  // namespace clausius::detail
