#include "clausius/cli/output/scheme_toml.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "clausius/cli/output/escape.hpp"
#include "clausius/properties/analysis/repair/slips.hpp"

namespace clausius::detail {
namespace {

std::string toml_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : plain_text(text))
    quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return quoted + '"';
}

std::vector<std::string> toml_numbers(const Coefficients& data, const std::string& key,
                                      const Coefficients::List& list) {
  std::vector<std::string> texts;
  texts.reserve(list.size());
  for (const Quad& value : list)
    texts.push_back(toml_string(as_typed(data, entry_name(key, texts.size()), value)));
  return texts;
}

}  // namespace

std::string as_typed(const Coefficients& data, const std::string& entry, const Quad& value) {
  const bool is_typed = data.source && data.source->spellings.contains(entry) &&
                        data.source->evaluate(data.source->spellings.at(entry).text) == value;
  return is_typed ? data.source->spellings.at(entry).text : proof::written(value);
}

std::string scheme_toml(const Scheme& scheme, std::optional<int> order,
                        std::optional<int> embedded_order) {
  const Coefficients& data = *scheme.coefficients;
  if (data.source && !data.source->toml.empty()) return data.source->toml;
  std::string text;
  const auto add = [&](const std::string& key, const auto& value) {
    text += fmt::format("{} = {}\n", key, value);
  };
  add("name", toml_string(scheme.name));
  if (order) add("order", *order);
  if (!embedded_order) embedded_order = data.embedded_order;
  if (embedded_order) add("embedded_order", *embedded_order);
  if (data.dense_order) add("dense_order", *data.dense_order);
  add("kind", toml_string(Coefficients::kind_names.at(static_cast<std::size_t>(data.kind))));
  if (data.solver) add("irreversible", toml_string(data.solver->name));
  if (data.base) add("base", toml_string(data.base->source.front()));
  for (const auto& [key, rows] : data.matrices) {
    std::string lines;
    for (std::size_t i = 0; i < rows.size(); ++i)
      lines += fmt::format("  [{}],\n",
                           fmt::join(toml_numbers(data, entry_name(key, i), rows[i]), ", "));
    if (!rows.empty()) add(key, "[\n" + lines + "]");
  }
  for (const auto& [key, list] : data.lists) {
    std::vector<std::string> items = toml_numbers(data, key, list);
    for (std::size_t k = 0; k < data.flows.size(); ++k)
      items[k] = fmt::format("[\"{}\", {}]", data.flows[k], items[k]);
    if (!list.empty()) add(key, fmt::format("[{}]", fmt::join(items, ", ")));
  }
  return text;
}

}  // namespace clausius::detail
