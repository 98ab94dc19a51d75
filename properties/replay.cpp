#include "clausius/properties/replay.hpp"

#include <boost/algorithm/string.hpp>

namespace clausius {
namespace {

// The fewest digits that read back as the same quad.
std::string exactly(const Quad& value) {
  const std::string brief = to_string(value);
  return parse_decimal(brief) == value ? brief : to_string(value, 36);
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
  return boost::join(detail::collected(words, shell_word), " ");
}

}  // namespace clausius
