#include "clausius/files/coefficient_reader.hpp"

#include "clausius/files/evaluation.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/scope.hpp"

namespace clausius::detail {

CoefficientReader::CoefficientReader(const Item& file) {
  if (const Item* table = file.find("define")) {
    Graph graph;
    Scope scope(graph, {}, 0, table);
    const std::vector<Item>& definitions = table->entries(limits::definitions);
    const Nodes nodes =
        collected(definitions, [&](auto& x) { return scope.formula(x).node(graph); });
    const std::vector<Quad> values = values_of(graph, nodes);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!std::isfinite(magnitude(values[i])))
        definitions[i].refuse("this is not a finite number");
      constants_[definitions[i].key()] = values[i];
    }
  }
  source.evaluate = [constants = constants_](const std::string& text) {
    return try_to_evaluate(text, constants);
  };
}

Quad CoefficientReader::number(const Item& item, const std::string& entry,
                               const std::string& own_name) {
  source.spellings[entry] = {item.text(), item.line(), own_name};
  return item.number(constants_);
}

Coefficients::List CoefficientReader::list(const std::vector<Item>& items, const std::string& key) {
  Coefficients::List numbers;
  numbers.reserve(items.size());
  for (const Item& item : items) numbers.push_back(number(item, entry_name(key, numbers.size())));
  return numbers;
}

const std::vector<Item>& some_of(const Item& item, std::size_t most) {
  if (item.list(most).empty()) item.refuse("the list is empty");
  return item.list(most);
}

std::optional<int> claimed_order(const Item& file, const char* key) {
  const Item* order = file.find(key);
  if (order == nullptr) return std::nullopt;
  const Quad value = order->number();
  if (value < 1 || value > 30 || value != floor(value))
    order->refuse("expected a whole number from 1 to 30");
  return static_cast<int>(value);
}

std::optional<Quad> try_to_evaluate(const std::string& text,
                                    const std::map<std::string, Quad>& constants) {
  try {
    return value_of(parse_formula(text), constants);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string row_sum_warning(const Coefficients::List& row, const Quad& node, std::size_t index) {
  constexpr double rounded = 1e-12;  // the default tolerance
  Quad sum = 0;
  Quad size = abs(node);
  for (const Quad& a : row) {
    sum += a;
    size += abs(a);
  }
  if (abs(sum - node) <= rounded * size) return {};
  return "row " + std::to_string(index + 1) + " of a sums to " + to_string(sum, 17) + ", not to " +
         to_string(node, 17);
}

}  // namespace clausius::detail
