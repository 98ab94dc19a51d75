// What the tests of the table reader share.
#pragma once

#include <gtest/gtest.h>

#include "clausius/errors.hpp"
#include "clausius/files/evaluation.hpp"
#include "clausius/files/pasted/table.hpp"

namespace clausius::detail {

/// Throws InputError unless the file has just one, and that is read.
inline PastedTable read_pasted_table(const std::string& text, const std::string& file) {
  const std::vector<FoundTable> tables = read_pasted_tables(text, file);
  for (const FoundTable& found : tables) {
    if (!found.table) throw InputError(found.reason);
  }
  if (tables.size() > 1) throw InputError(file + ": several tables");
  return *tables[0].table;
}

// The rows of a, then b, c, and the embedded or error weights, as typed, with _ for what was not.
inline std::string spelt_out(const PastedTable& table) {
  const auto spelt = [&](const std::vector<PastedTable::Entry>& row) {
    std::string text;
    for (const auto& entry : row) {
      const bool is_row_sum = &row == &table.c && entry.typed.empty();
      EXPECT_TRUE(is_row_sum ||
                  entry.value == (entry.typed.empty() ? Quad(0) : evaluate_constant(entry.typed)));
      EXPECT_TRUE(entry.line == 0 ? entry.value == 0 || is_row_sum : !entry.typed.empty());
      text += (text.empty() ? "" : " ") + (entry.typed.empty() ? "_" : entry.typed);
    }
    return text;
  };
  std::string text;
  for (const auto& row : table.a) text += spelt(row) + "|";
  text += "b " + spelt(table.b);
  if (!table.c.empty()) text += "|c " + spelt(table.c);
  if (!table.b_embedded.empty()) text += "|e " + spelt(table.b_embedded);
  if (!table.b_error.empty()) text += "|err " + spelt(table.b_error);
  return text;
}

// "name:stages" for each table, or "name:unread".
inline std::string contents_of(const std::string& file, const std::string& text,
                               const std::optional<std::string>& wanted = {}) {
  std::string contents;
  try {
    for (const FoundTable& found : read_pasted_tables(text, file, wanted))
      contents +=
          found.name + ":" + (found.table ? std::to_string(found.table->b.size()) : "unread") + " ";
  } catch (const InputError& error) {
    return error.what();
  }
  return contents;
}

struct Pasted {
  std::string file, text, expected;
};

inline void expect_tables(const std::vector<Pasted>& cases) {
  for (const auto& [file, text, expected] : cases) {
    try {
      EXPECT_EQ(spelt_out(read_pasted_table(text, file)), expected) << text;
    } catch (const InputError& error) {
      ADD_FAILURE() << error.what() << "\n" << text;
    }
  }
}

inline void expect_refusals(const std::vector<Pasted>& cases) {
  for (const auto& [file, text, expected] : cases) {
    try {
      const std::string table = spelt_out(read_pasted_table(text, file));
      ADD_FAILURE() << text.substr(0, 200) << "\nwas read as " << table;
    } catch (const InputError& error) {
      const std::string message = error.what();
      EXPECT_TRUE(message.starts_with(file + ":")) << message;
      EXPECT_NE(message.find(expected), message.npos) << message << "\n" << text.substr(0, 200);
    }
  }
}

}  // namespace clausius::detail
