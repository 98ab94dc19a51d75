#include "clausius/properties/replay.hpp"

#include <boost/algorithm/string.hpp>
#include <map>

namespace clausius {
namespace {

// The fewest digits that read back as the same quad.
std::string exactly(const Quad& value) {
  const std::string brief = to_string(value);
  return parse_decimal(brief) == value ? brief : to_string(value, 36);
}

std::string python_value(const std::string& word) {
  const bool is_short_number = word.size() < 16 && parse_decimal(word);  // which a double keeps
  if (is_short_number) return word;
  return '"' + boost::replace_all_copy(boost::replace_all_copy(word, "\\", "\\\\"), "\"", "\\\"") +
         '"';
}

// The Python package adds the options that serve the function and fetch the results by itself.
std::string python_call(const std::vector<std::string>& words) {
  std::map<std::string, std::vector<std::string>> values;
  for (std::size_t i = 2; i + 1 < words.size(); ++i) {
    if (words[i].starts_with("--") && !words[i + 1].starts_with("--"))
      values[boost::replace_all_copy(words[i].substr(2), "-", "_")].push_back(words[i + 1]);
  }
  std::string call = "clausius." + words[1] + "(" + values["function"].back();
  for (const std::string& system : values["system"]) call += ", " + python_value(system);
  for (const char* key : {"function", "system", "exec", "timeout", "format", "report"})
    values.erase(key);
  const auto setting = [](const std::string& word) {
    const std::size_t equals = word.find('=');
    return '"' + word.substr(0, equals) + "\": " + python_value(word.substr(equals + 1));
  };
  for (const auto& [key, given] : values) {
    call += ", " + key + "=" +
            (key == "set" ? "{" + boost::join(detail::collected(given, setting), ", ") + "}"
                          : python_value(boost::join(given, ",")));
  }
  return call + ")";
}

}  // namespace

std::string shell_word(std::string_view word) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./,:@";
  if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) {
    return std::string(word);
  }
  return "'" + boost::replace_all_copy(std::string(word), "'", "'\\''") + "'";
}

std::string replay_command(const Scheme* scheme, const System& system, const Case& at,
                           std::string_view property, const Options& options) {
  std::vector<std::string> words{options.command, scheme != nullptr ? "certify" : "audit"};
  const auto add = [&](const char* flag, std::string value) {
    words.insert(words.end(), {flag, std::move(value)});
  };
  if (scheme != nullptr) {
    words.insert(words.end(), scheme->source.begin(), scheme->source.end());
    add("--system", system.description().source);
    add("--h", exactly(at.h));
    if (options.order) add("--order", std::to_string(*options.order));
  } else {
    words.push_back(system.description().source);
  }
  for (std::size_t i = 0; i < at.values.size(); ++i) {
    const Coordinate& original = system.original().coordinates[i];
    const bool implied = original.range.is_point() && original.range.low == at.values[i];
    if (!implied) add("--set", original.name + "=" + exactly(at.values[i]));
  }
  if (options.tolerance != Options{}.tolerance) {
    add("--tolerance", to_string(as_decimal(options.tolerance)));
  }
  add("--cases", "1");
  add("--require", std::string(property));
  return detail::as_typed(words);
}

std::string detail::as_typed(const std::vector<std::string>& words) {
  if (std::ranges::count(words, "--function") > 0) return python_call(words);
  return boost::join(collected(words, shell_word), " ");
}

}  // namespace clausius
