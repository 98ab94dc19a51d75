#include "clausius/formula/program.hpp"

#include <set>

namespace clausius::detail {

std::vector<int> leaves_of(const Program& program, int slot, int dimension) {
  std::vector<int> found;
  for (std::set<int> open{slot}; !open.empty();) {
    const Node& node = program.code[open.extract(std::prev(open.end())).value()];
    if (node.op == Op::input) found.push_back(node.index());
    if (node.op == Op::parameter) found.push_back(dimension + node.index());
    if (node.a >= 0) open.insert({node.a, std::max(node.a, node.b)});
  }
  return found;
}

}  // namespace clausius::detail
