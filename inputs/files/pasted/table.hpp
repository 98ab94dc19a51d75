// A Runge-Kutta table, found in a source file. docs/pasted-tables.md says what is read.
#pragma once

#include <cstddef>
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

  std::vector<std::vector<Entry>> a;    // a row for each stage, which may omit trailing zeros
  std::vector<Entry> b, c, b_embedded;  // an entry for each stage; the last two may be empty
  std::string understood;
  std::vector<std::string> warnings;
};

/// From the file's raw bytes. Its name tells the language. Throws InputError as "file:line: cause".
PastedTable read_pasted_table(std::string_view text, const std::string& file_name);

}  // namespace clausius::detail
