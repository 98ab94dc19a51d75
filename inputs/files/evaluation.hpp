// What a formula means: a node of a graph, or a number. All of these throw InputError.
#pragma once

#include <functional>
#include <map>

#include "clausius/files/indices.hpp"
#include "clausius/formula/derivative.hpp"

namespace clausius::detail {

struct Names {
  std::function<int(const std::string&)> node;      ///< or -1
  std::function<std::vector<std::string>()> known;  ///< for a suggestion
};

int build(const Formula& formula, Graph& graph, const Names& names, Indices indices = {});

/// Of nodes that depend on the graph's `parameters` alone.
std::vector<Quad> values_of(Graph& graph, const Nodes& nodes,
                            const std::vector<Quad>& parameters = {});

using Constants = std::map<std::string, Quad>;
/// It must be finite.
Quad value_of(const Formula& formula, const Constants& constants = {}, const Indices& indices = {});
inline Quad evaluate_constant(std::string_view text) { return value_of(parse_formula(text)); }

}  // namespace clausius::detail
