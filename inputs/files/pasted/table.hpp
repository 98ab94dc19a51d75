// The Runge-Kutta tables of a source file. docs/pasted-tables.md says what is read.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "clausius/scalar/quad.hpp"

namespace clausius::detail {

struct PastedTable {
  /// One that was not typed is 0, with no text and line 0.
  struct Entry {
    Quad value;
    std::string typed;  // a formula for `evaluate_constant`
    std::size_t line;
  };

  std::vector<std::vector<Entry>> a;  // a row for each stage, which may omit trailing zeros
  std::vector<Entry> b;
  // These may be empty. A node with no text is the sum of its row. The embedded weights, or their
  // difference from b, may have one more entry, for the rate at the new state.
  std::vector<Entry> c, b_embedded, b_error;
  std::string understood;
  std::vector<std::string> warnings;
};

/// A table, or why something that looks like one was not read.
struct FoundTable {
  std::string name;
  std::size_t line = 0;
  std::optional<PastedTable> table{};
  std::string reason{};  // as "file:line: cause"
};

/// From the file's raw bytes. Its name tells the language. With `wanted`, only the tables of that
/// name. There is at least one. Throws InputError.
std::vector<FoundTable> read_pasted_tables(std::string_view text, const std::string& file_name,
                                           const std::optional<std::string>& wanted = {});

}  // namespace clausius::detail
