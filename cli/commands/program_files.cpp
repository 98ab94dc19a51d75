#include "clausius/cli/commands/program_files.hpp"

#include <fstream>

#include "clausius/files/document.hpp"

namespace clausius::detail {
namespace {

constexpr std::uintmax_t largest_program = 1 << 28;

// As a shell would split them, but with nothing expanded. Each > is a word of its own.
std::vector<std::string> words_of_command(const std::string& command) {
  std::vector<std::string> words(1);
  char quote = 0;
  for (std::size_t at = 0; at < command.size(); ++at) {
    const char c = command[at];
    if (c == '\\' && quote != '\'') {
      words.back() += command.substr(++at, 1);
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (quote != 0 || std::string_view(" \t\n;|&<>()").find(c) == std::string_view::npos) {
      words.back() += c;
    } else {
      if (c == '>') words.emplace_back(">");
      words.emplace_back();
    }
  }
  std::erase(words, "");
  return words;
}

}  // namespace

InputFiles files_named_by(const std::string& command) {
  InputFiles files;
  bool is_output = false;
  for (const std::string& word : words_of_command(command)) {
    std::error_code ignored;
    if (std::exchange(is_output, word == ">") || !std::filesystem::is_regular_file(word, ignored))
      continue;
    std::ifstream file(word, std::ios::binary);
    if (file && std::filesystem::file_size(word, ignored) <= largest_program)
      files.push_back({source_of(word), {std::istreambuf_iterator<char>(file), {}}, {}, false});
  }
  return files;
}

}  // namespace clausius::detail
