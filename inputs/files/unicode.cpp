#include "clausius/files/unicode.hpp"

#include <iconv.h>

#include <bit>
#include <boost/algorithm/string.hpp>
#include <boost/locale/utf.hpp>
#include <utility>

#include "clausius/errors.hpp"

namespace clausius::detail {
namespace {

// With no byte-order mark, the zero bytes of a first character in ASCII tell.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < 4) return nullptr;
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), 0);
  char* from = bytes.data();
  char* to = text.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (std::bit_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
  }
  if (from_left > 0) throw InputError(std::string("this is neither UTF-8 nor whole ") + encoding);
  text.resize(text.size() - to_left);
  return text;
}

}  // namespace

char32_t take_character(std::string_view& text) {
  const char* end = text.data();
  const char32_t character = boost::locale::utf::utf_traits<char>::decode(end, end + text.size());
  text.remove_prefix(character < invalid_character ? end - text.data() : 1);
  return std::min(character, invalid_character);
}

const char* plain_spelling(char32_t character) {
  const auto among = [&](std::u32string_view set) { return set.find(character) != set.npos; };
  if (among(U"\u2212\u2010\u2011\u2012\u2013\u2014\uFE63\uFF0D")) return "-";
  if (among(U"\u00D7\u00B7\u22C5\u2217\u2219")) return "*";
  if (among(U"\u00F7\u2215\u2044")) return "/";
  if (among(U"\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000")) return " ";
  if (among(U"\u200B\u2060\uFEFF")) return "";
  if (character == U'\u00B2') return "^2";
  if (character == U'\u00B3') return "^3";
  return nullptr;
}

std::string rewritten(std::string_view text,
                      const std::function<std::optional<std::string>(char32_t)>& rule) {
  std::string result;
  while (!text.empty()) {
    const std::string_view before = text;
    const std::optional<std::string> replacement = rule(take_character(text));
    result += replacement ? *replacement : before.substr(0, before.size() - text.size());
  }
  return result;
}

std::string with_plain_signs(std::string_view text) {
  bool in_exponent = false;
  return rewritten(text, [&](char32_t c) -> std::optional<std::string> {
    const char* spelling = plain_spelling(c);
    const bool follows = std::exchange(in_exponent, spelling != nullptr && *spelling == '^');
    if (spelling != nullptr) return follows && in_exponent ? spelling + 1 : spelling;
    if (follows && (c == '.' || (c >= '0' && c <= '9'))) return {{' ', static_cast<char>(c)}};
    return {};
  });
}

std::string decode(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(std::move(bytes), encoding);
  std::string text = bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  boost::replace_all(text, "\r\n", "\n");
  std::ranges::replace(text, '\r', '\n');
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end of file
  return text;
}

std::string lower_case(const std::string& text) {
  return boost::to_lower_copy(text, std::locale::classic());
}

bool is_control(char32_t c) {
  return c < ' ' || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) || c == 0xFFFE ||
         c == 0xFFFF || c == invalid_character;
}

bool has_control(std::string_view text) {
  while (!text.empty()) {
    if (is_control(take_character(text))) return true;
  }
  return false;
}

std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  for (; !text.empty(); ++count) take_character(text);
  return count;
}

}  // namespace clausius::detail
