// The command line, as typed.
#pragma once

#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace clausius::detail {

struct Arguments {
  std::vector<std::string> words;  // all of them
  std::string command;
  std::vector<std::string> schemes;
  std::vector<std::string> systems;
  std::vector<std::string> settings;
  std::vector<std::string> require;
  std::vector<std::string> only;
  std::map<std::string, std::string> options;  // the rest, by flag
  bool embeds_sources = false;
  bool asks_runs = false;

  [[nodiscard]] std::optional<std::string> option(const std::string& flag) const {
    const auto found = options.find(flag);
    return found == options.end() ? std::nullopt : std::optional(found->second);
  }
};

/// Nothing, if it has answered --help or --version on `out`. Throws InputError.
std::optional<Arguments> parse_arguments(const std::vector<std::string>& words,
                                         std::string_view version, std::ostream& out);

}  // namespace clausius::detail
