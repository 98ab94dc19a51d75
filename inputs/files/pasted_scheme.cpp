#include <sstream>

#include "clausius/files/inputs.hpp"
#include "clausius/files/pasted/table.hpp"
#include "clausius/files/tableau_file.hpp"
#include "clausius/files/unicode.hpp"
#include "clausius/schemes/from_data.hpp"

namespace clausius::detail {
namespace {

// Does a line begin with `key =`, and then with one of the characters of `opening`?
bool assigns_key(const std::string& text, const std::string& key, std::string_view opening) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::erase_if(line, [](char c) { return c == ' ' || c == '\t'; });
    for (const std::string& start : {key + "=", '"' + key + "\"="}) {
      if (line.starts_with(start) && opening.find(line[start.size()]) != std::string_view::npos)
        return true;
    }
  }
  return false;
}

bool is_script(const std::filesystem::path& path) {
  return path.extension() == ".py" || path.extension() == ".jl";
}

std::vector<FoundTable> tables_in(const std::filesystem::path& path, const std::string& bytes,
                                  const std::optional<std::string>& wanted) {
  try {
    return read_pasted_tables(bytes, path.string(), wanted);
  } catch (const InputError& error) {
    if (!is_script(path) || wanted) throw;
    throw InputError(std::string(error.what()) +
                     "\nIf this is a program to run, give its command after --exec");
  }
}

Scheme scheme_of(const PastedTable& table, const std::filesystem::path& path, const Warn& warn) {
  Coefficients::Source source{.understood = table.understood};
  source.evaluate = [](const std::string& text) { return try_to_evaluate(text); };
  const auto list = [&](const std::vector<PastedTable::Entry>& entries, const std::string& key) {
    Coefficients::List values;
    for (const auto& [value, typed, line] : entries) {
      source.spellings[entry_name(key, values.size())] = {typed, line};
      values.push_back(value);
    }
    return values;
  };
  RungeKutta method{
      {}, {}, {}, list(table.b, "b"), list(table.c, "c"), list(table.b_embedded, "b_embedded")};
  method.b_error = list(table.b_error, "b_error");
  for (const auto& row : table.a) method.a.push_back(list(row, entry_name("a", method.a.size())));
  std::ranges::for_each(table.warnings, warn);
  for (std::size_t i = 0; i < method.c.size(); ++i) {
    if (table.c[i].typed.empty()) source.nodes_from_rows.push_back(i);
    const std::string warning = row_sum_warning(method.a[i], method.c[i], i);
    const std::size_t line = table.c[i].line;
    if (!warning.empty())
      warn(path.string() + (line > 0 ? ":" + std::to_string(line) : "") + ": " + warning);
  }
  return with_source(method, path, std::move(source));
}

}  // namespace

bool is_meant_as_toml(const std::filesystem::path& path, const std::string& bytes) {
  if (path.extension() == ".toml" || bytes.empty()) return true;
  if (is_script(path)) return false;
  const std::string text = decode(bytes);
  constexpr std::string_view quotes = "\"'\xE2";  // with the first byte of a curly one
  return assigns_key(text, "kind", quotes) ||
         (assigns_key(text, "name", quotes) &&
          (assigns_key(text, "order", "123456789") || assigns_key(text, "state", "[")));
}

std::vector<SourceTable> read_pasted(const std::filesystem::path& path, const std::string& bytes,
                                     const std::optional<std::string>& wanted, const Warn& warn) {
  const std::vector<FoundTable> found = tables_in(path, bytes, wanted);
  std::vector<SourceTable> tables;
  for (const auto& [name, line, table, reason] : found) {
    tables.push_back({name, line, {}, reason});
    if (!table) continue;
    Scheme& scheme = tables.back().scheme.emplace(scheme_of(*table, path, warn));
    scheme.name = path.stem().string();
    if (found.size() == 1 && !wanted) continue;
    const bool is_repeated = std::ranges::count(found, name, &FoundTable::name) > 1;
    scheme.name = is_repeated ? name + ":" + std::to_string(line) : name;
    scheme.source.insert(scheme.source.end(),
                         {"--table", wanted && !is_repeated ? *wanted : scheme.name});
  }
  return tables;
}

std::vector<Scheme> schemes_of_one_name(const std::vector<SourceTable>& tables) {
  std::vector<std::string> names;
  for (const SourceTable& table : tables) {
    if (std::ranges::count(names, table.name) == 0) names.push_back(table.name);
  }
  if (names.size() > 1)
    throw InputError("the file has several tables, so choose one with --table: " + listed(names));
  std::vector<Scheme> schemes;
  for (const SourceTable& table : tables) {
    if (!table.scheme) throw InputError(table.reason);
    schemes.push_back(*table.scheme);
  }
  return schemes;
}

}  // namespace clausius::detail
