#include <sstream>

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

PastedTable pasted_table_in(const std::filesystem::path& path, const std::string& bytes) {
  try {
    return read_pasted_table(bytes, path.string());
  } catch (const InputError& error) {
    if (!is_script(path)) throw;
    throw InputError(std::string(error.what()) +
                     "\nIf this is a program to run, give its command after --exec");
  }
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

ReadTableau read_pasted(const std::filesystem::path& path, const std::string& bytes,
                        Coefficients::Source& source, const Warn& warn) {
  const PastedTable table = pasted_table_in(path, bytes);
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
  for (const auto& row : table.a) method.a.push_back(list(row, entry_name("a", method.a.size())));
  source.understood = table.understood;
  source.evaluate = [](const std::string& text) { return try_to_evaluate(text); };
  std::ranges::for_each(table.warnings, warn);
  for (std::size_t i = 0; i < method.c.size(); ++i) {
    const std::string warning = row_sum_warning(method.a[i], method.c[i], i);
    const std::size_t line = table.c[i].line;
    if (!warning.empty())
      warn(path.string() + (line > 0 ? ":" + std::to_string(line) : "") + ": " + warning);
  }
  return {method, method.b.size()};
}

}  // namespace clausius::detail
