#include "clausius/files/evaluation.hpp"

#include "clausius/files/limits.hpp"
#include "clausius/formula/functions.hpp"
#include "clausius/formula/program.hpp"

namespace clausius::detail {
namespace {

struct Function {
  std::size_t arguments;
  Expr (*apply)(Expr, Expr);
};

const std::map<std::string, Function>& functions() {
#define CLAUSIUS_OF_ONE(f) std::pair(#f, Function(1, [](Expr x, Expr) { return f(x); }))
#define CLAUSIUS_OF_TWO(f) std::pair(#f, Function(2, [](Expr x, Expr y) { return f(x, y); }))
  static const std::map<std::string, Function> all{
      CLAUSIUS_OF_ONE(sqrt),   CLAUSIUS_OF_ONE(cbrt),  CLAUSIUS_OF_ONE(exp),
      CLAUSIUS_OF_ONE(log),    CLAUSIUS_OF_ONE(sin),   CLAUSIUS_OF_ONE(cos),
      CLAUSIUS_OF_ONE(tan),    CLAUSIUS_OF_ONE(asin),  CLAUSIUS_OF_ONE(acos),
      CLAUSIUS_OF_ONE(atan),   CLAUSIUS_OF_ONE(sinh),  CLAUSIUS_OF_ONE(cosh),
      CLAUSIUS_OF_ONE(tanh),   CLAUSIUS_OF_ONE(asinh), CLAUSIUS_OF_ONE(acosh),
      CLAUSIUS_OF_ONE(atanh),  CLAUSIUS_OF_ONE(expm1), CLAUSIUS_OF_ONE(log1p),
      CLAUSIUS_OF_ONE(erf),    CLAUSIUS_OF_ONE(abs),   CLAUSIUS_OF_ONE(sinhc),
      CLAUSIUS_OF_TWO(atan2),  CLAUSIUS_OF_TWO(min),   CLAUSIUS_OF_TWO(max),
      CLAUSIUS_OF_TWO(logmean)};
#undef CLAUSIUS_OF_ONE
#undef CLAUSIUS_OF_TWO
  return all;
}

// Three doubles hold a quad exactly.
int quad_constant(Graph& graph, Quad rest) {
  int node = Graph::zero;
  for (int part = 0; part < 3; ++part) {
    const auto leading = static_cast<double>(rest);
    node = graph.add(node, graph.constant(leading));
    rest -= leading;
  }
  return node;
}

class GraphBuilder {
 public:
  GraphBuilder(Graph& graph, const Names& names, Indices indices)
      : graph_(graph), names_(names), indices_(std::move(indices)) {}

  int node_of(const Formula& formula) {
    if (graph_.size() > limits::operations)
      throw InputError("more than " + std::to_string(limits::operations) + " operations");
    indices_.spend(1);
    if (formula.kind == Formula::Kind::number) return number(formula);
    if (formula.kind == Formula::Kind::name) return named(formula);
    if (formula.is_sum_over_index() && indices_.is_declared()) return summed(formula);
    if (formula.kind == Formula::Kind::call) return called(formula);
    int node = node_of(formula.parts.front());
    for (auto part = formula.parts.begin() + 1; part != formula.parts.end(); ++part) {
      constexpr std::array operations{&Graph::add, &Graph::subtract, &Graph::multiply,
                                      &Graph::divide, &Graph::power};
      node =
          (graph_.*operations.at(std::string_view("+-*/^").find(part->sign)))(node, node_of(*part));
    }
    return formula.kind == Formula::Kind::negation ? graph_.negate(node) : node;
  }

 private:
  [[noreturn]] static void refuse(const Formula& at, const std::string& why) {
    constexpr int at_a_glance = 60;
    throw InputError(at.position < at_a_glance
                         ? why
                         : why + " (at character " + std::to_string(at.position + 1) + ")");
  }

  int number(const Formula& formula) {
    const std::string& digits = formula.text;
    const Quad value = *parse_number(digits);
    const bool is_zero = digits.find_first_of("123456789") >= digits.find_first_of("eEdDqQ");
    if (!is_zero && !(to_double(value) >= 1e-250 && to_double(value) <= 1e250))
      refuse(formula, "the number " + quote(digits) + " is outside 1e-250 to 1e250");
    return quad_constant(graph_, value);
  }

  int named(const Formula& formula) {
    if (const std::optional<int> value = indices_.value_of(formula.text))
      return graph_.constant(*value);
    const std::string name = indices_.written_out(formula);
    if (const int node = names_.node(name); node >= 0) return node;
    if (name == "pi" || name == "π") return quad_constant(graph_, 4 * atan(Quad(1)));
    if (functions().contains(name)) refuse(formula, name + " needs its argument in brackets");
    const std::vector<std::string> known = names_.known();
    refuse(formula,
           known.empty() ? quote(name) + " is not a number" : unknown_name("name", name, known));
  }

  int summed(const Formula& sum) {
    int node = Graph::zero;
    indices_.for_each_value(indices_.index_of(sum),
                            [&] { node = graph_.add(node, node_of(sum.parts[1])); });
    return node;
  }

  int called(const Formula& call) {
    const auto function = functions().find(call.text);
    if (function == functions().end()) {
      auto known = collected(functions(), [](const auto& entry) { return entry.first; });
      if (call.text == "ln") known = {"log"};
      refuse(call, call.is_sum_over_index()
                       ? "a sum needs the table [indices]"
                       : unknown_name("function", call.text, known) + " To multiply, write *");
    }
    const auto& [arguments, apply] = function->second;
    if (call.parts.size() != arguments)
      refuse(call, call.text + (arguments == 2 ? " takes two arguments"
                                               : " takes one argument, with no decimal comma"));
    const Expr first(graph_, node_of(call.parts.front()));
    return apply(first, arguments == 2 ? Expr(graph_, node_of(call.parts.back())) : first)
        .node(graph_);
  }

  Graph& graph_;
  const Names& names_;
  Indices indices_;
};

}  // namespace

int build(const Formula& formula, Graph& graph, const Names& names, Indices indices) {
  return GraphBuilder(graph, names, std::move(indices)).node_of(formula);
}

std::vector<Quad> values_of(Graph& graph, const Nodes& nodes, const std::vector<Quad>& parameters) {
  const Program program = compile(graph, nodes);
  std::vector<Quad> slots(program.code.size());
  execute(program, 0, program.prelude, slots,
          [&](const Node& node) { return parameters[node.index()]; });
  const Vector<Quad> values = outputs_of(program, slots);
  return {values.begin(), values.end()};
}

Quad value_of(const Formula& formula, const Constants& constants, const Indices& indices) {
  Graph graph;
  std::vector<Quad> parameters;
  const auto node = [&](const std::string& name) {
    if (!constants.contains(name)) return -1;
    parameters.push_back(constants.at(name));
    return graph.parameter(static_cast<int>(parameters.size()) - 1);
  };
  const auto known = [&] { return collected(constants, &Constants::value_type::first); };
  const int root = build(formula, graph, {node, known}, indices);
  Quad value = values_of(graph, {root}, parameters).front();
  if (!std::isfinite(magnitude(value)))
    throw InputError(quote(spelt(formula)) + " is not a finite number");
  return value;
}

}  // namespace clausius::detail
