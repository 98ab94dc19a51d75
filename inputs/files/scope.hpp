// The names of a system file, and the formulas that they stand for.
#pragma once

#include <map>
#include <set>

#include "clausius/files/document.hpp"
#include "clausius/formula/expr.hpp"

namespace clausius::detail {

class Scope {
 public:
  /// `names` are the state's, then the parameters'. Each definition is built once, however often it
  /// is used, and without recursion, however long a chain of them is.
  Scope(Graph& graph, std::vector<std::string> names, int dimension, const Item* definitions);

  Expr formula(const Item& item);
  /// The state variable called `name`, which `item` mentions.
  [[nodiscard]] Expr variable(const Item& item, const std::string& name) const;
  [[nodiscard]] bool is_used(const std::string& name) const { return used_.contains(name); }

 private:
  void define_all(const std::vector<Item>& definitions);

  Graph& graph_;
  std::vector<std::string> names_;
  int dimension_;
  std::map<std::string, int> nodes_;
  std::set<std::string> used_;
};

}  // namespace clausius::detail
