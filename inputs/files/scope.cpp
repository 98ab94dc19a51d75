#include "clausius/files/scope.hpp"

#include "clausius/files/evaluation.hpp"
#include "clausius/files/limits.hpp"

namespace clausius::detail {
namespace {

std::vector<std::string> names_in(const Item& item) {
  Graph unused;
  std::vector<std::string> names;
  const auto note = [&](const std::string& name) {
    names.push_back(name);
    return Graph::zero;
  };
  item.blame([&] { build(item.formula(), unused, {note, {}}, item.indices()); });
  return names;
}

}  // namespace

Scope::Scope(Graph& graph, std::vector<std::string> names, int dimension, const Item* definitions)
    : graph_(graph), names_(std::move(names)), dimension_(dimension) {
  for (int i = 0; i < std::ssize(names_); ++i) {
    nodes_[names_[i]] = i < dimension ? graph.input(i) : graph.parameter(i - dimension);
  }
  if (definitions != nullptr) define_all(definitions->entries(limits::definitions));
}

void Scope::define_all(const std::vector<Item>& definitions) {
  std::map<std::string, const Item*> waiting;
  for (const Item& definition : definitions) {
    if (!is_name(definition.key())) definition.refuse("this cannot be a name in a formula");
    if (nodes_.contains(definition.key())) definition.refuse("this name has a value as well");
    waiting[definition.key()] = &definition;
    names_.push_back(definition.key());
  }

  struct Visit {
    const Item* definition;
    std::vector<std::string> needs;
  };
  std::vector<Visit> path;
  std::set<std::string> on_path;
  const auto visit = [&](const std::string& name) {
    const auto found = waiting.find(name);
    if (found == waiting.end()) return;
    if (!on_path.insert(name).second) {
      const std::string& last = path.back().definition->key();
      found->second->refuse("the definition refers to itself" +
                            (last == name ? "" : ", through " + quote(last)));
    }
    path.push_back({found->second, names_in(*found->second)});
  };
  for (const Item& root : definitions) {
    for (visit(root.key()); !path.empty();) {
      if (auto& needs = path.back().needs; !needs.empty()) {
        const std::string name = std::move(needs.back());
        needs.pop_back();
        visit(name);
        continue;
      }
      const Item& ready = *path.back().definition;
      const int node = formula(ready).node(graph_);
      nodes_[ready.key()] = node;
      waiting.erase(ready.key());
      path.pop_back();
    }
  }
}

Expr Scope::formula(const Item& item) {
  const auto look_up = [&](const std::string& name) {
    const auto found = nodes_.find(name);
    if (found == nodes_.end()) return -1;
    used_.insert(name);
    return found->second;
  };
  const Names names{look_up, [&] { return names_; }};
  return {graph_, item.blame([&] { return build(item.formula(), graph_, names, item.indices()); })};
}

Expr Scope::variable(const Item& item, const std::string& name) const {
  const auto state_end = names_.begin() + dimension_;
  if (std::find(names_.begin(), state_end, name) == state_end) {
    item.refuse(unknown_name("state variable", name, {names_.begin(), state_end}));
  }
  return {graph_, nodes_.at(name)};
}

}  // namespace clausius::detail
