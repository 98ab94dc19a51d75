#include "clausius/cli/output/system_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "clausius/cli/output/straight_code.hpp"

namespace clausius::detail {
namespace {

struct Function {
  const char* name;
  Quantity quantity;
  const char* meaning;
  std::vector<int> shape;  // of its result
};

std::vector<Function> functions_of(const System& system) {
  const int n = system.dimension();
  const int pairs = static_cast<int>(system.pairs().size());
  const int constraints = static_cast<int>(system.program(Quantity::constraints).outputs.size());
  std::vector<Function> all{
      {"field", Quantity::scaled_field, "The rate of each state variable", {n}},
      {"jacobian", Quantity::jacobian, "Row i holds the derivatives of rate i", {n, n}}};
  if (system.has(Part::energy)) all.push_back({"energy", Quantity::energy, "E", {}});
  if (system.has(Part::entropy)) all.push_back({"entropy", Quantity::entropy, "S", {}});
  if (pairs > 0) {
    all.push_back({"force", Quantity::force, "-dE/dq, for each canonical pair", {pairs}});
    all.push_back({"velocity", Quantity::velocity, "dE/dp, for each canonical pair", {pairs}});
  }
  if (const int count = system.derivation().noise_count(); count > 0) {
    all.push_back(
        {"noise", Quantity::noise, "Column j is g in the term g dW of process j", {n, count}});
    all.push_back({"stratonovich_field",
                   Quantity::stratonovich_field,
                   "The drift in Stratonovich's sense; that of field is Ito's",
                   {n}});
  }
  if (constraints > 0) {
    all.push_back({"constraints",
                   Quantity::constraints,
                   "Each constraint, and then with canonical pairs the rate of each",
                   {constraints}});
    all.push_back({"constraint_gradients",
                   Quantity::constraint_gradients,
                   "A row for each of those",
                   {constraints, n}});
  }
  return all;
}

bool has_friction_scale(const Function& function) {
  return function.quantity == Quantity::scaled_field || function.quantity == Quantity::jacobian ||
         function.quantity == Quantity::noise || function.quantity == Quantity::stratonovich_field;
}

// Each result that is not zero, with its place among all of them, row after row.
std::vector<std::pair<int, std::string>> entries_of(const System& system, const Function& function,
                                                    const StraightCode& code) {
  const auto& places = system.program(function.quantity).places;
  std::vector<std::pair<int, std::string>> entries;
  for (int k = 0; k < std::ssize(code.results); ++k) {
    const int place = places.empty() ? k : places[k][0] * function.shape[1] + places[k][1];
    if (code.results[k] != "0.0") entries.emplace_back(place, code.results[k]);
  }
  return entries;
}

int size_of(const Function& function) {
  int size = 1;
  for (const int length : function.shape) size *= length;
  return size;
}

std::string quoted(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// The state, and then the parameters.
std::array<std::vector<std::string>, 2> halves(const System& system, std::vector<std::string> all) {
  const auto middle = all.begin() + system.dimension();
  return {{{all.begin(), middle}, {middle, all.end()}}};
}

std::array<std::vector<std::string>, 2> values_of(const System& system) {
  return halves(system, collected(system.values(), [](const Quad& x) { return literal_of(x); }));
}

std::string identifier_from(std::string name) {
  for (char& c : name) c = std::isalnum(static_cast<unsigned char>(c)) != 0 ? c : '_';
  return std::isalpha(static_cast<unsigned char>(name[0])) != 0 ? name : "system_" + name;
}

}  // namespace

std::string python_source(const System& system) {
  const auto [state, parameters] = halves(system, collected(system.names(), quoted));
  const auto [start, values] = values_of(system);
  const auto places = [&](int Pair::*side) { return collected(system.pairs(), side); };
  const Interval& steps = system.description().steps;
  std::string text = fmt::format(
      R"py("""A system, exported by Clausius. x is its state, and a holds its parameters."""
import math

import numpy as np

NAME = {}
STATE = [{}]
PARAMETERS = [{}]
NOMINAL_STATE = [{}]
NOMINAL_PARAMETERS = [{}]
STEPS = [{}, {}]
# Places in the state.
POSITIONS = [{}]
MOMENTA = [{}]
TIME = {}

erf = np.vectorize(math.erf)
)py",
      quoted(system.name()), fmt::join(state, ", "), fmt::join(parameters, ", "),
      fmt::join(start, ", "), fmt::join(values, ", "), literal_of(steps.low),
      literal_of(steps.high), fmt::join(places(&Pair::q), ", "), fmt::join(places(&Pair::p), ", "),
      system.time() ? std::to_string(*system.time()) : "None");
  for (const Function& function : functions_of(system)) {
    const StraightCode code = straight_code(system, function.quantity, Dialect::numpy);
    text +=
        fmt::format("\n\ndef {}(x, a=NOMINAL_PARAMETERS{}):\n    \"\"\"{}.\"\"\"\n", function.name,
                    has_friction_scale(function) ? ", friction_scale=1.0" : "", function.meaning);
    for (const auto& [name, formula] : code.definitions)
      text += fmt::format("    {} = {}\n", name, formula);
    if (function.shape.size() < 2) {
      text += function.shape.empty() ? fmt::format("    return {}\n", code.results[0])
                                     : fmt::format("    return np.array([\n        {}])\n",
                                                   fmt::join(code.results, ",\n        "));
      continue;
    }
    text += fmt::format("    result = np.zeros(({}))\n", fmt::join(function.shape, ", "));
    for (const auto& [place, formula] : entries_of(system, function, code)) {
      text += fmt::format("    result[{}, {}] = {}\n", place / function.shape[1],
                          place % function.shape[1], formula);
    }
    text += "    return result\n";
  }
  return text;
}

std::string c_source(const System& system) {
  const std::string prefix = identifier_from(system.name());
  const auto [state, parameters] = halves(system, collected(system.names(), identifier_from));
  std::string text = fmt::format(
      R"c(/* A system, exported by Clausius. A matrix is written row after row.
   x: {1}
   a: {2} */
#pragma once

#include <math.h>

enum {{ {0}_dimension = {3}, {0}_parameter_count = {4}, {0}_pair_count = {5} }};
)c",
      prefix, fmt::join(state, " "), fmt::join(parameters, " "), state.size(), parameters.size(),
      system.pairs().size());
  for (const Function& function : functions_of(system)) {
    const StraightCode code = straight_code(system, function.quantity, Dialect::c);
    const bool is_number = function.shape.empty();
    const bool is_scaled = has_friction_scale(function);
    text += fmt::format(
        "\n/* {}. */\nstatic inline {} {}_{}(const double *x, const double *a{}{}) {{\n  (void)x, "
        "(void)a{};\n",
        function.meaning, is_number ? "double" : "void", prefix, function.name,
        is_scaled ? ", double friction_scale" : "", is_number ? "" : ", double *result",
        is_scaled ? ", (void)friction_scale" : "");
    for (const auto& [name, formula] : code.definitions)
      text += fmt::format("  const double {} = {};\n", name, formula);
    if (is_number) {
      text += fmt::format("  return {};\n}}\n", code.results[0]);
      continue;
    }
    const auto entries = entries_of(system, function, code);
    if (std::ssize(entries) < size_of(function))
      text += fmt::format("  for (int i = 0; i < {}; ++i) result[i] = 0;\n", size_of(function));
    for (const auto& [place, formula] : entries)
      text += fmt::format("  result[{}] = {};\n", place, formula);
    text += "}\n";
  }
  return text;
}

}  // namespace clausius::detail
