#include "clausius/properties/analysis/tableau/tableau.hpp"

#include "clausius/errors.hpp"

namespace clausius::detail::proof {
namespace {

void require_count(const std::string& key, std::size_t count, std::size_t stages) {
  if (count == stages && stages > 0) return;
  throw InputError(key + " has " + std::to_string(count) + " entries, for " +
                   std::to_string(stages) + " stages");
}

template <class Array>
const Array& array_at(const std::map<std::string, Array>& arrays, const std::string& key) {
  static const Array none;
  const auto found = arrays.find(key);
  return found == arrays.end() ? none : found->second;
}

Square matrix_of(const Coefficients& data, const std::string& key, std::size_t stages) {
  require_count(key, array_at(data.matrices, key).size(), stages);
  Square a;
  for (const Coefficients::List& row : data.matrices.at(key)) {
    for (std::size_t j = stages; j < row.size(); ++j) {
      if (row[j] != 0) require_count("a row of " + key, row.size(), stages);
    }
    a.emplace_back(row.begin(), row.end()).resize(stages);
  }
  return a;
}

Terms nodes_of(const Coefficients& data, const std::string& key, const Square& a) {
  return array_at(data.lists, key).empty() ? row_sums(a) : list_of(data, key, a.size());
}

Colour colour_of(const Coefficients& data, const std::string& name, std::size_t stages) {
  const std::string prefix = name.empty() ? "" : name + ".";
  const Square a = matrix_of(data, prefix + "a", stages);
  return {name, a, list_of(data, prefix + "b", stages), nodes_of(data, prefix + "c", a)};
}

// Both registers are combinations of the slopes, and x before step i is stage i.
Colour colour_of_registers(const Coefficients& data, std::size_t stages) {
  const Terms keep = list_of(data, "A", stages);
  const Terms add = list_of(data, "B", stages);
  Colour colour{"", {}, Terms(stages), {}};
  Terms d(stages);
  for (std::size_t i = 0; i < stages; ++i) {
    colour.a.push_back(colour.b);
    for (std::size_t j = 0; j <= i; ++j) {
      d[j] = j == i ? whole(1) : keep[i] * d[j];
      colour.b[j] = colour.b[j] + add[i] * d[j];
    }
  }
  colour.c = nodes_of(data, "c", colour.a);
  return colour;
}

}  // namespace

ColouredTableau tableau_of(const Coefficients& data) {
  const auto length = [&](const std::string& key) { return array_at(data.lists, key).size(); };
  const auto pair = [&](const std::string& first, const std::string& second) {
    const std::size_t stages = length(first + ".b");
    return ColouredTableau{{colour_of(data, first, stages), colour_of(data, second, stages)}};
  };
  using enum Coefficients::Kind;
  if (data.kind == additive) return pair("reversible", "irreversible");
  if (data.kind == partitioned) return pair("q", "p");
  if (data.kind == low_storage) return {{colour_of_registers(data, length("B"))}};
  const std::size_t stages = length("b");
  if (data.kind == runge_kutta) return {{colour_of(data, "", stages)}};
  return {{{"", matrix_of(data, "a", stages), list_of(data, "b_velocity", stages),
            list_of(data, "c", stages)}},
          list_of(data, "b", stages)};
}

ColouredTableau embedded_tableau_of(const Coefficients& data, int error_sign) {
  ColouredTableau tableau = tableau_of(data);
  tableau.weights_name = "b_embedded";
  Colour& method = tableau.colours.front();
  const bool is_error = !array_at(data.lists, "b_error").empty();
  const std::string key = is_error ? "b_error" : "b_embedded";
  if (array_at(data.lists, key).empty())
    throw InputError("there are no embedded weights to have the claimed order");
  if (data.lists.at(key).size() == method.b.size() + 1) {  // the new state is one more stage
    method.a.push_back(method.b);
    for (Terms& row : method.a) row.emplace_back();
    method.b.emplace_back();
    method.c.push_back(whole(1));
  }
  const Terms given = list_of(data, key, method.b.size());
  for (std::size_t i = 0; i < given.size(); ++i)
    method.b[i] = is_error ? method.b[i] + whole(error_sign) * given[i] : given[i];
  return tableau;
}

ColouredTableau nystrom_of_splitting(const Coefficients& data) {
  const auto kicks = static_cast<std::size_t>(std::ranges::count(data.flows, 'B'));
  Colour colour;
  Terms position(kicks);  // what each force has added to q so far
  Term time;
  for (std::size_t k = 0; k < data.flows.size(); ++k) {
    const Term weight(data.lists.at("stages").at(k));
    if (data.flows[k] == 'A') {
      time = time + weight;
      for (std::size_t j = 0; j < colour.b.size(); ++j)
        position[j] = position[j] + weight * colour.b[j];
    } else {
      colour.a.push_back(position);
      colour.b.push_back(weight);
      colour.c.push_back(time);
    }
  }
  return {{colour}, position};
}

Terms list_of(const Coefficients& data, const std::string& key, std::size_t stages) {
  const Coefficients::List& list = array_at(data.lists, key);
  require_count(key, list.size(), stages);
  return Terms(list.begin(), list.end());
}

Square dense_weights(const Coefficients& data, std::size_t stages) {
  const Coefficients::Rows& rows = array_at(data.matrices, "dense");
  require_count("dense", rows.size(), stages);
  Square powers;
  for (std::size_t i = 0; i < stages; ++i) {
    powers.resize(std::max(powers.size(), rows[i].size()), Terms(stages));
    for (std::size_t k = 0; k < rows[i].size(); ++k) powers[k][i] = Term(rows[i][k]);
  }
  return powers;
}

Terms times(const Square& a, const Terms& x) {
  return collected(a, [&](const Terms& row) { return dot(row, x); });
}

Terms row_sums(const Square& a) { return times(a, Terms(a.size(), whole(1))); }

}  // namespace clausius::detail::proof
