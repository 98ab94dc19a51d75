#include "clausius/properties/detail/branches/kinks.hpp"

#include <set>

namespace clausius::detail {
namespace {

// A decimal of a file is a sum of three doubles. NaN for anything but such a sum.
double number_at(const Program& program, int slot) {
  const Node& node = program.code[slot];
  if (node.op == Op::constant) return node.value;
  const bool is_sum = node.op == Op::add || node.op == Op::subtract;
  if (!is_sum || node.varies || std::min(program.code[node.a].a, program.code[node.b].a) >= 0)
    return NAN;
  return operate(node.op, number_at(program, node.a), number_at(program, node.b));
}

}  // namespace

Kinks::Kinks(System system)
    : system_(std::move(system)), switches_(system_.program(Quantity::branch_switches)) {
  std::set<int> distinct;
  for (const int slot : switches_.outputs) distinct.insert(without_factor(switches_, slot));
  const auto can_vary = [&](int i) {
    return i < system_.dimension() || !system_.coordinates()[i].range.is_point();
  };
  std::ranges::copy_if(distinct, std::back_inserter(slots_),
                       [&](int slot) { return std::ranges::any_of(read_by(slot), can_vary); });
}

std::vector<double> Kinks::depths(const Model<double>& model, const Vector<double>& x) const {
  const std::vector<double>& values = model.slots_at(Quantity::branch_switches, x);
  std::vector<double> all;
  for (const int slot : slots_) all.insert(all.end(), {-values[slot], values[slot]});
  return all;
}

std::vector<double> Kinks::depths(const std::vector<Quad>& values) const {
  const Model<double> model(system_, values);
  return depths(model, model.initial_state());
}

std::string Kinks::condition_of(int branch) const {
  return text_of(slots_[branch / 2]) + (branch % 2 == 0 ? " < 0" : " > 0");
}

// `binding` is 1 where a sum needs brackets, and 2 where a product does too.
std::string Kinks::text_of(int slot, int depth, int binding) const {
  constexpr int deepest = 7;
  const Node& node = switches_.code[slot];
  if (const double x = number_at(switches_, slot); !std::isnan(x)) return to_string(x, 6);
  if (node.a < 0)
    return system_.coordinates()[node.index() + (node.op == Op::input ? 0 : system_.dimension())]
        .name;
  if (depth == deepest) return "...";
  const auto part = [&](int of, int tighter) { return text_of(of, depth + 1, tighter); };
  const auto infix = [&](const char* sign, int own, int right) {
    const std::string text = part(node.a, own) + sign + part(node.b, right);
    return binding > own ? "(" + text + ")" : text;
  };
  switch (node.op) {
    case Op::add: {
      std::string first = part(node.a, 0);
      std::string second = part(node.b, 0);
      if (first.starts_with('-')) std::swap(first, second);
      first += second.starts_with('-') ? " - " + second.substr(1) : " + " + second;
      return binding > 0 ? "(" + first + ")" : first;
    }
    case Op::subtract: return infix(" - ", 0, 1);
    case Op::negate: return "-" + part(node.a, 1);
    case Op::divide: return infix("/", 1, 2);
    case Op::pow: return part(node.a, 2) + "^" + part(node.b, 2);
    case Op::multiply: return node.a == node.b ? part(node.a, 2) + "^2" : infix("*", 1, 1);
    default: return name_of(node.op) + ("(" + part(node.a, 0) + ")");
  }
}

}  // namespace clausius::detail
