#include "clausius/errors.hpp"

#include <algorithm>
#include <cctype>

namespace clausius::detail {
namespace {

// Levenshtein's distance, with a change of case at half price.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(to.size() + 1);
  for (std::size_t j = 0; j < row.size(); ++j) row[j] = 2 * j;
  for (const char c : from) {
    std::size_t diagonal = row[0];
    row[0] += 2;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t change = (c != to[j - 1] ? 1 : 0) + (lower(c) != lower(to[j - 1]) ? 1 : 0);
      const std::size_t best = std::min({row[j] + 2, row[j - 1] + 2, diagonal + change});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string quote(std::string_view text, std::size_t longest) {
  std::size_t end = std::min(text.size(), longest);
  while (end > 0 && end < text.size() && (text[end] & 0xC0) == 0x80) --end;  // whole characters
  std::string shown(text.substr(0, end));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return "'" + shown + (end < text.size() ? "...'" : "'");
}

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  }
  return text;
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known) {
  std::string message = "unknown " + std::string(kind) + " " + quote(name);
  if (known.empty()) return message;
  const auto distance = [&](std::string_view candidate) {
    return edit_distance(name.substr(0, 64), candidate.substr(0, 64));
  };
  const std::string& nearest = *std::ranges::min_element(known, {}, distance);
  const bool misspelt = distance(nearest) <= std::max(name.size(), nearest.size());
  if (misspelt || known.size() == 1 || known.size() > 16) {
    return message + "; did you mean " + quote(nearest) + "?";
  }
  for (const std::string& candidate : known) {
    message += (&candidate == known.data() ? "; expected one of " : ", ") + quote(candidate);
  }
  return message + ".";
}

}  // namespace clausius::detail
